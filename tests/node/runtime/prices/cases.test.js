import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, openBuilt, priceBook } from '../../support/books.js';

const byGroup = [
  { id: 'general', sku: 'tea', group: null, amount: '10.00' },
  { id: 'members', sku: 'tea', group: 'member', amount: '8.00' },
  { id: 'staff', sku: 'tea', group: 'staff', amount: '7.00' },
  { id: 'members-only', sku: 'wine', group: 'member', amount: '20.00' },
];

const idOf = (result) => result.price?.id ?? result.status;

test('leaving the group out is incomplete, and null gives the general price', async () => {
  const { prices } = await priceBook(byGroup);
  const { status, count, missing } = prices.find({ sku: 'tea' });
  assert.deepEqual({ status, count, missing }, { status: 'incomplete', count: 3, missing: ['group'] });
  assert.deepEqual(prices.find({ sku: 'tea', group: null }), {
    status: 'found',
    price: byGroup[0],
    assumed: [],
  });
  assert.equal(idOf(prices.find({ sku: 'tea' }, { complete: true })), 'general');
  assert.equal(idOf(prices.find({ sku: 'tea', group: 'member' })), 'members');
});

test('a members-only price is never quoted to someone with no group', async () => {
  const { prices } = await priceBook(byGroup);
  for (const group of [null, [], '', 'guest'])
    assert.equal(idOf(prices.find({ sku: 'wine', group })), 'none');
  assert.deepEqual(prices.find({ sku: 'wine' }).assumed, ['group']);
  const error = assertFails(
    () => prices.quote([{ facts: { sku: 'tea' } }, { facts: { sku: 'wine' } }]),
    'NO_PRICE',
  );
  assert.match(error.message, /line 2/i);
});

test('a customer in two groups gets the cheaper price when prefer ends in lowest', async () => {
  const facts = { sku: 'tea', group: ['member', 'staff'] };
  assert.equal(idOf((await priceBook(byGroup)).prices.find(facts)), 'ambiguous');
  assert.equal(
    idOf((await priceBook(byGroup, { prefer: ['specific', 'lowest'] })).prices.find(facts)),
    'staff',
  );
});

test('a fact that appears in no row still matches any, ne, notIn and range cells', async () => {
  const cells = {
    any: '*',
    ne: '!12',
    notIn: '!12|24',
    between: '12..24',
    above: '>12',
    equal: '12',
    among: '12|24',
  };
  const rows = Object.entries(cells).map(([id, term]) => ({ id, term, amount: 1 }));
  const { prices } = await priceBook(rows, { conditions: [{ name: 'term', rules: true }] });
  const fitting = (term) => prices.list({ facts: { term } }).map(({ id }) => id);
  for (const term of [18, 12.5]) assert.deepEqual(fitting(term), ['above', 'any', 'between', 'ne', 'notIn']);
  assert.deepEqual(fitting(-1), ['any', 'ne', 'notIn']);
  assert.deepEqual(fitting(null), ['any']);
  assertFails(() => prices.search({ orderBy: [{ field: 'term' }] }), 'INVALID_QUERY');
});

test('without rules: true, text is only text', async () => {
  const { prices } = await priceBook([{ id: 'both', country: 'DE|AT', amount: 1 }]);
  assert.deepEqual(
    ['DE', 'DE|AT'].map((country) => idOf(prices.find({ country }))),
    ['none', 'both'],
  );
});

test('a bare date in a through column covers its whole local day', async () => {
  const rows = [{ id: 'sale', start: '2027-03-01', end: '2027-03-28', amount: 1 }];
  const conditions = [{ name: 'at', from: 'start', through: 'end' }];
  const moments = ['2027-02-28T23:59:59.999', '2027-03-01', '2027-03-28T23:59:59.999', '2027-03-28T22:00Z'];
  for (const type of ['date', 'datetime']) {
    const prices = { source: rows, conditions, fields: { start: type, end: type } };
    const book = await openBuilt({ timeZone: 'Europe/Berlin', prices });
    assert.deepEqual(
      moments.map((at) => idOf(book.prices.find({ at }))),
      ['none', 'sale', 'sale', 'none'],
    );
  }
});

test('a "from" price counts only rows that can still win', async () => {
  const rows = [
    { plan: 'basic', term: 12, priority: 0, amount: '5.00' },
    { plan: 'basic', term: null, priority: 1, amount: '9.00' },
    { plan: 'pro', term: 24, priority: 0, amount: '20.00' },
  ];
  const { prices } = await priceBook(rows, { priority: 'priority' });
  assert.deepEqual(prices.options({ term: 12 }).plan, [
    { value: 'basic', count: 1, minAmount: '9.00' },
    { value: 'pro', count: 0, minAmount: null },
  ]);
});

test('a "from" price can be had: a base price that its season always beats sets none', async () => {
  const rate = (room, board, amount, from = null, to = null) => ({ room, board, from, to, amount });
  const rows = [
    rate('double', 'none', '80.00'),
    rate('double', 'half', '110.00'),
    rate('double', 'none', '120.00', '2027-07-01', '2027-09-01'),
    rate('double', 'half', '150.00', '2027-07-01', '2027-09-01'),
  ];
  const conditions = ['room', 'board', { name: 'date', from: 'from', to: 'to' }];
  const { prices } = await priceBook(rows, { conditions });
  const from = (facts, field) => prices.options(facts)[field].map(({ minAmount }) => minAmount);
  assert.deepEqual(from({ date: '2027-07-10' }, 'room'), ['120.00']);
  assert.deepEqual(from({ date: '2027-06-10' }, 'room'), ['80.00']);
  assert.deepEqual(from({}, 'room'), ['80.00']);
  assert.deepEqual(from({}, 'date'), ['120.00']);
  prices.upsert([{ id: 'bed', ...rate('double', 'bed', '95.00') }]);
  assert.deepEqual(from({ date: '2027-07-10' }, 'room'), ['95.00']);
});

test('a "from" price is not set by a row that several rules cover together, or that has no days', async () => {
  const rows = [
    { id: 'both', plan: 'dsl', country: 'DE|AT', from: null, to: null, priority: 0, amount: 10 },
    { id: 'de', plan: 'dsl', country: 'DE|CH', from: null, to: null, priority: 1, amount: 20 },
    { id: 'at', plan: 'dsl', country: 'AT', from: null, to: null, priority: 1, amount: 30 },
    { id: 'void', plan: 'dsl', country: 'FR', from: 5, to: 5, priority: 2, amount: 1 },
  ];
  const conditions = ['plan', { name: 'country', rules: true }, { name: 'day', from: 'from', to: 'to' }];
  const { prices } = await priceBook(rows, { conditions, priority: 'priority' });
  assert.equal(prices.options().plan[0].minAmount, '20');
  prices.remove(['at']);
  assert.equal(prices.options().plan[0].minAmount, '10');
});

test('a "from" price is found behind thousands of cheaper rows that always lose', async () => {
  const rows = Array.from({ length: 3000 }, (_, size) => [
    { plan: 'dsl', size, priority: 0, amount: size % 7 },
    { plan: 'dsl', size, priority: 1, amount: 9000 - size },
  ]).flat();
  const { prices } = await priceBook(rows, { priority: 'priority' });
  assert.deepEqual(prices.options().plan, [{ value: 'dsl', count: 6000, minAmount: '6001' }]);
});

test('amounts in different currencies are never compared or added', async () => {
  const rows = ['EUR', 'JPY'].map((currency) => ({ id: currency, sku: 'tea', currency, amount: 5 }));
  const { prices } = await priceBook(rows, { prefer: ['lowest'] });
  assertFails(() => prices.find({ sku: 'tea', currency: ['EUR', 'JPY'] }), 'INVALID_QUERY');
  assertFails(
    () => prices.quote(rows.map(({ sku, currency }) => ({ facts: { sku, currency } }))),
    'INVALID_QUERY',
  );
  assert.deepEqual(prices.options().sku, [{ value: 'tea', count: 2, minAmount: null }]);
  prices.remove(['JPY']);
  assert.deepEqual(prices.find({ sku: 'tea' }, { complete: true }).assumed, []);
});

test('red and blue OR within colour and AND with size, and a facet ignores its own filter', async () => {
  const shirts = [
    ['red', 'S', 0],
    ['red', 'M', null],
    ['blue', 'M', 0],
    ['green', 'M', 3],
    ['green', 'M', 3],
    ['black', 'L', null],
  ];
  const { prices } = await priceBook(
    shirts.map(([colour, size, stock]) => ({ colour, size, stock, amount: 1 })),
  );
  const where = { colour: { in: ['red', 'blue'] }, size: 'M' };
  const counts = (facet) => facet.map(({ value, count }) => `${value}: ${count}`);
  const { colour, size, stock } = prices.facets({ where });
  assert.equal(prices.count({ where }), 2);
  assert.deepEqual(counts(colour), ['black: 0', 'blue: 1', 'green: 2', 'red: 1']);
  assert.deepEqual(counts(size), ['L: 0', 'M: 2', 'S: 1']);
  assert.deepEqual(counts(stock), ['0: 1', '3: 0', 'null: 1']);
});

test('a misspelt fact suggests the right one', async () => {
  const { prices } = await priceBook(byGroup);
  const facts = { gruop: 'member' };
  const reads = [
    ...['find', 'explain', 'options'].map((method) => () => prices[method](facts)),
    () => prices.findMany([{ sku: 'tea' }, facts]),
    () => prices.quote([{ facts }]),
    () => prices.search({ facts }),
  ];
  for (const read of reads) assertFails(read, 'UNKNOWN_FIELD', { suggestion: 'group' });
});

test('the first and last days that can be written survive a replay in any zone', async () => {
  const ends = [
    ['America/New_York', '+010000-01-01T04:59:59.999Z', 'last'],
    ['Etc/GMT-9', '-000001-12-31T15:00:00.000Z', 'first'],
  ];
  for (const [timeZone, instant, field] of ends) {
    const prices = {
      source: [{ id: 'a', first: '2027-01-01 10:00', last: null, amount: 1 }],
      conditions: [{ name: 'at', from: 'first', through: 'last' }],
    };
    const [book, other] = [await openBuilt({ timeZone, prices }), await openBuilt({ timeZone, prices })];
    book.prices.upsert([{ id: 'a', first: '0000-01-01', last: '9999-12-31', amount: 2 }]);
    other.apply(book.changes());
    assert.equal(other.prices.find({ at: instant }).price[field], instant);
  }
});

test('a row with no currency does not let one currency outrank another', async () => {
  const rows = [
    { sku: 'tea', currency: 'EUR', amount: 5 },
    { sku: 'tea', currency: null, amount: 6 },
    { sku: 'tea', currency: 'USD', amount: 7 },
  ];
  for (const source of [rows, rows.toReversed(), [rows[1], rows[2], rows[0]]]) {
    const { prices } = await priceBook(source, { conditions: ['sku'], prefer: ['lowest'] });
    assertFails(() => prices.find({ sku: 'tea' }), 'INVALID_QUERY');
  }
});

test('options are fresh objects, and follow each version of the table', async () => {
  const book = await priceBook([{ id: 'a', low: 1, amount: 5 }], {
    conditions: [{ name: 'n', from: 'low' }],
  });
  const before = [{ value: { gte: 1 }, count: 1, minAmount: '5' }];
  book.prices.options().n[0].value.gte = 99;
  assert.deepEqual(book.prices.options().n, before);
  const pinned = book.pin();
  book.prices.upsert([{ id: 'a', low: 2, amount: 6 }]);
  for (let turn = 0; turn < 2; turn++) {
    assert.deepEqual(book.prices.options().n, [{ value: { gte: 2 }, count: 1, minAmount: '6' }]);
    assert.deepEqual(pinned.prices.options().n, before);
  }
});

test("the getters of a class count as a row's cells, as facts and as filters", async () => {
  class Member {
    sku = 'tea';
    get group() {
      return 'member';
    }
  }
  class Price extends Member {
    id = 'members';
    amount = '6.00';
    describe() {
      return this.id;
    }
  }
  const { prices } = await priceBook(byGroup);
  prices.upsert([new Price()]);
  assert.deepEqual(prices.get('members'), { ...byGroup[1], amount: '6.00' });
  assert.equal(idOf(prices.find(new Member(), { complete: true })), 'members');
  const defaults = Object.defineProperty({ sku: 'tea' }, 'group', { get: () => 'member' });
  assert.equal(idOf(prices.find(Object.create(defaults), { complete: true })), 'members');
  assert.equal(prices.quote([{ facts: new Member() }]).total, '6.00');
  assert.equal(prices.count({ where: new Member() }), 1);
  assert.throws(() => prices.find(new Map()), { code: 'INVALID_QUERY', message: /instance of Map/ });
});

test('a row with no currency does not rank euros against dollars, in any order of the rows', async () => {
  const rows = [
    { currency: 'USD', amount: 3 },
    { currency: null, amount: 6 },
    { currency: 'EUR', amount: 16 },
    { currency: 'EUR', amount: 31 },
  ];
  for (let turn = 0; turn < rows.length; turn++) {
    const turned = [...rows.slice(turn), ...rows.slice(0, turn)].map((row) => ({ sku: 'tea', ...row }));
    const { prices } = await priceBook(turned, { conditions: ['sku'], prefer: ['lowest'] });
    assertFails(() => prices.find({ sku: 'tea' }), 'INVALID_QUERY');
    assert.deepEqual(prices.options().sku, [{ value: 'tea', count: 3, minAmount: null }]);
  }
});
