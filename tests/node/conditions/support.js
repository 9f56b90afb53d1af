import { priceBook } from '../support/books.js';

/** Rows from text such as `'band = amount'`, with an argument for each row. The cells are named by `columns`, then `amount`. */
export const sheet = (columns, ...lines) =>
  lines.map((line) => {
    const cells = line.split(' = ');
    return Object.fromEntries([...columns.split(' '), 'amount'].map((column, at) => [column, cells[at]]));
  });

/** A book whose one condition is named `x`. Its columns are those that the condition names, or else `x`. */
export function bookOf(condition, lines, options) {
  const ends = ['from', 'above', 'to', 'through', 'upTo'].map((end) => condition[end]).filter(Boolean);
  const conditions = [{ name: 'x', ...condition }];
  return priceBook(sheet(ends.join(' ') || 'x', ...lines), { conditions, ...options });
}

/** For each value of `x`, its price as a number, or else the status. */
export const pricesAt = ({ prices }, values) =>
  prices
    .findMany(values.map((x) => ({ x })))
    .map(({ status, price }) => (status === 'found' ? Number(price.amount) : status));
