// 100,000 rentals over 365 days, about half booked, each with its own seasons and weekend prices.
import { dateOf, money, pick, seeded, shuffle, times } from './random.js';

export const count = 100_000;
export const days = 365;
const cities = 100;
const types = ['flat', 'house', 'room', 'cabin'];
const seasonStarts = [80, 165, 335];
const seasonLengths = [25, 75, 15];

const cityAt = (index) => `city-${index}`;
export const randomCity = (below) => cityAt(below(cities));

/** A rental's row. Its id is its number from 1. */
export function resourceAt(index) {
  const below = seeded(index);
  return { id: String(index + 1), city: randomCity(below), type: pick(below, types), beds: 1 + below(8) };
}

/** Its reservations in order, as days: 2 to 12 nights, 0 to 14 nights apart. */
export function reservationsAt(index) {
  const below = seeded(count + index);
  const reservations = [];
  for (let from = -below(28); from < days; ) {
    const to = from + 2 + below(11);
    if (to > 0) reservations.push({ from: Math.max(from, 0), to: Math.min(to, days) });
    from = to + below(15);
  }
  return reservations;
}

/** Its nightly prices in cents: three seasons, then the rest of the year. */
export function ratesAt(index) {
  const below = seeded(2 * count + index);
  const base = 3000 + below(27_000);
  const rate = (from, to, weekday) => ({ from, to, weekday, weekend: weekday + 500 + below(4000) });
  const seasons = seasonStarts.map((start, season) => {
    const from = start + below(14);
    return rate(from, from + seasonLengths[season], base + below(base));
  });
  return [...seasons, rate(null, null, base)];
}

/** Day 0 is a Friday. */
export const isWeekend = (day) => day % 7 < 2;

function* each(rowsOf) {
  for (let index = 0; index < count; index++) yield* rowsOf(index, String(index + 1));
}

const reservationRows = (index, resource) =>
  reservationsAt(index).map(({ from, to }, n) => {
    return { id: `r${resource}-${n}`, resource, from: dateOf(from), to: dateOf(to) };
  });

const priceRows = (index, resource) =>
  ratesAt(index).flatMap((rate) => {
    const [from, to] = rate.from === null ? [null, null] : [dateOf(rate.from), dateOf(rate.to)];
    return [
      { resource, from, to, weekday: null, amount: money(rate.weekday) },
      { resource, from, to, weekday: 'fri|sat', amount: money(rate.weekend) },
    ];
  });

export const buildOptions = () => ({
  resources: { source: each((index) => [resourceAt(index)]) },
  prices: {
    source: each(priceRows),
    conditions: ['resource', { name: 'date', from: 'from', to: 'to' }, { name: 'weekday', rules: true }],
  },
  calendar: { from: dateOf(0), to: dateOf(days), reservations: { source: each(reservationRows) } },
  stays: { resource: 'resource', date: 'date', weekday: 'weekday' },
});

export const weeklyDiscount = { nights: 7, percent: 10 };

export const cleaningCentsAt = (index) => 1500 + seeded(3 * count + index)(13_500);

/** By city, the cents that a guest pays a night. */
export const touristTaxes = new Map(times(cities, (at) => [cityAt(at), 50 + seeded(4 * count + at)(450)]));

export function buildOptionsWithFees() {
  const options = buildOptions();
  const adjustments = [
    {
      name: 'weekly',
      kind: 'discount',
      source: [{ from: weeklyDiscount.nights, amount: `${weeklyDiscount.percent}%` }],
      conditions: [{ name: 'nights', from: 'from' }],
    },
    {
      name: 'cleaning',
      kind: 'charge',
      source: each((index, resource) => [{ resource, amount: money(cleaningCentsAt(index)) }]),
    },
    {
      name: 'tourist tax',
      kind: 'charge',
      per: 'unit',
      times: { fact: 'guests' },
      source: Array.from(touristTaxes, ([city, cents]) => ({ city, amount: money(cents) })),
    },
  ];
  return { ...options, adjustments, stays: { ...options.stays, nights: 'nights' } };
}

/** A least number of beds, and three of the four types. */
export const randomFilter = (below) => ({
  beds: { gte: 2 + below(3) },
  type: { in: shuffle(below, [...types]).slice(1) },
});

export function randomRange(below, nights) {
  const from = below(days - nights + 1);
  return { from: dateOf(from), to: dateOf(from + nights) };
}
