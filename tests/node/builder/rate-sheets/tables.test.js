import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { publish, readTable } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import { assertFails } from '../../support/books.js';
import { built, csv, places, refusal, typesOf } from '../../support/building.js';
import { workFolder } from '../../support/command.js';
import { workbook } from '../../support/workbook.js';
import { amounts, quietPrices, sheet, warningOf } from './sheets.js';

const lines = [
  'id,item,amount',
  ',CABLES,',
  'a,usb,Rs. 120',
  'b,fibre,POA',
  'c,coax,-',
  ',Plugs,',
  'd,plug,5',
];
const list = (options) => sheet(lines, undefined, options);

describe('noPrice', () => {
  test('is named by the faults of a list without it', async () => {
    const { faults } = await refusal(list());
    const at = (line) => faults.find((fault) => fault.line === line && fault.column === 'amount').message;
    assert.match(at(2), /is empty.*"noPrice": "skip" \(or --no-price skip\)/);
    assert.match(at(4), /"POA" is not a number.*"noPrice": "keep" \(or --no-price keep\)/);
    assert.doesNotMatch(at(5), /keep/);
    assert.doesNotMatch((await refusal(sheet(['amount', '12.5O']))).message, /noPrice/);
  });

  test('skip leaves rows out and says how many, even in a strict build', async () => {
    const { book, warnings } = await built({ strict: true, ...list({ noPrice: 'skip' }) });
    assert.deepEqual(book.prices.list({ select: ['id'] }), [{ id: 'a' }, { id: 'd' }]);
    assert.deepEqual(
      warnings.map(({ line }) => line),
      [2],
    );
    assert.match(warnings[0].message, /4 rows have no price and are left out.*empty, "POA", "-"/);
  });

  test('skip types the other columns without those rows, and faults keep their lines', async () => {
    const rows = ['term,amount', 'Long terms', '24,5'];
    const { book } = await built(sheet(rows, undefined, { noPrice: 'skip' }));
    assert.equal(typesOf(book, 'prices').term, 'integer');
    const faulty = sheet([...rows, 'soon,6'], undefined, { noPrice: 'skip', fields: { term: 'integer' } });
    assert.deepEqual(places(await refusal({ onWarning() {}, ...faulty })), ['4:term']);
  });

  test('skip leaves a source whole for another table', async () => {
    const source = csv(['id,amount', 'a,1', 'b,']);
    const { book } = await built({ prices: { source, noPrice: 'skip' }, resources: { source } });
    assert.deepEqual([book.prices.count(), book.resources.count()], [1, 2]);
  });

  test('skip refuses to leave nothing', async () => {
    assert.match(
      (await refusal(list({ amount: 'item', noPrice: 'skip' }))).message,
      /no row has a number in "item"/,
    );
  });

  test('keep keeps words, and leaves out blanks and headings', async () => {
    const { book, warnings } = await built(
      sheet([...lines, 'More,More,More'], undefined, { noPrice: 'keep' }),
    );
    assert.match(warnings[0].message, /4 rows/);
    assert.deepEqual(book.prices.find({ item: 'fibre' }, { complete: true }), {
      status: 'unpriced',
      price: { id: 'b', item: 'fibre', amount: null, $note: 'POA' },
      note: 'POA',
    });
    assert.deepEqual(amounts(book.prices, 'item', ['usb', 'coax']), [120, 'none']);
    assertFails(() => book.total({ lines: [{ facts: { item: 'fibre' } }] }), 'NO_PRICE');
    assert.equal(book.info.totals, undefined);
  });

  test('works in an adjustment with percentages', async () => {
    const fees = (noPrice) => ({
      prices: { source: [{ amount: 100 }] },
      adjustments: [
        {
          name: 'fee',
          kind: 'charge',
          noPrice,
          source: csv(['zone,amount', 'Europe,', 'a,10%', 'b,ASK', 'c,3']),
        },
      ],
    });
    const total = ({ book }, zone) => book.total({ facts: { zone }, lines: [{}] }).total;
    const [skipped, kept] = [await built(fees('skip')), await built(fees('keep'))];
    assert.deepEqual(
      ['a', 'b', 'c'].map((zone) => total(skipped, zone)),
      ['110.00', '100.00', '103.00'],
    );
    assert.equal(total(kept, 'a'), '110.00');
    assertFails(() => total(kept, 'b'), 'NO_PRICE');
  });
});

describe('choices', () => {
  const rows = ['size,term,min,amount', 'S,24,1,1', 'XL,12,1,2', 'M,36,5,3', 'L,24,1,4'];
  const shirts = (choices) => sheet(rows, ['size', 'term', { name: 'n', from: 'min' }], { choices });
  const listed = async (choices) => {
    const { size, term } = (await quietPrices(shirts(choices))).options({});
    return [size, term].map((options) => options.map(({ value }) => value).join(' '));
  };

  test('orders the values that it lists, and the others follow', async () => {
    assert.deepEqual(await listed({ size: ['XS', 'S', 'M'], term: ['36', 24] }), ['S M L XL', '36 24 12']);
  });

  test('takes the order of the source, for all conditions or one', async () => {
    assert.deepEqual(await listed('source'), ['S XL M L', '24 12 36']);
    assert.deepEqual(await listed({ size: 'source' }), ['S XL M L', '12 24 36']);
    const zips = sheet(['zip,amount', 'sw*,1', '"BT1 1; AB",2'], [{ name: 'zip', prefix: true }], {
      choices: 'source',
    });
    assert.deepEqual(
      (await quietPrices(zips)).options({}).zip.map(({ value }) => value),
      ['SW', 'BT1 1', 'AB'],
    );
  });

  test('orders the values of a shelf, each with its own rows', async () => {
    const { folder } = workFolder({});
    const prices = {
      source: csv(['size,n,amount', 'S,1,1', 'L,1,2', 'L,2,POA']),
      noPrice: 'keep',
      choices: 'source',
    };
    await publish({ prices, split: 'size' }, folder);
    assert.deepEqual((await openShelf(folder)).info.values, [
      { value: 'S', rows: 1, minAmount: '1' },
      { value: 'L', rows: 2, minAmount: '2' },
    ]);
  });

  test('refuses what cannot be ordered, and warns of a value in other letters', async () => {
    for (const [choices, message] of [
      [{ sise: ['S'] }, /"sise" is not a condition.*"size"/],
      [{ n: [1] }, /its choices are bands/],
      [{ term: ['long'] }, /choices\["term"\]: "long" is not a number/],
      [{ size: 'S' }, /must be an array or "source"/],
      ['rows', /must be an object or "source"/],
    ])
      assert.match((await refusal(shirts(choices))).message, message);
    assert.match((await warningOf(shirts({ size: ['S', 'm'] }))).message, /line 4.*has "m", and not "M"/);
  });
});

test("a workbook's grid has bands in its header, times in its cells and a word for an amount", async () => {
  const [morning, night] = [6 / 24, 22 / 24].map((value) => ({ value, format: 'h:mm AM/PM' }));
  const rows = [
    ['From', 'To', '1 DAY', '2-3 DAYS', '14+ DAYS'],
    [morning, night, 30, 27, 'POA'],
    [night, morning, 45, '-', 20],
  ];
  const source = readTable(workbook({ Cars: rows }), { grid: { down: ['start', 'end'], across: ['days'] } });
  const conditions = [
    { name: 'time', from: 'start', to: 'end', cycle: 'day' },
    { name: 'days', bands: true },
  ];
  const prices = await quietPrices({ prices: { source, conditions, noPrice: 'keep' } });
  assert.deepEqual(amounts(prices, 'days', [1, 3, 20], { time: '12:00' }), [30, 27, 'unpriced']);
  assert.deepEqual(amounts(prices, 'days', [1, 3, 20], { time: '02:00' }), [45, 'none', 20]);
});

test('highest ranks by amount, and so cannot mix sums with percentages', async () => {
  const prices = await quietPrices(sheet(['x,amount', 'a,1', 'a,2'], undefined, { prefer: ['highest'] }));
  assert.deepEqual(amounts(prices, 'x', ['a']), [2]);
  const fee = { name: 'fee', kind: 'charge', prefer: ['highest'], source: [{ amount: 1 }, { amount: '2%' }] };
  const { message } = await refusal({ prices: { source: [{ amount: 1 }] }, adjustments: [fee] });
  assert.match(message, /has "highest", but/);
});

describe('a column that became a condition of the prices by default', () => {
  for (const [column, conditions, ...rows] of [
    ['SKU', '"size", "colour"', 'SKU,size,colour,amount', 'T1,S,red,1', 'T2,S,blue,2', 'T3,M,red,3'],
    ['Variant SKU', '"size"', 'size,Variant SKU,amount', 'S,T1,1', 'M,T2,2', 'L,,3'],
    ['Notes', '"sku"', 'sku,amount,Notes', 'a,1,', 'b,2,new in May'],
    ['name', '"sku"', 'sku,name,amount', 'a,Bolt,1', 'b,Nut,2'],
  ])
    test(`gets a warning if it only describes: ${rows[0]}`, async () => {
      const warning = await warningOf(sheet(rows));
      assert.equal(warning.column, column);
      assert.ok(warning.message.includes(`"conditions": [${conditions}] (or --conditions `), warning.message);
      await quietPrices(sheet(rows, JSON.parse(`[${conditions}]`)));
      await quietPrices(sheet(rows, undefined, { fields: { [column]: 'string' } }));
    });

  for (const rows of [
    ['SKU,amount', 'a,1', 'b,2'],
    ['SKU,country,amount', 'a,DE,1', 'a,AT,2', 'b,DE,3'],
    ['SKU,country,amount', 'a,DE,1', 'b,AT,2'],
    ['currency,SKU,amount', 'EUR,a,1', 'USD,b,2'],
    ['category,SKU,amount', 'tools,a,1', 'tools,b,2'],
    ['description,amount', 'Bolt,1', 'Nut,2'],
    ['name,size,amount', 'Bolt,S,1', 'Nut,S,2'],
    ['sku,notes,amount', 'a,,1', 'b,,2'],
  ])
    test(`gets none if it decides: ${rows.join(' ')}`, () => quietPrices(sheet(rows)));
});
