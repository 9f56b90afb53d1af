import { show } from '../../runtime/errors.js';
import { unknownField } from '../../runtime/suggest.js';
import { badOption } from '../check-options.js';
import type { PricesData } from '../core-builder.js';
import type { ColumnRequest } from '../infer/cell-column.js';
import { matchingNames } from '../names.js';
import type { StaysOptions } from '../types.js';
import type { Filling } from './claim-condition.js';
import type { ResolvedCondition } from './conditions.js';
import type { Roles } from './roles.js';

/** The names of the facts that `stays` fills in. */
export type StayFacts = NonNullable<PricesData['stays']>;
type StayRole = keyof StaysOptions;

/** What `stays` needs of the columns behind each of its conditions. */
const stayRequests: Record<StayRole, Partial<ColumnRequest>> = {
  resource: { type: 'string', ids: true },
  date: { type: 'dated' },
  weekday: { type: 'string', cellRole: 'weekdays' },
  nights: { type: 'number' },
};
const stayRoles = Object.keys(stayRequests) as StayRole[];

/** Whether a fact of stays may be one that the prices have no condition for. */
export const isOptionalRole = (role: string) => role === 'weekday' || role === 'nights';

const conditionNames = ({ conditions }: Roles) => conditions.map(({ name }) => name);

/** The facts that the `stays` option names, as the tables spell them. The prices come first. */
export function resolveStays(options: StaysOptions, tables: readonly Roles[]): StayFacts {
  const own = conditionNames(tables[0] as Roles);
  const read = tables.flatMap((table) => [
    ...conditionNames(table),
    ...[table.options.times?.fact ?? []].flat(),
  ]);
  const taken = [...own, ...tables.flatMap(({ gives }) => gives), ...Object.values(options)];
  const resolved = new Map<string, StayRole>();
  for (const role of stayRoles) {
    const given = options[role] ?? (read.includes(role) && !taken.includes(role) ? role : undefined);
    if (given === undefined) continue;
    const known = isOptionalRole(role) ? [...new Set(read)] : own;
    const [name, rival] = matchingNames(given, known);
    if (name === undefined || rival !== undefined) {
      const what = known.length > own.length ? 'a fact that any table reads' : 'a condition of prices';
      throw unknownField(given, `${what} (see stays.${role})`, known);
    }
    if (resolved.has(name)) {
      throw badOption(
        `stays.${resolved.get(name)} and stays.${role} both name ${show(name)}. Give each its own condition.`,
      );
    }
    resolved.set(name, role);
  }
  return Object.fromEntries([...resolved].map(([name, role]) => [role, name])) as StayFacts;
}

/** Says so if `stays` fills a condition in. */
export function stayFilling(
  { name, field, bands, cycle }: ResolvedCondition,
  stays: StayFacts | undefined,
  path: string,
): Filling | undefined {
  const role = stayRoles.find((role) => stays?.[role]?.normalize() === name.normalize());
  if (role === undefined) return undefined;
  if ((field === undefined || bands) && (role === 'weekday' || role === 'resource'))
    throw badOption(
      `stays.${role} cannot be a range. Make ${show(name)} a condition on one column in ${path}.conditions.`,
    );
  return {
    role: `the ${role} of stays`,
    needs: role === 'date' && cycle === 'year' ? { type: 'monthDay' } : stayRequests[role],
  };
}

/** How a table tells the core of stays. The prices point to their conditions, and name the facts that they lack. */
export function storedStays(
  roles: Roles,
  stays: StayFacts | undefined,
): [StayFacts | undefined, Partial<StayFacts>] {
  const names = conditionNames(roles).map((name) => name.normalize());
  const entries = Object.entries(stays ?? {});
  const held = entries.filter(([, name]) => names.includes(name.normalize()));
  if (roles.role !== 'prices')
    return [undefined, Object.fromEntries(held.filter(([role]) => role === 'weekday'))];
  const lacking = entries.filter((entry) => !held.includes(entry));
  return [stays && (Object.fromEntries(held) as StayFacts), Object.fromEntries(lacking)];
}
