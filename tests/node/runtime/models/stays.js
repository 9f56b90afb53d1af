import { times } from '../../support/random.js';
import { rowOrder } from './table.js';
import { admits, formatUnits, toUnits } from './values.js';

/** The sum of one `find` a night, or undefined if a night has no single price. */
function totalOf(prices, clock, resource, firstDay, nights, facts) {
  const results = times(nights, (night) => {
    const minute = clock.midnights[firstDay + night];
    const known = {
      ...facts,
      room: resource,
      date: clock.date(minute),
      weekday: clock.weekday(minute),
      nights,
    };
    return prices.find(known, { complete: true });
  });
  if (results.some(({ status }) => status !== 'found')) return undefined;
  return results.reduce((sum, { price }) => sum + toUnits(price.amount), 0n);
}

/** Orders stays, which are resource rows with `from`, `to` and `total` added. */
export const stayOrder = ({ calendar }, orderBy = [{ field: 'total' }]) =>
  rowOrder({ ...calendar.resources.types, total: 'decimal', from: 'date' }, orderBy);

/** Each resource's cheapest stay of `nights` that starts on one of `firstDays`, which count from the bounds. */
export function naiveStays(model, { firstDays, nights, where, facts, seats, total, orderBy }) {
  const { calendar } = model;
  const { clock } = calendar;
  const stays = [];
  for (const row of calendar.resources.filter({ where })) {
    // Leaving out other rooms' prices first keeps the model quick.
    const prices = model.prices.only(({ room }) => room === null || room === row.id);
    let best;
    for (const day of firstDays) {
      const [from, to] = [clock.midnights[day], clock.midnights[day + nights]];
      if (calendar.refusal({ resource: row.id, from, to, seats })) continue;
      const sum = totalOf(prices, clock, row.id, day, nights, facts);
      if (sum !== undefined && !(best?.sum <= sum))
        best = { sum, from: clock.date(from), to: clock.date(to) };
    }
    if (best) stays.push({ ...row, from: best.from, to: best.to, total: formatUnits(best.sum, 2) });
  }
  return stays.filter((stay) => admits('decimal', total ?? {}, stay.total)).sort(stayOrder(model, orderBy));
}
