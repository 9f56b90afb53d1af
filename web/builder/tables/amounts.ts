import { show, ValueFault } from '../../runtime/errors.js';
import { badOption } from '../check-options.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import { parseMoney, withoutPercentSign } from '../infer/known-number.js';
import { noPriceRequest } from './no-price.js';
import { holdsRates, stepByAmount } from './price-table.js';
import type { Roles } from './roles.js';

/** A discount is taken off and an included tax is taken out, so a minus would turn either round. */
function signCheck({ options: { kind, included } }: Roles): Pick<ColumnRequest, 'check'> {
  if (kind !== 'discount' && !included) return {};
  const fix = included
    ? 'an included tax cannot be negative; correct it'
    : 'a discount is written without a minus, since it is taken off; remove the sign, or use the kind "charge"';
  return {
    check(value) {
      if (Number(value) < 0) throw new ValueFault(`${value} is below zero, but ${fix}`);
    },
  };
}

/** Programs often keep 19% as 0.19, which would be read as a hundredth of it. */
function warnOfFractions(
  { columns }: Roles,
  { name, values, codes }: TypedColumn,
  signed: ReadonlySet<number>,
): void {
  const sizes = values.map((value, code) => (signed.has(code) ? 0 : Math.abs(Number(value))));
  const row = codes.findIndex((code) => (sizes[code] as number) > 0);
  if (row < 0 || sizes.some((size) => size >= 1) || columns.isDeclared(name)) return;
  const rate = values[codes[row] as number];
  const meant = Number((Number(rate) * 100).toPrecision(15));
  columns.table.warn(
    `${rate} is read as ${rate}%, and no rate without a % sign reaches 1; write ${meant}% if that is meant, or else write ${rate}% or set ${columns.declaration([name])}`,
    { row, column: name },
  );
}

function checkPercentOptions(roles: Roles, percentages: number): void {
  const { path, options, columns } = roles;
  const { rows, faults, origin } = columns.table;
  if (faults.any || rows === 0) return;
  if (options.of !== undefined && percentages === 0) {
    throw badOption(
      `${path}.of says what a percentage is taken of, but ${origin.label} has none. Write amounts such as 10%, or set ${path}.percent to true.`,
    );
  }
  const step = stepByAmount(roles);
  if (step && percentages > 0 && percentages < rows) {
    throw badOption(
      `${path}.prefer has "${step}", but ${origin.label} has both sums and percentages, which cannot be ranked. Use a priority, or match: "largest".`,
    );
  }
}

/** Types an adjustment's amounts, and gives the rows that are percentages among sums. */
function claimWithPercentages(roles: Roles, name: string): Uint32Array {
  const { columns } = roles;
  const { codes, percentages } = columns.table.column(name);
  const areRates = holdsRates(roles);
  const signed = new Set<number>();
  const prepare = (cell: unknown, code: number) => {
    const rate = percentages.get(code) ?? withoutPercentSign(cell);
    if (rate !== undefined) signed.add(code);
    else if (areRates && typeof cell === 'string' && parseMoney(cell)?.currency)
      throw new ValueFault(
        `${show(cell)} is money, but this table holds percentages; give fixed sums a table of their own`,
      );
    return rate ?? cell;
  };
  const column = columns.claimAmount({ name, prepare, ...noPriceRequest(roles), ...signCheck(roles) });
  if (areRates) {
    warnOfFractions(roles, column, signed);
    return new Uint32Array();
  }
  const rows = Uint32Array.from(codes.keys()).filter((row) => signed.has(codes[row] as number));
  checkPercentOptions(roles, rows.length);
  return rows;
}

function claimFlat(roles: Roles, name: string): void {
  const { percentages } = roles.columns.table.column(name);
  const prepare = (cell: unknown, code: number) => {
    if (!percentages.has(code) && withoutPercentSign(cell) === undefined) return cell;
    throw new ValueFault('a flat amount is a sum, not a percentage; correct it');
  };
  roles.columns.claim('the flat amount', [
    { name, type: 'decimal', ofRole: true, prepare, ...signCheck(roles) },
  ]);
}

/** Types a table's amounts and flat amounts. Gives the rows that are percentages, unless all are by its options. */
export function claimAmounts(roles: Roles): Uint32Array {
  const { role, columns, amount, flat } = roles;
  let percentRows: Uint32Array = new Uint32Array();
  if (role === 'adjustment') percentRows = claimWithPercentages(roles, amount as string);
  else if (amount !== undefined) columns.claimAmount({ name: amount, ...noPriceRequest(roles) });
  if (flat !== undefined) claimFlat(roles, flat);
  return percentRows;
}
