// Price rules with no library: each cell is compiled to a bit mask, and a look-up scans its offering.
import { dayOf, money } from '../data/random.js';
import { count, drawn, familyAt, offerings, rowsAnOffering } from '../data/rule-catalogue.js';

export function ruleScan() {
  const width = drawn.length;
  const masks = new Int32Array(count * width);
  const [starts, ends, ranks] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  for (let row = 0; row < count; ) {
    for (const { priority, from, to, cells } of familyAt(row / 4)) {
      // Priority, then a bit for each condition that does not say any, the first one highest.
      ranks[row] = priority;
      for (let at = 0; at < width; at++) {
        masks[row * width + at] = cells[at].mask;
        ranks[row] = ranks[row] * 2 + (cells[at].text === null ? 0 : 1);
      }
      starts[row] = from;
      ends[row++] = to;
    }
  }
  const firstRows = new Map(offerings.map((offering, index) => [offering, index * rowsAnOffering]));
  const bits = drawn.map(({ values }) => new Map(values.map((value, index) => [value, 1 << index])));

  /** The winning row's number, or the status when there is none. */
  function find(facts) {
    const wanted = drawn.map(({ name }, at) => bits[at].get(facts[name]));
    const day = dayOf(facts.date);
    const first = firstRows.get(facts.offering);
    let [winner, rank] = ['none', -1];
    for (let row = first; row < first + rowsAnOffering; row++) {
      let at = 0;
      while (at < width && (masks[row * width + at] & wanted[at]) !== 0) at++;
      if (at < width || day < starts[row] || day >= ends[row] || ranks[row] < rank) continue;
      winner = ranks[row] === rank ? 'ambiguous' : row;
      rank = ranks[row];
    }
    return winner;
  }

  function priceOf(winner) {
    if (typeof winner === 'string') return winner;
    const { id, cents } = familyAt(Math.floor(winner / 4))[winner % 4];
    return { id, amount: money(cents), currency: 'EUR' };
  }
  return { run: (list) => list.map(find), read: (winners) => winners.map(priceOf) };
}
