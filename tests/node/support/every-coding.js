// A book whose columns call for every coding of format 2. tests/fixtures/format-2/codings.ratebook was built from
// it, so add to it only with a new fixture.
import { isoDate, uuid } from '../runtime/models/random-tables.js';
import { createRandom, times } from './random.js';

const dateOf = (day) => isoDate(Date.UTC(2027, 2, 1 + day));

/** Homes with a price and a row of `days` for each night, across a change of the clocks. */
export function everyCoding(homeCount = 12, nights = 60, timeZone = 'Pacific/Auckland') {
  const random = createRandom(7);
  const homes = times(homeCount, (n) => ({
    id: uuid(n),
    street: `Long Harbour Road ${n}`,
    rate: random.int(40, 400),
  }));
  const days = homes.flatMap(({ id, rate }) => {
    let available = true;
    return times(nights, (day) => {
      if (random.chance(0.25)) available = !available;
      const views = random.chance(0.02) ? random.int(0, 1e6) : random.int(0, 3);
      return { resource: id, date: dateOf(day), available, amount: rate, views, noise: random.int(0, 255) };
    });
  });
  return {
    timeZone,
    resources: { source: homes },
    prices: { source: days, conditions: ['resource', 'date'] },
    calendar: {
      days: { source: days },
      reservations: {
        source: [{ id: 'r1', resource: homes[0].id, from: dateOf(nights), to: dateOf(nights + 1) }],
      },
      to: dateOf(nights + 2),
    },
    stays: { resource: 'resource', date: 'date' },
    onWarning() {},
  };
}
