import { times } from '../../support/random.js';
import { exact, lesser } from './fraction.js';

/**
 * Cuts the quantities between `from` and `to` into pieces that no band's end lies in. Gives each one's `size`, and the `fact`
 * that finds its row: the number of its unit if the list counts units, and else its middle. Of nothing, it gives a piece of size 0.
 */
export function piecesOf(table, facts, from, to) {
  const condition = table.condition(table.quantityCondition);
  const rows = table.filter({ facts: { ...table.settled(facts, true), [condition.name]: undefined } });
  const cells = rows.map((row) => table.written(row, condition)).filter((cell) => cell !== null);
  const ends = cells.flatMap((cell) => Object.values(cell).flat()).map(exact);
  const includesUpperEnds =
    condition.through || condition.upTo || cells.some((cell) => cell.between ?? cell.lte !== undefined);
  const countsUnits = includesUpperEnds && ends.every((end) => end.bottom === 1n);

  const wholes = times(Number(to.floor.top) + 2, exact);
  const cuts = [...ends, ...wholes].sort((a, b) => a.compare(b));
  const pieces = [];
  let low = from;
  do {
    const high = cuts.find((cut) => cut.compare(low) > 0);
    const fact = countsUnits ? high : low.plus(high).over(2);
    pieces.push({ size: lesser(high, to).minus(low), fact: fact.text(7) });
    low = high;
  } while (low.compare(to) < 0);
  return pieces;
}
