// Availability with no library: a binary search of each resource's sorted reservations, in whole days.
import { dateOf, dayOf, money, times } from '../data/random.js';
import {
  cleaningCentsAt,
  count,
  isWeekend,
  ratesAt,
  reservationsAt,
  resourceAt,
  touristTaxes,
  weeklyDiscount,
} from '../data/rentals.js';
import { keepLowest } from './common.js';

/** Each resource has an array of `{ from, to }`. */
export function objectCalendar() {
  const lists = times(count, reservationsAt);
  return (index, from, to) => {
    const list = lists[index];
    let low = 0;
    for (let high = list.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (list[middle].to <= from) low = middle + 1;
      else high = middle;
    }
    return low === list.length || list[low].from >= to;
  };
}

/** All reservations lie in two typed arrays, resource after resource. */
export function packedCalendar() {
  const lists = times(count, reservationsAt);
  const offsets = new Int32Array(count + 1);
  for (let index = 0; index < count; index++) offsets[index + 1] = offsets[index] + lists[index].length;
  const all = lists.flat();
  const starts = Int32Array.from(all, ({ from }) => from);
  const ends = Int32Array.from(all, ({ to }) => to);
  return (index, from, to) => {
    let low = offsets[index];
    for (let high = offsets[index + 1]; low < high; ) {
      const middle = (low + high) >> 1;
      if (ends[middle] <= from) low = middle + 1;
      else high = middle;
    }
    return low === offsets[index + 1] || starts[low] >= to;
  };
}

const passes = (resource, where) =>
  !where || (resource.beds >= where.beds.gte && where.type.in.includes(resource.type));

/** The cents that the nights `[from, to)` cost. */
export function totalOf(rates, from, to) {
  let cents = 0;
  for (let day = from; day < to; day++) {
    let at = 0;
    while (rates[at].from !== null && (day < rates[at].from || day >= rates[at].to)) at++;
    cents += isWeekend(day) ? rates[at].weekend : rates[at].weekday;
  }
  return cents;
}

/** Gives a function from the cents of a stay's nights to what the guests pay. */
export function withFees() {
  const cleaning = Int32Array.from(times(count, cleaningCentsAt));
  const tax = Int32Array.from(times(count, (index) => touristTaxes.get(resourceAt(index).city)));
  return (cents, index, nights, { guests }) => {
    const discount = nights >= weeklyDiscount.nights ? Math.round((cents * weeklyDiscount.percent) / 100) : 0;
    return cents - discount + cleaning[index] + tax[index] * guests * nights;
  };
}

const byTotal = (left, right) => left.cents - right.cents || left.index - right.index;

/** The searches, over either calendar. */
export function rentalSearch(isFree, adjusted = (cents) => cents) {
  const resources = times(count, resourceAt);
  const rates = times(count, ratesAt);

  function free({ where, free: range }) {
    const [from, to] = [dayOf(range.from), dayOf(range.to)];
    const page = [];
    let matches = 0;
    for (let index = 0; index < count; index++) {
      if (passes(resources[index], where) && isFree(index, from, to) && matches++ < 20)
        page.push(resources[index]);
    }
    return { page, count: matches };
  }

  function stays(query) {
    const { from, to } = query.within ?? query;
    const [first, end] = [dayOf(from), dayOf(to)];
    const nights = query.nights ?? end - first;
    const best = [];
    for (let index = 0; index < count; index++) {
      if (!passes(resources[index], query.where)) continue;
      let stay;
      for (let day = first; day + nights <= end; day++) {
        if (!isFree(index, day, day + nights)) continue;
        const cents = adjusted(totalOf(rates[index], day, day + nights), index, nights, query.facts);
        if (!stay || cents < stay.cents) stay = { index, day, cents };
      }
      if (stay) keepLowest(best, stay, byTotal);
    }
    return best.map(({ index, day, cents }) => {
      return { resource: resources[index], from: dateOf(day), to: dateOf(day + nights), total: money(cents) };
    });
  }
  return { free, stays };
}
