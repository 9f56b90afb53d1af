// What a visitor asks first, and how each kind of file answers it. The page and Node both import this.
// A job has `request(below)`, which gives the `value` of the split and the `query`, and a reader for each kind of file.
import { dateOf, dayOf, money } from '../data/random.js';
import { randomCity, randomRange } from '../data/rentals.js';
import { workload } from '../data/workloads.js';
import { totalOf } from '../peers/binary-search.js';
import { groupBy } from '../peers/common.js';

const rowsOf = (database, sql, parameters) => database.exec(sql, parameters)[0]?.values ?? [];

const firstPrice = (name) => ({
  request(below) {
    const facts = workload(name).facts(below);
    return { value: facts.offering, query: facts };
  },
  book: (book, facts) => book.prices.find(facts, { select: ['amount', 'currency'] }).price,
  // For one answer, a scan is sooner than filling a Map.
  json({ columns, rows }, facts) {
    const tests = Object.entries(facts).map(([field, value]) => [columns.indexOf(field), value]);
    const [amount, currency] = rows.find((row) => tests.every(([at, value]) => row[at] === value)).slice(-2);
    return { amount, currency };
  },
  sqlite(database, facts) {
    const tests = Object.keys(facts).map((field) => `"${field}" = ?`);
    const sql = `SELECT amount, currency FROM prices WHERE ${tests.join(' AND ')} LIMIT 1`;
    const [[cents, currency]] = rowsOf(database, sql, Object.values(facts));
    return { amount: money(cents), currency };
  },
});

/** The cheapest 20 of these free homes, as `stays` gives them. */
function pageOf(homes, from, to) {
  const priced = homes.map(([id, city, type, beds, rates]) => {
    const seasons = rates.map(([from, to, weekday, weekend]) => ({ from, to, weekday, weekend }));
    return { resource: { id: String(id), city, type, beds }, cents: totalOf(seasons, from, to) };
  });
  return priced
    .sort((left, right) => left.cents - right.cents || left.resource.id - right.resource.id)
    .slice(0, 20)
    .map(({ resource, cents }) => ({ resource, from: dateOf(from), to: dateOf(to), total: money(cents) }));
}

const firstStays = {
  request(below) {
    const city = randomCity(below);
    return { value: city, query: { where: { city }, ...randomRange(below, 7) } };
  },
  book: (book, query) => book.stays({ ...query, first: 20 }).edges.map(({ node }) => node),
  json({ rows }, query) {
    const [from, to] = [dayOf(query.from), dayOf(query.to)];
    const isFree = (booked) => booked.every(([start, end]) => end <= from || start >= to);
    const homes = rows.filter((home) => home[1] === query.where.city && isFree(home[5]));
    return pageOf(homes, from, to);
  },
  sqlite(database, query) {
    const [from, to] = [dayOf(query.from), dayOf(query.to)];
    const sql = `
      SELECT id, city, type, beds, start, end, weekday, weekend FROM homes CROSS JOIN rates ON home = id
      WHERE city = ? AND NOT EXISTS (SELECT 1 FROM reservations AS r WHERE r.home = id AND r.end > ? AND r.start < ?)
      ORDER BY id, rank`;
    const byHome = groupBy(rowsOf(database, sql, [query.where.city, from, to]), ([id]) => id);
    const homes = [...byHome.values()].map((rows) => [
      ...rows[0].slice(0, 4),
      rows.map((row) => row.slice(4)),
    ]);
    return pageOf(homes, from, to);
  },
};

/** By the name of their workload. */
export const phoneJobs = {
  'grid-2m': { label: 'first price of 1,997,520, grid with UUIDs', ...firstPrice('grid-2m') },
  'list-2m': { label: 'first price of 1,997,520, price list', ...firstPrice('list-2m') },
  rentals: { label: 'first 20 stays in one city, 100,000 homes', ...firstStays },
};
