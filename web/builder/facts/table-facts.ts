import type { Scalar } from '../../runtime/values/cell.js';
import { orderedOperators, type Term } from '../../runtime/values/rule.js';
import type { RowWarner } from '../collect/row-warner.js';
import type { ColumnData, ConditionData, PricesData } from '../core-builder.js';
import type { PriceTable } from '../tables/price-table.js';
import { quantityName } from '../tables/quantity.js';
import type { Roles } from '../tables/roles.js';

/** A fact that a table reads. */
export interface Read {
  /** In NFC. */
  name: string;
  by: 'condition' | 'times' | 'pool';
  /** A condition's one or two columns. */
  columns: ColumnData[];
  /** Whether its cells bound or begin values, rather than name them. */
  isBand: boolean;
  /** Of a condition. */
  kind?: ConditionData['kind'];
  /** Whether `fields` names one of them, which settles doubts. */
  isDeclared: boolean;
}

/** What is kept of a price table until all tables are known: the facts that it reads, and those that it supplies. */
export interface TableFacts extends PriceTable {
  warner: RowWarner;
  reads: Read[];
  /** What a lookup gives, or the columns of the prices that are not conditions. */
  supplies: ColumnData[];
  /** The condition that the quantity fills, and the column of the currency. */
  quantity: string;
  currency: string | undefined;
  /** Whether it sets any option of totals. */
  hasTerms: boolean;
}

export function factsOf(
  roles: Roles,
  data: PricesData,
  currency: string | undefined,
  hasTerms: boolean,
): TableFacts {
  const { role, name, title, path, options, gives } = roles;
  const reads = data.conditions.map(({ name, kind, first, upper }): Read => {
    const columns = data.columns.filter((column) => column.name === first || column.name === upper);
    const isDeclared = columns.some((column) => roles.columns.isDeclared(column.name));
    return {
      name: name.normalize(),
      by: 'condition',
      columns,
      isBand: kind !== 'equals' && kind !== 'rules',
      kind,
      isDeclared,
    };
  });
  for (const [by, fact] of [
    ['times', options.times?.fact],
    ['pool', options.pool],
  ] as const)
    if (fact !== undefined)
      reads.push({
        name: fact.normalize(),
        by,
        columns: [],
        isBand: false,

        isDeclared: false,
      });
  const supplies = data.columns.filter((column) =>
    role === 'prices' ? !reads.some(({ columns }) => columns.includes(column)) : gives.includes(column.name),
  );
  const { warner } = roles.columns.table;
  const quantity = quantityName(roles).normalize();
  return { role, name, title, path, options, warner, reads, supplies, quantity, currency, hasTerms };
}

/** The bounds of a span need not be values that anything has. */
function namedIn({ operator, values }: Term<Scalar>): Scalar[] {
  return orderedOperators.includes(operator) ? [] : values;
}

/** The values that a column names, each with its first row. */
export function firstRowsOfValues({ values, codes }: ColumnData): Map<Scalar, number> {
  const firstRows = new Map<Scalar, number>();
  const seen = new Uint8Array(values.length);
  for (let row = 0; row < (codes ?? values).length; row++) {
    const code = codes?.[row] ?? row;
    if (seen[code]) continue;
    seen[code] = 1;
    const cell = values.at(code) ?? [];
    for (const value of Array.isArray(cell) ? cell.flatMap(namedIn) : [cell])
      if (!firstRows.has(value)) firstRows.set(value, row);
  }
  return firstRows;
}

/** The same, as text. */
export function namedValues(column: ColumnData): Map<string, number> {
  return new Map(Array.from(firstRowsOfValues(column), ([value, row]) => [String(value), row]));
}

/** The first row with a value, or -1. */
export function firstFilled({ values, codes }: ColumnData): number {
  return codes ? codes.findIndex((code) => values.at(code) !== null) : Math.min(values.length - 1, 0);
}

/** Whether a column has rows, and none means any. The id is left aside. */
export function isNeverAny({ values, codes }: ColumnData): boolean {
  return codes !== undefined && codes.length > 0 && codes.every((code) => values.at(code) !== null);
}
