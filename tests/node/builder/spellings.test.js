import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, places, refusal, typesOf } from '../support/building.js';
import { workbook } from '../support/workbook.js';

const file = (name, cells) => csv([`id,${name}`, ...cells.map((cell, at) => `${at + 1},"${cell}"`)]);
const prices = (...cells) => ({ prices: { source: file('amount', cells) } });
const resources = (cells, type) => ({ resources: { source: file('x', cells), fields: type && { x: type } } });

async function amountsOf(options) {
  const { book } = await built({ ...options, strict: true });
  return book.prices.list().map(({ amount }) => amount);
}

async function columnOf(cells, type) {
  const { book, warnings } = await built(resources(cells, type));
  return { type: typesOf(book, 'resources').x, values: book.resources.list().map(({ x }) => x), warnings };
}

describe('a currency in words', () => {
  test('is read in an amount', async () => {
    const rupees = {
      'Rs. 120': '120',
      'Rs.50': '50',
      'Rs 1,250': '1250',
      'RS. 1,20,000/-': '120000',
      'Re. 1': '1',
      '75 rs': '75',
      '90/-': '90',
      '-Rs. 5': '-5',
    };
    assert.deepEqual(await amountsOf(prices(...Object.keys(rupees))), Object.values(rupees));
    const others = {
      '₹ 1,250/-': '1250',
      'RM12.50': '12.50',
      'R 1 250,50': '1250.50',
      'Rp 1.500.000': '1500000',
      'KSh 1,200/=': '1200',
      'S/. 9.90': '9.90',
      '450 руб.': '450',
      '980円': '980',
      'PKR 300': '300',
    };
    for (const [cell, amount] of Object.entries(others))
      assert.deepEqual(await amountsOf(prices(cell)), [amount], cell);
  });

  test('is a fault where it is in doubt', async () => {
    for (const [cells, message] of [
      [['5', 'Rp 15.000'], /could be 15.000 or 15000/],
      [['Rs. 5', 'RM 5'], /another currency sign/],
      ...['R12', 'Rs. $5', 'Rs. 5 Rs.', '1Rs2', 'Rs.', 'Rest 5', 'Rs. 5%'].map((cell) => [
        ['5', cell],
        /is not a number/,
      ]),
    ]) {
      const error = await refusal(prices(...cells));
      assert.deepEqual(places(error), ['3:amount']);
      assert.match(error.message, message);
    }
  });

  test('does not keep a number from being rounded', async () => {
    for (const [cell, amount] of [
      ['Rs. 10.5555/-', '10.56'],
      ['Rs.125', '125'],
      ['S/.125', '125'],
    ])
      assert.deepEqual(await amountsOf({ prices: { source: csv(['amount', cell], { round: 2 }) } }), [
        amount,
      ]);
  });

  test('is no rate of a tax', async () => {
    const adjustments = [{ name: 'gst', kind: 'tax', source: file('amount', ['Rs. 18']) }];
    assert.match((await refusal({ ...prices('5'), adjustments })).message, /is money/);
  });
});

describe('a percentage among the amounts of prices', () => {
  test('is the number that a workbook stores for it', async () => {
    const rates = [0.19, 0.075, 0, 1.1];
    const source = workbook({
      S: [['id', 'amount'], ...rates.map((value, at) => [at + 1, { value, format: '0.0%' }])],
    });
    const expected = ['0.190', '0.075', '0.000', '1.100'];
    assert.deepEqual(await amountsOf({ prices: { source } }), expected);
    assert.deepEqual(await amountsOf(prices('19%', '7,5 %', '0', '%110')), expected);
  });

  test('is a fault beside a number with no sign, or with a mark that is in doubt', async () => {
    assert.match(
      (await refusal(prices('7', '19%'))).message,
      /"19%" is a percentage, but "7" in its column is not/,
    );
    assert.match((await refusal(prices('7,250%'))).message, /could be 7250 or 7.250/);
  });
});

test('these spellings are numbers in a declared column, and text in any other', async () => {
  for (const [cells, type, values] of [
    [['19%', '-7%'], 'decimal', ['0.19', '-0.07']],
    [['Rs. 120', 'Rs. 80'], 'integer', [120, 80]],
  ]) {
    assert.deepEqual(await columnOf(cells, type), { type, values, warnings: [] });
    assert.deepEqual(await columnOf(cells), { type: 'string', values: cells, warnings: [] });
  }
  assert.match((await refusal(resources(['100%'], 'integer'))).message, /is not a number/);
  const conditions = [{ name: 'room', from: 'room' }];
  const { book } = await built({ prices: { source: csv(['room,amount', 'RM 12,5']), conditions } });
  assert.equal(typesOf(book, 'prices').room, 'string');
});

describe('too many decimals', () => {
  test('are rounded away in a column that decides no price', async () => {
    for (const [cells, values] of [
      [
        ['0.33333333333333', '2'],
        ['0.333333333333', '2.000000000000'],
      ],
      [
        ['-0.6666666666666666', '1.5E-3'],
        ['-0.666666666667', '0.001500000000'],
      ],
      [
        ['0.123456789012', '99999999.5'],
        ['0.1234567890', '99999999.5000000000'],
      ],
      [
        ['0.123456789012', '9000000'],
        ['0.123456789012', '9000000.000000000000'],
      ],
    ])
      assert.deepEqual(await columnOf(cells), { type: 'decimal', values, warnings: [] });
    const source = [{ sku: 'a', margin: 1 / 3, amount: 5 }];
    const { book } = await built({ strict: true, prices: { source, conditions: ['sku'] } });
    assert.equal(book.prices.find({ sku: 'a' }).price.margin, '0.333333333333');
  });

  test('get a warning where that changes a number much, unless the column is declared', async () => {
    for (const cells of [
      ['1.2E-13', '1'],
      ['0.000000000001', '99999999.5'],
    ]) {
      assert.match(
        (await columnOf(cells)).warnings[0].message,
        /more digits than can be kept, and is read as 0\.0+;/,
      );
      assert.deepEqual((await columnOf(cells, 'decimal')).warnings, []);
    }
  });

  test('are faults in an amount or a condition', async () => {
    for (const [cells, line, message] of [
      [['0.1234567890123'], 2, /more than 12 decimals/],
      [['0.000000000001', '99999999.5'], 3, /too large/],
    ]) {
      const asCondition = csv(['x,amount', ...cells.map((cell) => `${cell},1`)]);
      for (const [options, column] of [
        [prices(...cells), 'amount'],
        [{ prices: { source: asCondition } }, 'x'],
      ]) {
        const error = await refusal(options);
        assert.deepEqual(places(error), [`${line}:${column}`]);
        assert.match(error.message, message);
      }
    }
  });
});
