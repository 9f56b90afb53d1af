import { show } from '../../runtime/errors.js';
import { unknownField } from '../../runtime/suggest.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { PricesData } from '../core-builder.js';
import type { ColumnRequest } from '../infer/cell-column.js';
import { matchingNames } from '../names.js';
import type { StaysOptions } from '../types.js';

export type StayConditions = NonNullable<PricesData['stays']>;
export type StayRole = keyof StaysOptions;

/** What `stays` needs of the columns behind each of its conditions. */
export const stayRequests: Record<StayRole, Partial<ColumnRequest>> = {
  resource: { type: 'string', ids: true },
  date: { type: 'time' },
  weekday: { type: 'string', weekdays: true },
  nights: { type: 'number' },
};

/** The conditions that the `stays` option names, as they are spelt. */
export function stayConditions(options: StaysOptions, conditionNames: readonly string[]): StayConditions {
  const resolved = new Map<string, StayRole>();
  for (const role of Object.keys(stayRequests) as StayRole[]) {
    const given = options[role];
    if (given === undefined) continue;
    const [name, rival] = matchingNames(given, conditionNames);
    if (name === undefined || rival !== undefined) {
      throw unknownField(given, `a condition of prices (see stays.${role})`, conditionNames);
    }
    if (resolved.has(name)) {
      throw badOption(
        `stays.${resolved.get(name)} and stays.${role} both name ${show(name)}. Give each its own condition.`,
      );
    }
    resolved.set(name, role);
  }
  return Object.fromEntries([...resolved].map(([name, role]) => [role, name])) as StayConditions;
}

/** Where every column became a condition by default, some may leave `stays` with no price for any night. */
export function warnOfUnfilledConditions(
  table: RawTable,
  { columns, conditions, stays }: PricesData,
  currency: string | undefined,
): void {
  const filled = Object.values(stays ?? {});
  const unfilled = columns.filter(({ name, values, codes }) => {
    if (filled.includes(name) || name.normalize('NFC') === currency || !codes?.length) return false;
    return (
      conditions.some((condition) => condition.name === name) &&
      codes.every((code) => values.at(code) !== null)
    );
  });
  if (unfilled.length === 0) return;
  const names = unfilled.map(({ name }) => show(name)).join(', ');
  table.warn(
    `stays will find no price without facts for ${names}; if prices do not depend on that, set prices.conditions`,
  );
}
