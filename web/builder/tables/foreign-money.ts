import { show } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { parseMoney } from '../infer/known-number.js';
import { isCurrencyCode } from './currency.js';
import type { Roles } from './roles.js';

/** Only codes and the best-known signs count. `$` fits every dollar and peso. */
function contradicts(sign: string, code: string): boolean {
  if (isCurrencyCode(sign)) return sign !== code;
  const [symbol] = /[$€£¥₹]/.exec(sign) ?? [];
  if (!symbol) return false;
  const format = new Intl.NumberFormat('en', {
    style: 'currency',
    currency: code,
    currencyDisplay: 'narrowSymbol',
  });
  return !format.format(1).includes(symbol);
}

/** A sign is dropped when an amount is read, so `$5.00` would be charged as 5 euros. */
export function warnOfForeignMoney(roles: Roles, prices: Roles): void {
  const { role, path, columns, amount, flat } = roles;
  const { table } = columns;
  const hasOwn = roles.currency !== undefined || table.names.some((name) => foldName(name) === 'currency');
  const { currency, path: stated } = hasOwn ? roles : prices;
  if (role !== 'adjustment' || typeof currency !== 'string') return;
  const signOf = (cell: unknown) => (typeof cell === 'string' ? parseMoney(cell)?.currency : undefined);
  for (const column of [amount, flat]) {
    if (column === undefined || columns.isDeclared(column)) continue;
    const { cells, codes } = table.column(column);
    // The signs of one column are all alike.
    const row = codes.indexOf(cells.findIndex(signOf));
    if (row < 0) continue;
    const cell = cells[codes[row] as number];
    if (!contradicts(signOf(cell) as string, currency)) continue;
    table.warn(
      `${show(cell)} is read as an amount in ${currency}, as ${stated}.currency says, and nothing is converted; write the amounts of ${path} in ${currency}, or else set ${columns.declaration([column])}`,
      { row, column },
    );
  }
}
