import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { RatebookError } from 'ratebook';
import { build } from 'ratebook/build';
import { memoryStore, sharedCalendar } from 'ratebook/store';
import { assertFails, openBuilt } from '../support/books.js';
import { everySection } from '../support/every-section.js';
import { assertAnswers } from '../support/format-1.js';

const neverValues = [
  Number.NaN,
  Number.POSITIVE_INFINITY,
  new Date(Number.NaN),
  Symbol('s'),
  () => 1,
  new Map(),
  /x/,
  Promise.resolve(),
  '\ud800',
];
const wrongFor = {
  string: [1, true, new Date(0)],
  integer: ['twelve', true, new Date(0), '1,5', ' '],
  decimal: ['NaN', false, new Date(0), '1e999', '0.0000000000001'],
  boolean: [1, 'yes', new Date(0)],
  date: ['2027-02-30', '01/02/2027', 20_270_301, true, new Date(8.64e15)],
  datetime: ['2027-03-01T25:00', '2027-03-01T10:00+99', 0, false, new Date(-8.64e15)],
};
const row = {
  string: 'a',
  integer: 1,
  decimal: '1.5',
  boolean: true,
  date: '2027-03-01',
  datetime: '2027-03-01T10:00',
};

for (const [type, wrong] of Object.entries(wrongFor)) {
  test(`what is no ${type} is INVALID_QUERY in a question and INVALID_INPUT in a write`, async () => {
    const { prices } = await openBuilt({ prices: { source: [{ ...row, amount: 1 }] } });
    const named = { message: new RegExp(`"${type}"`) };
    for (const value of [...neverValues, ...wrong]) {
      const facts = { [type]: value };
      const filters = [
        value,
        { ne: value },
        { in: [value] },
        { gte: value },
        { between: [row[type], value] },
      ];
      const questions = [
        ...filters.map((filter) => () => prices.count({ where: { [type]: filter } })),
        ...[prices.find, prices.explain, prices.options].map((read) => () => read(facts)),
        () => prices.findMany([row, { [type]: [row[type], value] }]),
        () => prices.quote([{ facts }]),
        () => prices.search({ facts }),
      ];
      for (const question of questions) assertFails(question, 'INVALID_QUERY', named);
      assertFails(() => prices.upsert([{ id: 'x', amount: 1, ...facts }]), 'INVALID_INPUT', named);
    }
    assert.deepEqual([prices.count(), prices.find(row).status], [1, 'found']);
  });
}

const circular = {};
circular.not = circular;
const junk = [
  ...neverValues,
  undefined,
  null,
  -1,
  0.5,
  2 ** 64,
  1n,
  '',
  true,
  [],
  [[]],
  Array(2),
  {},
  Object.create(null),
  circular,
];

/** Copies of `data`, each with one part replaced by `value`. */
function* withPart(data, value) {
  for (const key of Object.keys(data)) {
    const isPlain = Array.isArray(data[key]) || data[key]?.constructor === Object;
    for (const part of [value, ...(isPlain ? withPart(data[key], value) : [])])
      yield Object.assign(Array.isArray(data) ? [] : {}, data, { [key]: part });
  }
}

/** Asserts that `call` takes `given`, and with any part of it replaced either answers or throws a RatebookError. */
async function assertOnlyOwnErrors(call, given) {
  await call(...given);
  for (const changed of junk.flatMap((value) => [...withPart(given, value)])) {
    try {
      await call(...changed);
    } catch (error) {
      if (error instanceof RatebookError && error.code !== 'DISPOSED' && !(error.cause instanceof TypeError))
        continue;
      assert.fail(`${inspect(changed, { depth: 5 })} gave ${error.stack}`);
    }
  }
}

test('junk in any argument of a book or a shared calendar gives no error but a RatebookError', async () => {
  const book = await openBuilt(everySection());
  const { prices, resources, calendar } = book;
  const shared = sharedCalendar(await openBuilt(everySection()), memoryStore());
  const period = { from: '2027-03-12', to: '2027-03-13', seats: 1 };
  const booking = { resource: 'loft', ...period };
  const facts = { home: 'loft', country: ['DE'], date: '2027-03-12' };
  const query = {
    where: { or: [{ beds: { in: [2] } }], not: { pets: true } },
    orderBy: [{ field: 'beds', direction: 'desc' }],
    select: ['id'],
  };
  const paging = { first: 2, last: 1, after: null, before: null, includeCursor: true };
  const questions = [
    [prices.find, facts, { select: ['id'], complete: true }],
    [prices.findMany, [facts], {}],
    [prices.explain, facts, { select: ['id'] }],
    [prices.options, facts, { fields: ['home'] }],
    [
      prices.quote,
      [{ facts, quantity: 2 }],
      { tiers: 'volume', quantityCondition: 'guests', scale: 2, rounding: 'half-up' },
    ],
    [prices.check, { limit: 1 }],
    [resources.search, { ...query, ...paging, free: period }],
    [resources.list, { ...query, limit: 1, offset: 1 }],
    [(given) => [...resources.pages(given)], { ...query, first: 1 }],
    [resources.facets, { fields: ['beds'] }],
    [resources.get, 'loft'],
    [calendar.isAvailable, booking],
    [calendar.freeSlots, { ...booking, durationMinutes: 60, stepMinutes: 30 }],
    [
      book.stays,
      {
        ...query,
        ...paging,
        within: { from: '2027-03-01', to: '2027-03-20' },
        nights: 2,
        total: { lt: 999 },
        facts: { member: true },
      },
    ],
    [book.budget, 1],
  ];
  for (const [call, ...given] of questions) await assertOnlyOwnErrors(call, given);
  assertAnswers(book);
  const writes = [
    [prices.upsert, [{ id: 'x', country: { in: ['DE'] }, since: '2027-03-01', amount: 1 }]],
    [resources.upsert, [{ id: 'x', beds: 1, open: { mon: ['09:00-10:00'] } }]],
    [resources.remove, ['x']],
    [shared.load, { resources: ['loft'], from: period.from, to: period.to }],
    [shared.isAvailable, booking],
    ...[calendar, shared].flatMap(({ reserve, move, cancel }) => [
      [reserve, { id: 'x', ...booking, guest: 'a' }],
      [move, 'r1', { ...booking, resource: 'villa' }],
      [cancel, 'x'],
    ]),
  ];
  for (const [call, ...given] of writes) await assertOnlyOwnErrors(call, given);
});

test('junk in any option or cell of a build gives no error but a RatebookError', async () => {
  const options = {
    timeZone: 'UTC',
    prices: {
      source: [{ id: 'p', home: 'a', tag: ['x'], since: '2027-03-01', rank: 1, amount: 1 }],
      conditions: ['home', { name: 'tag', rules: true }, { name: 'date', from: 'since' }],
      priority: 'rank',
    },
    resources: { source: [{ id: 'a', beds: 1, open: 'mon 09:00-10:00' }], fields: { beds: 'integer' } },
    calendar: {
      from: '2027-03-01',
      to: '2027-03-03',
      reservations: { source: [{ id: 'r', resource: 'a', from: '2027-03-01', to: '2027-03-02', seats: 1 }] },
      days: { source: [{ resource: 'a', date: '2027-03-01', available: true }] },
      ical: [{ resource: 'a', source: 'BEGIN:VCALENDAR\nEND:VCALENDAR\n' }],
      rules: {
        capacity: { field: 'beds' },
        checkInDays: ['mon'],
        hours: { mon: ['09:00-10:00'] },
        minNights: 1,
      },
    },
    stays: { resource: 'home', date: 'date' },
  };
  await assertOnlyOwnErrors(async (given) => (await openBuilt(given)).info, [options]);
  await assert.rejects(build(), { code: 'INVALID_INPUT' });
});
