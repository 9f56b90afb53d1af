import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { assertFails } from '../../support/books.js';
import { built, places, refusal } from '../../support/building.js';
import { workbook } from '../../support/workbook.js';
import { amounts, quietPrices, sheet, warningOf } from './sheets.js';

const condition = { name: 'size', field: 'band', bands: true };

/** A file with a row for each cell. The amounts count from 1, and `cents` follows each. */
const column = (cells, { cents = '', reader, ...options } = {}) =>
  sheet(['band\tamount', ...cells.map((cell, at) => `${cell}\t${at + 1}${cents}`)], [condition], options, {
    delimiter: '\t',
    ...reader,
  });

/** The cells as they come back, with decimals as numbers. */
async function readAs(cells, options) {
  const { book } = await built(column(cells, options));
  const bands = book.prices.list({ orderBy: [{ field: 'amount' }] }).map(({ band }) => band);
  return JSON.parse(JSON.stringify(bands).replace(/"(-?[\d.]+)"/g, '$1'));
}

const spellings = [
  [
    { gte: 10, lte: 49 },
    '10-49',
    '10 – 49',
    '10—49',
    '10 to 49',
    '10..49',
    '10...49',
    '10~49',
    'from 10 to 49',
  ],
  [
    { gte: 10, lte: 49 },
    'between 10 and 49',
    '10 up to 49',
    '010-049',
    '10 bis 49',
    'de 10 à 49',
    '１０～４９',
  ],
  [{ gte: 10, lte: 49 }, '10kg-49kg', '10 - 49 Kgs.', '$10-$49', '10€ - 49€', 'EUR 10 - EUR 49', '10%-49%'],
  [
    { gte: 10, lte: 49 },
    '10 min-49 min',
    '10-49 business days',
    '10-49 m2',
    '10"-49"',
    '10 tonnes to 49 tonnes',
  ],
  [
    { gte: 50 },
    '50+',
    '50 +',
    '≥50',
    '>= 50',
    '50 or more',
    '50 and over',
    '50 & above',
    '50kg+',
    '50+ DAYS',
  ],
  [
    { gte: 50 },
    'from 50',
    'min. 50',
    'at least 50',
    '50-',
    '50-∞',
    '50 plus',
    'ab 50',
    '50 und mehr',
    '50 onwards',
  ],
  [
    { lte: 5 },
    'up to 5',
    'Upto 5kg',
    '≤5',
    '<=5',
    '5 or less',
    'max 5',
    '5 kg max',
    'not over 5 lb',
    'bis 5',
  ],
  [{ lt: 5 }, 'under 5', '<5', 'less than 5', 'Below 5 years', 'unter 5'],
  [{ gt: 5 }, 'over 5', '>5', 'more than 5', 'above 5 kg', 'über 5', 'plus de 5'],
  [
    { gt: 2, lte: 5 },
    'over 2 up to 5',
    '>2 - 5',
    '>2 ≤5',
    '(2, 5]',
    '2 < x <= 5',
    'over 2 kg but not over 5 kg',
  ],
  [{ gte: 2, lt: 5 }, '2 - <5', '2 to under 5', '[2,5)', '2 bis unter 5'],
  [{ gte: 0, lte: 0.5 }, '0 - 0.5 kg', '0-.5'],
  [{ gte: 0, lte: 49.99 }, '£0 - £49.99'],
  [{ gte: -10, lte: -1 }, '-10 to -1', '-10--1', '−10 – −1 °C'],
  [{ gte: 1000, lte: 4999 }, '1 000-4 999', "1'000-4'999", '$1,000-$4,999'],
  [1, '1 DAY', '1'],
  [{ in: [1, 3, 5] }, '1,3,5', '1; 3; 5', '1, 3, 5', '1|3|5'],
  [
    [
      { gte: 1, lte: 5 },
      { gte: 7, lte: 9 },
    ],
    '1-5,7-9',
    '1-5; 7-9',
  ],
  [
    { gte: '2027-03-01', lte: '2027-03-31' },
    '2027-03-01 - 2027-03-31',
    '2027-03-01/2027-03-31',
    '2027-03-01-2027-03-31',
  ],
  [
    { gte: '2027-03-01', lte: '2027-03-31' },
    '1.3.2027-31.3.2027',
    '03/01/2027 to 03/31/2027',
    '1 Mar 2027 – 31 Mar 2027',
  ],
  [{ gte: '2027-03-01', lte: '2027-03-31' }, 'March 1, 2027 - March 31, 2027'],
  [{ gte: '2027-03-01' }, 'from 1 March 2027'],
];

describe('band text', () => {
  for (const [band, ...cells] of spellings)
    test(cells[0], async () => {
      for (const cell of cells) assert.deepEqual(await readAs([cell]), [band], cell);
    });

  test('a shared end belongs to the lower band, and a blank is any', async () => {
    const prices = await quietPrices(column(['0 - 0.5 kg', '0.5 - 1 kg', 'over 1 kg', '']));
    assert.deepEqual(amounts(prices, 'size', [0, 0.5, 0.501, 1, 1.01, -1]), [1, 1, 2, 2, 3, 4]);
  });

  test('a unit may be singular or plural', async () => {
    const prices = await quietPrices(column(['1 DAY', '2-3 DAYS', '4-13 Days', '14+ DAYS']));
    assert.deepEqual(amounts(prices, 'size', [0, 1, 3, 13, 14, 99]), ['none', 1, 2, 3, 4, 4]);
  });

  test('objects may hold numbers, filters and arrays', async () => {
    const source = [1, { gte: 2, lt: 4 }, [4, '6-7'], '8+'].map((band, at) => ({ band, amount: at + 1 }));
    const prices = await quietPrices({ prices: { source, conditions: [condition] } });
    assert.deepEqual(amounts(prices, 'size', [1, 3, 4, 5, 7, 8]), [1, 2, 3, 'none', 3, 4]);
  });
});

describe('a comma or point', () => {
  const thousands = { gte: 1000, lte: 4999 };

  test('is settled by its column', async () => {
    assert.deepEqual(await readAs(['0,5 – 1 kg', '1,5-10']), [
      { gte: 0.5, lte: 1 },
      { gte: 1.5, lte: 10 },
    ]);
    assert.deepEqual(await readAs(['1-999', '1,000-4,999', '5,500+']), [
      { gte: 1, lte: 999 },
      thousands,
      { gte: 5500 },
    ]);
    assert.deepEqual((await readAs(['1-999', '1.000-4.999']))[1], thousands);
    assert.deepEqual((await readAs(['1,000-4,999', '500-1,000']))[0], thousands);
    assert.deepEqual((await readAs(['1,2,3', '4,5']))[1], { in: [4, 5] });
  });

  test('is settled by the amounts, or by the option decimal', async () => {
    assert.deepEqual(await readAs(['1,000-4,999'], { cents: '.50' }), [thousands]);
    assert.deepEqual(await readAs(['1.000-4.999'], { cents: ',50' }), [thousands]);
    for (const [mark, band] of [
      ['.', { in: [1, 5] }],
      [',', 1.5],
    ]) {
      assert.deepEqual(await readAs(['1,5'], { cents: `${mark}50` }), [band]);
      assert.deepEqual(await readAs(['1,5'], { reader: { decimal: mark } }), [band]);
    }
  });

  test("is not settled by a workbook's numbers", async () => {
    const source = workbook({
      Preise: [
        ['band', 'amount'],
        ['1.000-4.999', 4.5],
      ],
    });
    assert.match(
      (await refusal({ prices: { source, conditions: [condition] } })).message,
      /could be 1\.000 or 1000/,
    );
  });

  test('is an error where nothing settles it', async () => {
    for (const [cell, options, message] of [
      ['1,5', {}, /"1,5" could be 1\.5 or a list.*1;5.*decimal/],
      ['1,000-4,999', {}, /could be 1000 or 1\.000.*decimal/],
      ['1.000-4.999', {}, /could be 1\.000 or 1000.*decimal/],
      ['100,200', { cents: '.50' }, /could be 100200 or a list/],
      ['01/02/2027 - 03/04/2027', {}, /dateOrder/],
    ]) {
      const error = await refusal(column(['', cell], options));
      assert.match(error.message, message);
      assert.deepEqual(places(error), ['3:band']);
    }
  });
});

describe('a fault', () => {
  test('names each line that is no band', async () => {
    const cells = ['49-10', 'small', '1k-5k', '5 or so', '1-2-3', '-', 'up to 5+', '1-5;;7'];
    const error = await refusal(column(['1-4', ...cells]));
    assert.deepEqual(
      places(error),
      cells.map((_, at) => `${at + 3}:band`),
    );
    for (const cell of cells) assert.ok(error.message.includes(`"${cell}" is not a band`), error.message);
  });

  test('says what does not go together', async () => {
    for (const [cells, message] of [
      [['500g-1kg'], /units "g" and "kg" are mixed/],
      [['0-500 g', '1-2 kg'], /line 3.*units "g" and "kg"/],
      [['6-9', '10+', '2027-01-05'], /line 4.*not a band of numbers.*spreadsheet/],
      [['22:00-06:00'], /cycle: "day"/],
      [['1 Oct - 31 May'], /cycle: "year"/],
      [['IV41-IV49'], /prefix: true/],
      [['2027-03-31 - 2027-03-01'], /line 2/],
    ])
      assert.match((await refusal(column(cells))).message, message);
    assert.match(
      (await refusal(column(['1-4'], { fields: { band: 'string' } }))).message,
      /numbers or dates/,
    );
  });
});

test('a list has a limit', async () => {
  const list = Array.from({ length: 1001 }, (_, at) => `${at * 3}-${at * 3 + 1}`);
  await quietPrices(column([list.slice(1).join('; ')]));
  await refusal(column([list.join('; ')]), 'LIMIT_EXCEEDED');
});

describe('a warning', () => {
  test('advises narrowest for bands that overlap', async () => {
    const { message, line } = await warningOf(column(['10+', '50+']));
    assert.match(
      message,
      /"50\+" overlaps "10\+" on line 2.*"prefer": \["priority", "specific", "narrowest"\]/,
    );
    assert.equal(line, 3);
    const prices = await quietPrices(
      column(['10+', '50+'], { prefer: ['priority', 'specific', 'narrowest'] }),
    );
    assert.deepEqual(amounts(prices, 'size', [49, 50]), [1, 2]);
  });

  test('is not given where another condition tells the rows apart', () =>
    quietPrices(sheet(['sku,band,amount', 'a,1-10,1', 'b,5-20,2'], ['sku', condition])));

  test('points out a word that is taken for a unit', async () => {
    assert.match((await warningOf(column(['1-4', '5 upward']))).message, /exactly 5.*write 5\+/);
  });
});

test('a write reads band text as the build does', async () => {
  const prices = await quietPrices(column(['1-4 kg']));
  prices.upsert([
    { id: 'a', band: '4 - 9 KGS', amount: 2 },
    { id: 'b', band: [12, '20+'], amount: 3 },
  ]);
  assert.deepEqual(amounts(prices, 'size', [4, 5, 12, 13, 20]), [1, 2, 3, 'none', 3]);
  prices.upsert([{ ...prices.get('b'), amount: 4 }]);
  assert.deepEqual(amounts(prices, 'size', [12, 20]), [4, 4]);
  for (const band of ['10-11 lb', '1,000', '0,5', 'many', '9-5', [], [null]])
    assertFails(() => prices.upsert([{ id: 'c', band, amount: 5 }]), 'INVALID_INPUT');
});

test('bands hold the quantity of a total, and the facts of lookups and adjustments', async () => {
  const { book } = await built({
    strict: true,
    ...sheet(['quantity,amount', '1-9,2', '10+,1'], [{ name: 'quantity', bands: true }], {
      tiers: 'graduated',
    }),
    lookups: [
      {
        name: 'sizes',
        source: [
          { kg: 'up to 2', size: 'S' },
          { kg: 'over 2', size: 'L' },
        ],
        conditions: [{ name: 'kg', bands: true }],
      },
    ],
    adjustments: [
      {
        name: 'post',
        kind: 'charge',
        source: [{ size: 'L', subtotal: 'under £50', amount: 4 }],
        conditions: ['size', { name: 'subtotal', bands: true }],
      },
    ],
  });
  const total = (kg, quantity) => book.total({ facts: { kg }, lines: [{ quantity }] }).total;
  assert.deepEqual([total(2, 12), total(3, 12), total(3, 41)], ['21.00', '25.00', '50.00']);
});
