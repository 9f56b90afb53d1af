// Writes to a price grid.
import { money, seeded, uuid } from './random.js';

export const repriced = (row, below) => ({ ...row, amount: money(500 + below(99_501)) });
export const newRow = (row, below) => ({
  ...repriced(row, below),
  id: uuid(below),
  bandwidth: `${1 + below(50)}Gbps`,
});

/** Changes 1% of the rows: of each ten, eight are repriced, one is removed and one is added. */
export function changeSome(book, { count, rowAt }) {
  const below = seeded(1);
  const chosen = new Set();
  while (chosen.size < count / 100) chosen.add(below(count));
  const rows = [...chosen].map(rowAt);
  for (const [turn, row] of rows.entries()) {
    if (turn % 10 === 0) book.prices.remove([row.id]);
    else book.prices.upsert([turn % 10 === 1 ? newRow(row, below) : repriced(row, below)]);
  }
}
