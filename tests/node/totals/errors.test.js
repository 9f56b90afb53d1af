// An order that has no total says why, and no step is skipped in silence.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, openBuilt } from '../support/books.js';
import { line, rows, step } from './support.js';

const shop = (adjustments, options) =>
  openBuilt({
    prices: {
      source: rows('sku,class,amount; pen,full,10; map,low,20; gem,rare,30'),
      conditions: ['sku'],
      currency: 'EUR',
    },
    adjustments,
    ...options,
  });
const linesOf = (...skus) => skus.map((sku) => line({ sku }));
const pen = linesOf('pen');

test('a missing row names its table and line', async () => {
  const book = await shop(
    [
      step('charge', 'post', 'zone,amount; near,5', { per: 'order', required: true }),
      step('tax', 'vat', 'class,amount; full,19; low,7'),
    ],
    {
      lookups: [
        {
          name: 'zones',
          source: rows('country,zone; DE,near; NZ,far'),
          conditions: ['country'],
          gives: ['zone'],
        },
      ],
    },
  );
  const assertMissing = (country, skus, table, number) => {
    const total = () => book.total({ facts: { country }, lines: linesOf(...skus) });
    assert.equal(assertFails(total, 'NO_PRICE', { table, message: new RegExp(table) }).line, number);
  };
  assertMissing('DE', ['pen', 'ink'], 'prices', 2);
  assertMissing('DE', ['pen', 'map', 'gem'], 'vat', 3);
  assertMissing('NZ', ['pen'], 'post', undefined);
  assertMissing('FR', ['pen'], 'zones', undefined);
});

test('a tie is an error even in a step that is not required', async () => {
  const book = await shop([step('discount', 'offer', 'group,amount; club,1; staff,2')]);
  const lines = [...pen, line({ sku: 'map', group: ['club', 'staff'] })];
  assertFails(() => book.total({ lines }), 'NO_PRICE', { table: 'offer', line: 2 });
});

test('currencies are never mixed, between steps or lines', async () => {
  const message = /EUR.*USD|USD.*EUR/;
  for (const fee of [
    step('charge', 'fee', 'amount; 1', { currency: 'USD' }),
    step('charge', 'fee', 'currency,amount; USD,1'),
    step('charge', 'fee', 'paid_in,amount; USD,1', { currency: 'paid_in', conditions: [] }),
    step('discount', 'fee', 'currency,amount; EUR,9; USD,1', { match: 'largest', conditions: [] }),
  ]) {
    const book = await shop([fee]);
    assertFails(() => book.total({ lines: pen }), 'INVALID_QUERY', { message });
  }
  const book = await openBuilt({
    prices: { source: rows('sku,currency,amount; pen,EUR,1; map,USD,2'), conditions: ['sku'] },
    adjustments: [
      step('charge', 'fee', 'currency,amount; EUR,10; USD|CAD,20', {
        conditions: [{ name: 'currency', rules: true }],
      }),
    ],
  });
  const { currency, total } = book.total({ lines: linesOf('map') });
  assert.deepEqual([currency, total], ['USD', '22.00']);
  assertFails(() => book.total({ lines: linesOf('pen', 'map') }), 'INVALID_QUERY', { message });
});

test('a table in another currency is refused, whatever rows it had before or has in a later version', async () => {
  const book = await shop([step('charge', 'fee', 'currency,amount; USD,5')]);
  const before = book.pin();
  book.tables.fee.upsert([{ id: 'any', currency: null, amount: 1 }]);
  assert.equal(book.total({ lines: pen }).total, '11.00');
  book.tables.fee.remove(['any']);
  for (const view of [before, book]) assertFails(() => view.total({ lines: pen }), 'INVALID_QUERY');
});

test('a quantity is a number that is not negative', async () => {
  const book = await shop([]);
  for (const quantity of [-1, '-0.001', 'two', Number.NaN, [1, 2], true])
    assertFails(() => book.total({ lines: [...pen, line({ sku: 'pen' }, quantity)] }), 'INVALID_QUERY', {
      message: /quantity/,
    });
});

test('a misspelt or mistyped fact is an error, in the order or in a line', async () => {
  const book = await shop([
    step('discount', 'trade', 'group,amount; trade,10%'),
    step('charge', 'heavy', 'over,amount; 2.5,4', { conditions: [{ name: 'weight', from: 'over' }] }),
    step('charge', 'late', 'since,amount; 2027-01-01,4', { conditions: [{ name: 'date', from: 'since' }] }),
    step('charge', 'gift', 'wrapped,amount; true,1'),
    step('charge', 'crowd', 'group,amount; club,1', { times: { fact: 'guests' } }),
  ]);
  const assertRefused = (facts, code, details) => {
    assertFails(() => book.total({ facts, lines: pen }), code, details);
    assertFails(() => book.total({ lines: [line({ sku: 'pen', ...facts })] }), code, details);
  };
  assertRefused({ Group: 'trade' }, 'UNKNOWN_FIELD', { suggestion: 'group' });
  assertRefused({ guest: 2 }, 'UNKNOWN_FIELD', { suggestion: 'guests' });
  assertRefused({ over: 3 }, 'UNKNOWN_FIELD');
  for (const facts of [
    { weight: 'heavy' },
    { weight: true },
    { date: 'soon' },
    { date: 5 },
    { wrapped: 'please' },
    { group: true },
    { group: {} },
    { guests: 'many' },
  ])
    assertRefused(facts, 'INVALID_QUERY', { message: new RegExp(Object.keys(facts)[0]) });
  for (const guests of [undefined, null, [1, 2]])
    assertRefused({ group: 'club', guests }, 'INVALID_QUERY', { message: /guests/ });
});

test('so is a misspelt or mistyped part of the order', async () => {
  const book = await shop([]);
  const orders = [
    undefined,
    {},
    pen,
    { line: pen },
    { lines: pen, fact: {} },
    { lines: [{ sku: 'pen' }] },
    { lines: [null] },
  ];
  for (const order of orders) assertFails(() => book.total(order), 'INVALID_QUERY');
  for (const options of [{ scale: -1 }, { scale: 13 }, { rounding: 'nearest' }, { round: 'up' }])
    assertFails(() => book.total({ lines: pen }, options), 'INVALID_QUERY');
  assertFails(
    () => book.total({ stay: { resource: 'a', from: '2027-01-01', to: '2027-01-02' } }),
    'INVALID_QUERY',
  );
});

test('a step per order refuses a fact that only lines have', async () => {
  const perOrder = (source) => shop([step('discount', 'offer', source, { per: 'order' })]);
  const byGroup = await perOrder('group,amount; trade,1');
  const lines = [line({ sku: 'pen', group: 'trade' })];
  assertFails(() => byGroup.total({ lines }), 'INVALID_QUERY', { message: /offer.*group|group.*offer/ });
  assert.equal(byGroup.total({ lines, facts: { group: null } }).total, '10.00');
  assert.equal(byGroup.total({ lines: pen, facts: { group: 'trade' } }).total, '9.00');
  assert.equal(byGroup.total({ lines: pen }).total, '10.00');

  const byClass = await perOrder('class,amount; full,1');
  assertFails(() => byClass.total({ lines: pen }), 'INVALID_QUERY', { message: /class/ });
});

test('a fact for times that an optional lookup does not give is one that the caller left out', async () => {
  const book = await shop([step('charge', 'crowd', 'amount; 1', { times: { fact: 'guests' } })], {
    lookups: [
      {
        name: 'parties',
        source: rows('party,guests; duo,2; open,'),
        conditions: ['party'],
        gives: ['guests'],
        required: false,
      },
    ],
  });
  const total = (party) => book.total({ facts: { party }, lines: pen }).total;
  assert.equal(total('duo'), '12.00');
  assertFails(() => total('open'), 'NO_PRICE', { table: 'crowd', line: 1 });
  assertFails(() => total('solo'), 'INVALID_QUERY', { message: /guests/ });
});

test('text that is no number cannot be held against bands', async () => {
  const book = await openBuilt({
    prices: { source: rows('sku,size,amount; a,12,1; b,large,1'), conditions: ['sku'] },
    adjustments: [
      step('charge', 'bulky', 'over,amount; 10,5', { conditions: [{ name: 'size', from: 'over' }] }),
    ],
  });
  assert.equal(book.total({ lines: linesOf('a') }).total, '6.00');
  assertFails(() => book.total({ lines: linesOf('b') }), 'INVALID_QUERY', { message: /size/ });
});

test('a total does not guess which condition is the quantity', async () => {
  const bookOf = (options) =>
    openBuilt({
      prices: {
        source: rows('min_qty,amount; ,5; 10,4'),
        conditions: [{ name: 'min_qty', from: 'min_qty' }],
        ...options,
      },
    });
  const lines = [{ quantity: 20 }];
  const silent = await bookOf();
  assert.equal(silent.prices.quote(lines).total, '80');
  assertFails(() => silent.total({ lines }), 'INVALID_QUERY', { message: /quantityCondition/ });
  assert.equal((await bookOf({ quantityCondition: 'min_qty' })).total({ lines }).total, '80.00');
});

test('a total draws a record for each line from a budget', async () => {
  const view = (await shop([step('tax', 'vat', 'amount; 19')])).budget(4);
  assert.equal(view.total({ lines: linesOf('pen', 'map', 'pen') }).total, '47.60');
  assertFails(() => view.total({ lines: linesOf('pen', 'map') }), 'LIMIT_EXCEEDED');
  assert.equal(view.tables.vat.get('1').amount, '19');
  assertFails(() => view.tables.vat.get('1'), 'LIMIT_EXCEEDED');
});

test('a fact that the quantity would replace is refused, and never ignored', async () => {
  const byWeight = {
    per: 'order',
    tiers: 'graduated',
    quantityCondition: 'kg',
    conditions: [{ name: 'kg', upTo: 'max' }],
  };
  const book = await shop([step('charge', 'freight', 'max,amount; 10,2; ,1', byWeight)]);
  for (const order of [{ facts: { kg: 25 }, lines: pen }, { lines: [line({ sku: 'pen', kg: 25 }, 2)] }])
    assertFails(() => book.total(order), 'INVALID_QUERY', { message: /"kg".*quantityCondition/ });
  assert.equal(book.total({ lines: [line({ sku: 'pen', kg: 25 }, 25)] }).total, '285.00');

  const source = rows('most,amount; 10,2; ,1');
  const metered = await openBuilt({
    prices: { source, quantityCondition: 'units', conditions: [{ name: 'units', upTo: 'most' }] },
  });
  assert.equal(metered.total({ facts: { units: 21 }, lines: [{}] }).total, '21.00');
});

test('a fee that fits but for a currency that nobody gave is refused, and never skipped', async () => {
  const book = await shop([step('charge', 'post', 'country,currency,amount; DE,EUR,5; US,USD,9')]);
  const to = (facts) => book.total({ facts, lines: pen }).total;
  assert.equal(to({ country: 'DE' }), '15.00');
  assert.equal(to({ country: 'FR' }), '10.00');
  assertFails(() => to({ country: 'US' }), 'INVALID_QUERY', { message: /"EUR" and "USD".*"post"/ });
  assert.equal(to({ country: 'US', currency: 'EUR' }), '10.00');
});

test('a tie that leaves no stay a total is an error, and not an empty page', async () => {
  const book = await openBuilt({
    prices: { source: rows('home,day,amount; a,2027-03-01,80') },
    resources: { source: rows('id; a') },
    calendar: { from: '2027-03-01', to: '2027-04-01' },
    stays: { resource: 'home', date: 'day' },
    adjustments: [step('charge', 'cleaning', 'home,amount; a,20; a,30')],
  });
  assertFails(() => book.stays({ from: '2027-03-01', to: '2027-03-02' }), 'NO_PRICE', {
    table: 'cleaning',
    message: /tie/,
  });
});
