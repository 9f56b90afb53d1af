// Warnings about one price table whose options may not say what its author means.
import { show } from '../../runtime/errors.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { foldName } from '../../runtime/values/folding.js';
import type { ColumnData } from '../core-builder.js';
import { warnOfOverlappingBands } from './band-overlaps.js';
import { columnsOf, type ResolvedCondition } from './conditions.js';
import { warnOfDittoBlanks } from './ditto-blanks.js';
import { optionWithFlag } from './price-table.js';
import { quantityName } from './quantity.js';
import type { Roles } from './roles.js';
import { firstAlike } from './row-groups.js';

/** Unlike the id and the amount, the priority is not found by its name. */
function warnOfUnusedPriority(roles: Roles): void {
  const { columns, options, conditions, gives } = roles;
  const name = columns.table.names.find((name) => foldName(name) === 'priority');
  if (name === undefined || options.priority !== undefined || columns.isDeclared(name)) return;
  if (options.conditions && conditions.some(({ field }) => field === name)) return;
  if (gives.includes(name) || (options.conditions && (options.match ?? 'one') !== 'one')) return;
  columns.table.warn(
    `the column ${show(name)} does not rank the prices; if it should, set ${optionWithFlag(roles, 'priority')}, and if not, give it a type in fields`,
  );
}

/** The first row of a column of numbers that holds one other than `usual`, and that number. */
function firstNumber(
  { type, values, codes }: ColumnData,
  usual?: number,
): [row: number, value: unknown] | undefined {
  if (!codes || (type !== 'integer' && type !== 'decimal')) return undefined;
  const row = codes.findIndex((code) => values.at(code) !== null && Number(values.at(code)) !== usual);
  return row < 0 ? undefined : [row, values.at(codes[row] as number)];
}

/** `quote` multiplies the amount by the quantity, which is wrong if a row for 100 is the price of all 100. */
function warnOfPackPrices({ role, options, columns }: Roles, name: string, column: ColumnData): void {
  if (role !== 'prices' || options.per !== undefined || !isQuantityName(name)) return;
  const [row, quantity] = firstNumber(column, 1) ?? [];
  if (row === undefined) return;
  const field = show(column.name);
  const problem = `this row applies to a quantity of exactly ${quantity}, and quote multiplies its amount by that`;
  const choices = [
    `{ name: "pack", field: ${field} } to count packs`,
    `{ name: ${show(name)}, from: ${field} } if it is for each unit from that quantity up`,
    `{ name: ${show(name)}, ${name === column.name ? '' : `field: ${field}, `}rules: true } to keep this reading`,
  ];
  columns.table.warn(
    `${problem}; if the amount is for the whole pack, add per: "line" to prices; or in prices.conditions, write ${choices.join(', or ')}; leave it out if it counts stock`,
    { row, column: column.name },
  );
}

/** Free delivery "at 50" is meant from 50 up. */
function warnOfExactSubtotal({ role, path, columns }: Roles, name: string, column: ColumnData): void {
  if (role !== 'adjustment' || name !== 'subtotal' || columns.isDeclared(column.name)) return;
  const [row, subtotal] = firstNumber(column, 0) ?? [];
  if (row === undefined) return;
  columns.table.warn(
    `this row applies to a subtotal of exactly ${subtotal}; in ${path}.conditions, write { name: "subtotal", from: ${show(column.name)} } if it is from that sum up, or else set ${columns.declaration([column.name])}`,
    { row, column: column.name },
  );
}

/** With no ranking, a small parcel is within every limit, and a large order has reached every threshold. */
function warnOfUnrankedBands(
  { path, options: { match = 'one' }, columns, conditions }: Roles,
  condition: ResolvedCondition,
): void {
  const { table } = columns;
  const { name, upTo, from, above } = condition;
  const threshold = match === 'all' && columnsOf(condition).length === 1 ? (from ?? above) : undefined;
  const column = upTo ?? threshold;
  if (column === undefined || match === 'one' || columns.isDeclared(column)) return;
  const ends = table.column(column).codes;
  const others = conditions.flatMap((other) => (other === condition ? [] : columnsOf(other)));
  const otherCodes = others.map((name) => table.column(name).codes);
  const [fits, winner, options] =
    upTo === undefined
      ? [
          'past both thresholds',
          'highest threshold',
          from === undefined ? 'above and through' : 'from and to',
        ]
      : ['within both limits', 'lowest limit', 'above and through'];
  const gets = match === 'all' ? 'this row as well as' : 'the larger of this row and';
  for (const [row, first] of firstAlike(otherCodes, table.rows).entries()) {
    if (ends[first] === ends[row]) continue;
    table.warn(
      `${path}.match is ${show(match)}, so a ${show(name)} ${fits} gets ${gets} ${table.place(first)}; if only the ${winner} should apply, write bands with both ends (${options}) or leave match out, or else set ${columns.declaration([column])}`,
      { row, column },
    );
    return;
  }
}

/** Graduated bands meet at their ends as written, so one that starts at 1 prices what is bought beyond 1. */
function warnOfUnpricedFirstUnit(roles: Roles, typed: readonly ColumnData[]): void {
  const { path, options, columns, conditions } = roles;
  const { name, from, through } = conditions.find(({ name }) => name === quantityName(roles)) ?? {};
  if (
    options.tiers !== 'graduated' ||
    from === undefined ||
    through !== undefined ||
    columns.isDeclared(from)
  )
    return;
  const { values, codes } = typed.find((column) => column.name === from) as Required<ColumnData>;
  const start = (code: number) => Number(values.at(code));
  const row = codes.findIndex((code) => start(code) === 1);
  if (row < 0 || codes.some((code) => start(code) < 1)) return;
  columns.table.warn(
    `graduated bands start at 0 and the lowest here starts at 1, so the first unit has no row; list each band's last unit and write { name: ${show(name)}, upTo: … } in ${path}.conditions, or lower every start by 1, or else set ${columns.declaration([from])}`,
    { row, column: from },
  );
}

/** `filled` are the conditions that `stays` fills in. */
export function warnOfDoubts(roles: Roles, typed: readonly ColumnData[], filled: readonly string[]): void {
  for (const condition of roles.conditions) {
    const { name, field, rules, bands } = condition;
    const column = typed.find((one) => one.name === field);
    if (column && bands) warnOfOverlappingBands(roles, condition, column);
    else if (column && !rules && !filled.includes(name)) {
      warnOfPackPrices(roles, name, column);
      warnOfExactSubtotal(roles, name, column);
    }
    warnOfUnrankedBands(roles, condition);
  }
  warnOfUnpricedFirstUnit(roles, typed);
  warnOfUnusedPriority(roles);
  warnOfDittoBlanks(roles.columns, roles.conditions);
}
