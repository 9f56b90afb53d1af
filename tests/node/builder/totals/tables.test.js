import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build, publish, readTable } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import { csv, places, refusal, typesOf } from '../../support/building.js';
import { workFolder } from '../../support/command.js';
import { workbook } from '../../support/workbook.js';
import { homes, prices, quietly, shop, step, stepsOf, zones } from './shop.js';

const conditionsOf = (book, table) => book.info.tables[table].conditions.map(({ name }) => name);
const amountsOf = (book, table) => book.tables[table].list().map(({ amount }) => amount);
const sheet = (...rows) => readTable(workbook({ Sheet: rows }), { name: 'test.xlsx' });
const delivery = step('delivery', 'charge', [{ zone: 'home', amount: '4' }], { per: 'order' });

describe('columns', () => {
  test('default conditions leave out flat and what a lookup gives', async () => {
    const fee = step('fee', 'charge', [{ Zone: 'home', setup: '2.5', amount: '1' }], { flat: 'Setup' });
    const book = await quietly({
      ...shop(fee),
      lookups: [{ ...zones, source: [{ country: 'GB', Zone: 'home' }] }],
    });
    assert.deepEqual([conditionsOf(book, 'zones'), conditionsOf(book, 'fee')], [['country'], ['Zone']]);
    assert.equal(stepsOf(book, { product: 'mug', country: 'GB' }).fee, '3.50');
  });

  test('a lookup gives what its conditions leave, but for its id and priority, and needs no amount', async () => {
    const source = [{ id: 'z', country: 'GB', rank: 1, zone: 'home', value: 'Britain' }];
    const book = await quietly({
      ...shop(delivery),
      lookups: [{ name: 'zones', source, conditions: ['country'], priority: 'rank' }],
    });
    const { gives, amount } = book.info.tables.zones;
    assert.deepEqual([gives, amount], [['zone', 'value'], null]);
  });

  test('a table may have no conditions, and no rows', async () => {
    const later = step('later', 'discount', [], {
      conditions: ['code'],
      flat: 'extra',
      currency: 'currency',
    });
    const book = await quietly(shop(step('fee', 'charge'), later));
    assert.deepEqual(stepsOf(book, { product: 'mug' }), { base: '10.00', fee: '1.00' });
    book.tables.later.upsert([{ id: 'x', code: 'A', amount: '10%', extra: '0.25' }]);
    assert.equal(stepsOf(book, { product: 'mug', code: 'A' }).later, '-1.35');
  });

  test('a currency is a column before it is a code, unless that column is the amount', async () => {
    const currencyOf = async (row, options) => {
      const book = await quietly({ prices: { source: [row], conditions: [], ...options } });
      return book.total({ lines: [{}] }).currency;
    };
    assert.equal(await currencyOf({ amount: 1 }, { currency: 'JPY' }), 'JPY');
    assert.equal(await currencyOf({ money: 'CHF', amount: 1 }, { currency: 'money' }), 'CHF');
    assert.equal(await currencyOf({ EUR: 1, USD: 2 }, { amount: 'USD', currency: 'USD' }), 'USD');
  });

  test('a blank, * and Inf are no upper limit', async () => {
    for (const open of ['', '*', 'Inf']) {
      const source = csv(['max_kg,amount', `${open},9`, '0.5,3', '2,5']);
      const book = await quietly({ prices: { source, conditions: [{ name: 'kg', upTo: 'max_kg' }] } });
      assert.deepEqual(
        ['0.5', '0.51', 2, 1000].map((kg) => book.prices.find({ kg }).price.amount),
        ['3', '5', '5', '9'],
      );
    }
  });

  test('a fact that a lookup gives as a number serves a condition of text', async () => {
    const lookups = [{ ...zones, source: [{ country: 'GB', zone: 1 }] }];
    const fees = step('fee', 'charge', csv(['zone,amount', '1,4', 'EU,8']));
    assert.equal(
      stepsOf(await quietly({ ...shop(fees), lookups }), { product: 'mug', country: 'GB' }).fee,
      '4.00',
    );
  });
});

describe('percentages', () => {
  test('mix with sums in one column, however they are written', async () => {
    const sources = [
      csv(['code,amount', 'a,12.5%', 'b,$5.00', 'c,7 %']),
      csv(['code;amount', 'a;12,5\u00a0%', 'b;5,00 €', 'c;%7']),
      sheet(
        ['code', 'amount'],
        ['a', { value: 0.125, format: 10 }],
        ['b', 5],
        ['c', { value: '7.0000000000000007E-2', format: '0%' }],
      ),
      sheet(
        ['code', 'amount'],
        ['a', { value: 12.5, format: '0.0"%"' }],
        ['b', { value: 5, format: '0_%' }],
        ['c', '7%'],
      ),
    ];
    for (const source of sources) {
      const book = await quietly(shop(step('sale', 'discount', source)));
      assert.deepEqual(
        [...'abc'].map((code) => stepsOf(book, { product: 'book', code }).sale),
        ['-2.50', '-5.00', '-1.40'],
      );
    }
  });

  test('one number is a sum in one cell and a percentage in another', async () => {
    const source = sheet(['code', 'amount'], ['a', { value: 0.5, format: 9 }], ['b', 0.5], ['c', 50]);
    assert.deepEqual(amountsOf(await quietly(shop(step('sale', 'discount', source))), 'sale'), [
      '50.0%',
      '0.5',
      '50.0',
    ]);
  });

  test('a tax is the same with and without its sign', async () => {
    const taxed = (cell) => build(shop(step('vat', 'tax', sheet(['country', 'rate'], ['DE', cell]))));
    const [plain, ...others] = await Promise.all([19, '19', '19%', { value: 0.19, format: 9 }].map(taxed));
    for (const other of others) assert.deepEqual(other, plain);
  });

  test('a workbook keeps its stored numbers in every other column and table', async () => {
    const share = { value: 0.125, format: 10 };
    const source = sheet(['id', 'share', 'amount'], [share, share, share]);
    const book = await quietly({ prices: { source }, adjustments: [step('fee', 'charge', source)] });
    assert.deepEqual(book.prices.list(), [{ id: '0.125', share: '0.125', amount: '0.125' }]);
    assert.deepEqual(book.tables.fee.list(), [{ id: '0.125', share: '0.125', amount: '12.5%' }]);
  });

  test('are faults among sums in prices, and in flat amounts, as money is in a tax', async () => {
    const flat = sheet(['amount', 'setup'], [1, { value: 0.1, format: 9 }], [2, '5%']);
    for (const [options, faults] of [
      [{ prices: { source: csv(['size,amount', 'S,5%', 'M,5']) } }, ['2:amount']],
      [shop(step('fee', 'charge', flat, { flat: 'setup' })), ['2:setup', '3:setup']],
      [
        shop(step('vat', 'tax', csv(['state,rate', 'NY,4', 'NJ,$5', 'PA,$5%', 'OH,%']))),
        ['3:rate', '4:rate', '5:rate'],
      ],
    ])
      assert.deepEqual(places(await refusal(options)), faults);
  });
});

describe('stays', () => {
  const stay = { resource: '1', from: '2027-07-02', to: '2027-07-05' };
  const byDay = (weekday, nights) => [
    step('weekend', 'charge', [{ [weekday]: 'sat', amount: '30' }], { per: 'unit' }),
    step('linen', 'charge', [{ amount: '2' }], { times: { fact: nights } }),
  ];

  test('fills in a weekday and nights that only adjustments read', async () => {
    for (const options of [
      homes(byDay('weekday', 'nights')),
      homes(byDay('day', 'length'), { weekday: 'day', nights: 'length' }),
    ])
      assert.equal((await quietly(options)).total({ stay }).total, '336.00');
  });

  test('leaves a weekday that a lookup gives to that lookup', async () => {
    const lookups = [{ name: 'days', source: [{ date: null, weekday: 'holiday' }], gives: ['weekday'] }];
    const book = await quietly({
      ...homes([step('fee', 'charge', [{ weekday: 'holiday', amount: 5 }])]),
      lookups,
    });
    assert.equal(book.total({ stay }).total, '305.00');
  });

  test('types its conditions in every table', async () => {
    const book = await quietly(
      homes([step('cleaning', 'charge', csv(['home,date,nights,amount', '1,,,40', '2,,,50']))]),
    );
    const { home, date, nights } = typesOf(book, 'cleaning');
    assert.deepEqual([home, date, nights], ['string', 'date', 'integer']);
    assert.equal(book.total({ stay }).total, '340.00');
  });
});

test('progress names each table', async () => {
  const indexed = [];
  const onProgress = ({ phase, table }) => phase === 'index' && indexed.push(table);
  await build({ ...shop(delivery), lookups: [zones], onProgress });
  assert.deepEqual(indexed, ['prices', 'zones', 'delivery']);
});

test('empty lists and options that are undefined change no byte', async () => {
  const unset = { prices: { ...prices, per: undefined, match: undefined }, lookups: [], adjustments: [] };
  assert.deepEqual(await build(unset), await build({ prices }));
});

test('every book of a shelf has the lookups and adjustments', async () => {
  const { folder } = workFolder({});
  await publish({ ...shop(delivery), lookups: [zones], split: 'product' }, folder);
  const book = await (await openShelf(folder)).open({ only: ['mug'] });
  assert.deepEqual(stepsOf(book, { product: 'mug', country: 'GB' }), { base: '10.00', delivery: '4.00' });
});
