import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { foldName } from '../../runtime/values/folding.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ColumnData } from '../core-builder.js';

/** A code for the whole table, or the column that has one for each row. */
export type Currency = string | { field: string };

/** The host knows the codes, old ones too. One that knows none is taken at its word. */
export function isCurrencyCode(text: string): boolean {
  if (!/^[A-Z]{3}$/.test(text)) return false;
  if (typeof Intl.DisplayNames !== 'function') return true;
  return new Intl.DisplayNames('en', { type: 'currency', fallback: 'none' }).of(text) !== undefined;
}

/** What the option `currency` means. Amounts are often headed by their currency, so their column does not count. */
export function resolveCurrency(
  table: RawTable,
  given: string,
  amount: string | undefined,
  option: string,
): Currency {
  const field = table.find(given);
  if (field !== undefined && field !== amount) return { field };
  if (isCurrencyCode(given)) return given;
  const code = given.trim().toUpperCase();
  if (table.isOpen && !/^[A-Z]{3}$/.test(code)) return { field: table.require(given, option) };
  const others = table.names.filter((name) => name !== amount);
  const hint = isCurrencyCode(code) ? `Did you mean ${show(code)}?` : didYouMean(given, others);
  const what = field === undefined ? `neither a column of ${table.origin.label} nor` : 'the amount, and not';
  throw badOption(`${option}: ${show(given)} is ${what} an ISO 4217 code such as "EUR". ${hint}`);
}

/** Refuses a column that cannot hold currencies, and adds a fault for each row that contradicts the table's code. */
export function checkCurrency(
  table: RawTable,
  currency: Currency,
  columns: readonly ColumnData[],
  option: string,
): void {
  if (typeof currency !== 'string') {
    const { name, type, rules } = columns.find(({ name }) => name === currency.field) as ColumnData;
    if (type === 'string' || type === 'integer' || rules) return;
    throw badOption(
      `${option}: the column ${show(name)} has the type ${type}, so it holds no currencies. Name another, or rename it if the code is meant.`,
    );
  }
  const stated = columns.find(({ name }) => foldName(name) === 'currency');
  if (!stated?.codes) return;
  const { name, values, codes } = stated;
  table.faultRows(name, (row) => {
    const cell = values.at(codes[row] as number);
    if (typeof cell !== 'string' || cell === currency || !isCurrencyCode(cell)) return undefined;
    return `this row is in ${cell}, but ${option} is ${show(currency)}; correct the row, or make that option ${show(name)}`;
  });
}
