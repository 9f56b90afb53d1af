import { noteField } from '../../runtime/values/column-names.js';
import { decimalText } from '../../runtime/values/decimal.js';
import type { ColumnData, Term } from '../core-builder.js';
import { columnsOf } from './conditions.js';
import { stepsOf } from './price-table.js';
import type { Roles } from './roles.js';
import type { StayFacts } from './stays.js';

/** The options of totals that a table sets. Defaults are left out, so a table that sets none is stored as a plain one. */
export function termsOf(roles: Roles, stayFacts: Partial<StayFacts>): Term[] {
  const { kind, per, match, tiers, times, pool, required, percent, included } = roles.options;
  const decimal = (value: string | number | bigint | undefined) =>
    value === undefined ? undefined : { decimal: decimalText(value) };
  const terms: Record<string, Term[1] | Term[1][] | undefined> = {
    kind: roles.role === 'lookup' ? 'lookup' : kind,
    per,
    match,
    required,
    percent,
    of: stepsOf(roles),
    times: times?.fact,
    above: decimal(times?.above),
    pack: decimal(times?.pack),
    tiers,
    flat: roles.flat === undefined ? undefined : { field: roles.flat },
    quantityCondition: roles.quantityCondition,
    pool,
    currency: roles.currency,
    included,
    gives: roles.gives.map((field) => ({ field })),
    ...stayFacts,
  };
  return Object.entries(terms).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): Term => [name, value]),
  );
}

/** What a write must know to read cells as the build did. */
export function columnTerms({ options, conditions }: Roles, columns: readonly ColumnData[]): Term[] {
  const text = (name: string, field: string, value: string): Term => [
    name,
    { field, value: value.normalize(), isText: true },
  ];
  const open = conditions.flatMap((condition) =>
    columnsOf(condition).flatMap((field) =>
      (condition.open ?? []).map((value) => text('open', field, String(value))),
    ),
  );
  const units = columns.flatMap(({ name, unit }) => (unit ? [text('unit', name, unit)] : []));
  const note: Term[] = options.noPrice === 'keep' ? [['note', { field: noteField }]] : [];
  return [...note, ...open, ...units];
}
