// `stays` filters, orders and pages by what `total` gives for each stay.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertPage, randomPaging } from '../runtime/models/compare-table.js';
import { brokenLaws, byCursor } from '../runtime/models/paging-laws.js';
import { pageOf, rowOrder } from '../runtime/models/table.js';
import { admits, compare } from '../runtime/models/values.js';
import { assertFails, nodesOf, openBuilt } from '../support/books.js';
import { given, seededTest, times } from '../support/random.js';
import { Refusal } from './models/book.js';
import { outcomeOf, writeToAnyTable } from './models/compare.js';
import { randomBook } from './models/random-books.js';
import { dateOf } from './models/random-steps.js';
import { createTally } from './models/tally.js';
import { naiveTotal } from './models/total.js';

const tally = createTally();

const stayOrder = ({ orderBy = [{ field: 'total' }] }) =>
  rowOrder({ total: 'decimal', from: 'date', guests: 'integer' }, orderBy);
const asNode = ({ id, from, to, total }) => ({ resource: { id }, from, to, total });

function datesOf({ within, nights, from, to }) {
  if (!within) return [{ from, to }];
  const all = times(20, (day) => ({ from: dateOf(day), to: dateOf(day + nights) }));
  return all.filter((dates) => within.from <= dates.from && dates.to <= within.to);
}

/** Each home's cheapest free stay, with the refusals of the stays that have no total and the currencies of those that do. */
function naiveStays(model, bookings, query) {
  const [stays, refusals, currencies] = [[], [], new Set()];
  for (const home of model.resources.filter(query)) {
    const isFree = ({ from, to }) =>
      !bookings.some((held) => held.resource === home.id && held.from < to && from < held.to);
    let best;
    for (const dates of datesOf(query).filter(isFree)) {
      const bill = outcomeOf(() =>
        naiveTotal(model, { stay: { resource: home.id, ...dates }, facts: query.facts }),
      );
      if (bill instanceof Refusal) refusals.push(bill);
      else if (!best || compare('decimal', bill.total, best.total) < 0)
        best = { ...home, ...dates, total: bill.total };
      if (bill.currency) currencies.add(bill.currency);
    }
    if (best) stays.push(best);
  }
  const { prices } = model;
  const lacksCurrency =
    prices.condition('currency') && prices.currencies().length > 1 && !query.facts.currency;
  return {
    stays: stays.filter(({ total }) => admits('decimal', query.total ?? {}, total)).sort(stayOrder(query)),
    isInvalid: currencies.size > 1 || lacksCurrency || refusals.some(({ code }) => code !== 'NO_PRICE'),
    // Whether the query is to blame for these is settled by the examples below.
    suspects:
      stays.length > 0 ? [] : refusals.map(({ place }) => place.table).filter((table) => table !== 'prices'),
  };
}

function bookSome(book, made, bookings, count) {
  for (const stay of times(count, made.stay)) {
    if (!book.calendar.isAvailable(stay)) continue;
    book.calendar.reserve(stay);
    bookings.push(stay);
  }
}

function compareStays(random, view, model, bookings, query) {
  const { stays, isInvalid, suspects } = naiveStays(model, bookings, query);
  const search = (page) => view.stays({ ...query, select: ['id'], ...page });
  if (isInvalid) return assertFails(search, 'INVALID_QUERY');
  const all = outcomeOf(() => search({ first: 100 }));
  tally.note(stays.length > 0 ? 'lists' : 'nothing');
  if (all.code) return assert.ok(all.code === 'NO_PRICE' && suspects.includes(all.table), all);

  assertPage(all, pageOf(stays, stayOrder(query), { first: 100 }), asNode);
  for (const { resource, from, to, total } of nodesOf(all))
    assert.equal(view.total({ stay: { resource: resource.id, from, to }, facts: query.facts }).total, total);
  const marks = all.edges.map(({ cursor }, at) => ({ cursor, row: stays[at] }));
  for (const { sent, meant } of times(2, () => randomPaging(random, marks)))
    given(meant, () => assertPage(search(sent), pageOf(stays, stayOrder(query), meant), asNode));
  if (stays.length > 1)
    [query.within ? 'flexible' : 'fixed', query.total && 'filtered', query.orderBy?.[0].field].forEach(
      tally.note,
    );
}

seededTest(
  "stays are the free homes at the model's totals, as tables and bookings change",
  50,
  async (random, seed) => {
    const made = randomBook(random, { homes: [2, 5, 9][seed % 3], leastSteps: 1, usual: seed % 2 === 1 });
    const book = await openBuilt(made.config);
    const bookings = [];
    const [view, then] = [book.pin(), made.model.pin()];
    const again = made.staysQuery();
    for (let round = 0; round < 2; round++) {
      for (const query of [again, made.staysQuery()])
        given(query, () => compareStays(random, book, made.model, bookings, query));
      times(3, () => writeToAnyTable(random, book, made, 3));
      bookSome(book, made, bookings, 2);
    }
    given(again, () => compareStays(random, view, then, [], again));
    book.dispose();
  },
);

for (const direction of ['forward', 'backward']) {
  seededTest(`paging by the full total ${direction} sees each steady stay once`, 8, async (random, seed) => {
    const made = randomBook(random, { homes: 14, leastSteps: 1, usual: seed % 2 === 1 });
    const book = await openBuilt(made.config);
    const query = { ...made.stay(), resource: undefined, facts: made.stayFacts() };
    const bookings = [];
    const sortValues = () =>
      new Map(naiveStays(made.model, bookings, query).stays.map(({ id, total }) => [id, total]));
    const laws = outcomeOf(() =>
      brokenLaws({
        readPage: byCursor(
          (page) => book.stays({ ...query, ...page }),
          direction,
          3,
          ({ resource }) => resource.id,
        ),
        matching: sortValues,
        change() {
          bookSome(book, made, bookings, 2);
          writeToAnyTable(random, book, made, 1);
        },
      }),
    );
    // A write may bring in a second currency, or a row that needs a fact.
    if (laws.code) return book.dispose();
    given(query, () => assert.deepEqual([laws.skipped, laws.repeated], [[], []]));
    if (laws.steady > 3) tally.note(`steady pages ${direction}`);
    book.dispose();
  });
}

test('those queries mostly list stays, of each kind and in each order', () => {
  tally.assertMostly('lists', 'nothing');
  tally.assertReached([
    'fixed',
    'flexible',
    'filtered',
    'total',
    'from',
    'guests',
    'steady pages forward',
    'steady pages backward',
  ]);
});

const july = { from: '2027-07-02', to: '2027-07-05' };
const rentals = (options, prices) =>
  openBuilt({
    resources: {
      source: [
        { id: 'barn', city: 'Bonn' },
        { id: 'loft', city: 'Graz' },
      ],
    },
    prices: {
      source: [
        { home: 'barn', date: null, amount: '50.005' },
        { home: 'loft', date: null, amount: '60.000' },
      ],
      fields: { date: 'date' },
      ...prices,
    },
    calendar: { from: '2027-07-01', to: '2027-08-01' },
    stays: { resource: 'home', date: 'date' },
    ...options,
  });
const totalsOf = (book, query) =>
  nodesOf(book.stays({ ...july, ...query })).map(({ resource, total }) => `${resource.id} ${total}`);

test('a book with no option of totals keeps its unrounded sum', async () => {
  assert.deepEqual(totalsOf(await rentals()), ['barn 150.015', 'loft 180.000']);
  assert.deepEqual(totalsOf(await rentals({ adjustments: [], lookups: [] })), [
    'barn 150.015',
    'loft 180.000',
  ]);
  assert.deepEqual(totalsOf(await rentals({}, { currency: 'EUR' })), ['barn 150.02', 'loft 180.00']);
});

test('a cleaning fee decides which home is cheapest', async () => {
  const book = await rentals({
    adjustments: [{ name: 'cleaning', kind: 'charge', source: [{ home: 'barn', amount: 45 }] }],
  });
  assert.deepEqual(totalsOf(book, { first: 1 }), ['loft 180.00']);
  assert.deepEqual(totalsOf(book, { total: { gt: 180 } }), ['barn 195.02']);
});

test('a stay with no total is left out, unless the query is why none has one', async () => {
  const taxed = (...source) => rentals({ adjustments: [{ name: 'vat', kind: 'tax', source }] });
  const byCity = await taxed({ city: 'Graz', amount: 10 });
  assert.deepEqual(totalsOf(byCity), ['loft 198.00']);
  assert.deepEqual(totalsOf(byCity, { where: { city: 'Bonn' } }), []);

  const byCountry = await taxed({ country: 'AT', amount: 10 });
  assert.deepEqual(totalsOf(byCountry, { facts: { country: 'AT' } }), ['barn 165.02', 'loft 198.00']);
  for (const facts of [{}, { country: 'DE' }])
    assertFails(() => totalsOf(byCountry, { facts }), 'NO_PRICE', { table: 'vat' });
  assertFails(() => totalsOf(byCountry, { facts: { countri: 'AT' } }), 'UNKNOWN_FIELD', {
    suggestion: 'country',
  });

  const byBoth = await taxed({ city: 'Graz', country: 'AT', amount: 10 });
  assertFails(() => totalsOf(byBoth), 'NO_PRICE', { table: 'vat' });
  assert.deepEqual(totalsOf(byBoth, { facts: { country: 'DE' } }), []);
});

test('the total of a stay needs a resource and a night, but not that it is free', async () => {
  const book = await rentals({}, { currency: 'EUR' });
  const stay = { resource: 'loft', ...july };
  book.calendar.reserve(stay);
  assert.equal(book.total({ stay }).total, '180.00');
  assertFails(() => book.total({ stay: { ...stay, resource: 'shed' } }), 'UNKNOWN_RESOURCE');
  assertFails(() => book.total({ stay: { ...stay, to: stay.from } }), 'INVALID_QUERY');
  assertFails(() => book.total({ stay, lines: [{}] }), 'INVALID_QUERY');
});
