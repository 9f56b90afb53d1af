import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, nodesOf, openBuilt, priceBook } from '../../support/books.js';
import { built } from '../../support/building.js';

/** Whether a quote refuses to add two rows that differ in these columns. */
async function keepsApart(one, other, options) {
  const rows = [
    { item: 'tea', ...one, net: 300 },
    { item: 'mug', ...other, net: 9 },
  ];
  const { prices } = await priceBook(rows, { conditions: ['item'], amount: 'net', ...options });
  try {
    assert.equal(prices.quote([{ facts: { item: 'tea' } }, { facts: { item: 'mug' } }]).total, '309');
    return false;
  } catch (error) {
    assert.match(error.message, /currencies/);
    return true;
  }
}

test('the currency column is known by its usual names', async () => {
  const names = [
    'CURRENCY',
    'currency_code',
    'CurrencyCode',
    'Currency Code',
    'currencyIsoCode',
    'iso_currency_code',
  ];
  for (const name of [
    ...names,
    'priceCurrency',
    'net_currency',
    'CCY',
    'Währung',
    'WÄHRUNG',
    'Code devise',
    'moneda',
    'Cur.',
    'Whg',
    'billing_currency',
    'unit_price_currency',
    'currency_symbol',
    'price/currency',
  ])
    assert.equal(await keepsApart({ [name]: 'JPY' }, { [name]: 'GBP' }), true, name);
  assert.equal(await keepsApart({ currency_id: 392 }, { currency_id: 826 }), true);
});

test('a column that only mentions a currency is not the currency', async () => {
  for (const name of ['base_currency', 'cost_currency', 'currency_pair', 'concurrency', 'current'])
    assert.equal(await keepsApart({ [name]: 'JPY' }, { [name]: 'GBP' }), false, name);
  assert.equal(await keepsApart({ Valuta: '2028-01-03' }, { Valuta: '2028-01-04' }), false);
  assert.equal(await keepsApart({ ccy: 'JPY', currency: 'GBP' }, { ccy: 'USD', currency: 'GBP' }), false);
});

test('a code tells currencies apart where their names and symbols do not', async () => {
  for (const shared of [{ currency_symbol: '$' }, { currency_name: 'dollar' }, { billing_currency: 'USD' }])
    assert.equal(
      await keepsApart({ ...shared, currency_code: 'NZD' }, { ...shared, currency_code: 'USD' }),
      true,
    );
});

const nordic = [
  { id: 'local', hut: 'fjell', since: '2028-01-01', money: 'NOK', amount: 800 },
  { id: 'both', hut: 'fjell', since: '2028-01-01', money: 'SEK|NOK', amount: 750 },
  { id: 'west', hut: 'vest', since: '2028-01-01', money: 'DKK|SEK', amount: 500 },
];

const nordicBook = (name) =>
  openBuilt({
    resources: { source: [{ id: 'fjell' }] },
    calendar: { from: '2028-01-01', to: '2028-02-01' },
    prices: {
      source: nordic.map(({ money, ...row }) => ({ ...row, currency: money })),
      conditions: ['hut', { name: 'date', from: 'since' }, { name, field: 'currency', rules: true }],
      prefer: ['lowest'],
    },
    stays: { resource: 'hut', date: 'date' },
  });

test('rows whose rules admit the asked currency are compared and added in it', async () => {
  for (const name of ['currency', 'paid in']) {
    const book = await nordicBook(name);
    const { prices } = book;
    const facts = { hut: 'fjell', date: '2028-01-10', [name]: 'NOK' };
    assert.equal(prices.find(facts).price.id, 'both');
    assert.equal(prices.quote([{ facts, quantity: 2 }]).total, '1500');
    assert.equal(prices.options(facts).hut[0].minAmount, '750');
    assert.deepEqual(
      prices.options({})[name].map(({ minAmount }) => minAmount),
      ['500', '750', '500'],
    );
    const stays = book.stays({ from: '2028-01-10', to: '2028-01-13', facts: { [name]: 'NOK' } });
    assert.equal(nodesOf(stays)[0].total, '2250');
    assertFails(() => prices.find({ ...facts, [name]: undefined }), 'INVALID_QUERY');

    prices.upsert([{ ...prices.get('local'), amount: 750 }]);
    assert.deepEqual(prices.check().ties[0].ids, ['both', 'local']);
  }
});

test('lines are added only in a currency that all their facts and rows allow', async () => {
  const { prices } = await nordicBook('currency');
  prices.remove(['local']);
  const totalIn = (currency) =>
    prices.quote(['fjell', 'vest'].map((hut) => ({ facts: { hut, date: '2028-01-10', currency } }))).total;
  assert.equal(totalIn(['SEK', 'NOK']), '1250');
  assert.match(assertFails(() => totalIn(['DKK', 'NOK']), 'INVALID_QUERY').message, /"NOK" and "DKK"/);
});

test('the build does not ask for a fact of the currency that stays can do without', async () => {
  const { warnings } = await built({
    resources: { source: [{ id: 'fjell' }] },
    calendar: { from: '2028-01-01', to: '2028-02-01' },
    prices: { source: [{ hut: 'fjell', date: '2028-01-05', currency_code: 'NOK', amount: 800 }] },
    stays: { resource: 'hut', date: 'date' },
  });
  assert.deepEqual(warnings, []);
});
