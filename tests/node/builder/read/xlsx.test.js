import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readingOf, refused, rowsOf } from '../../support/rows.js';
import { workbook, zip } from '../../support/workbook.js';

const prices = [
  ['id', 'amount'],
  ['p1', 12.5],
  ['p2', 7],
];
const priceRows = prices.slice(1).map(([id, amount]) => ({ id, amount }));
const cellOf = async (cell, options) =>
  (await rowsOf(workbook({ Sheet: [['cell'], [cell]] }, options), { headerRow: 1 }))[0].cell;

test('reads a workbook, packed or not, gzipped or not', async () => {
  const sheets = { Prices: prices };
  for (const bytes of [workbook(sheets), workbook(sheets, { stored: true }), gzipSync(workbook(sheets))]) {
    assert.deepEqual(await rowsOf(bytes), priceRows);
  }
});

test('cells are what the screen shows', async () => {
  const cases = [
    [{ value: '0.30000000000000004' }, 0.3],
    [{ value: '12345.670000000002' }, 12345.67],
    [{ value: '1.0E-4' }, 0.0001],
    [{ value: '9007199254740993' }, '9007199254740993'],
    [{ value: '1.23456789012345E+17' }, '123456789012345000'],
    [{ value: 501, format: '00000' }, '00501'],
    [{ value: 3, format: '0 "days"' }, 3],
    [{ value: 3, format: '[Red]#,##0.00\\ [$USD]' }, 3],
    [{ value: 46447, format: 14 }, '2027-03-01'],
    [{ value: 46447, format: '[$-407]d\\.\\ mmmm\\ yyyy;@' }, '2027-03-01'],
    [{ value: '46447.604166666664', format: 22 }, '2027-03-01T14:30:00'],
    [{ value: 46447.5, format: 'yyyy-mm-dd' }, '2027-03-01T12:00:00'],
    [{ value: 46447, format: 'yyyy-mm-dd hh:mm:ss.000' }, '2027-03-01T00:00:00'],
    [{ value: 59, format: 14 }, '1900-02-28'],
    [{ value: 2958465, format: 14 }, '9999-12-31'],
    [{ value: 0.375, format: 'h:mm AM/PM' }, '09:00'],
    [{ value: 1.5, format: '[h]:mm' }, '36:00'],
    [{ type: 'b', xml: '<v>0</v>' }, false],
    [{ type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' }, '#DIV/0!'],
    [{ xml: '<f>1+1</f><v>2</v>' }, 2],
    [
      { type: 'inlineStr', xml: '<is><r><t>a </t></r><r><t>&#x1F600;</t></r><rPh><t>x</t></rPh></is>' },
      'a 😀',
    ],
    [' a_x000D_\nb & <c> ', 'a\nb & <c>'],
  ];
  for (const [cell, value] of cases) assert.equal(await cellOf(cell), value, JSON.stringify(cell));
  assert.equal(await cellOf({ value: 44985, format: 14 }, { date1904: true }), '2027-03-01');
});

test('finds the table among notes and hidden sheets', async () => {
  const notes = [['Read me'], ['Prices are net']];
  assert.deepEqual(
    await rowsOf(workbook({ Notes: notes, Old: { rows: prices, hidden: true }, New: prices })),
    priceRows,
  );
  const rooms = [
    ['room', 'beds'],
    ['r1', 2],
  ];
  assert.match(
    (await readingOf(workbook({ Prices: prices, Rooms: rooms }))).warnings[0],
    /"Prices", not "Rooms"/,
  );
});

test('sheets that could be mistaken for each other need the option sheet', async () => {
  const bytes = workbook({ 2026: prices.slice(0, 2), 'Next year': prices });
  await refused(bytes, { message: /"2026", "Next year".*sheet/ });
  for (const sheet of ['next YEAR', 2, '2']) assert.deepEqual(await rowsOf(bytes, { sheet }), priceRows);
  assert.equal((await rowsOf(bytes, { sheet: 2026 })).length, 1);
  await refused(bytes, { message: /Did you mean "Next year"/ }, { sheet: 'Next yaer' });
});

test('merged cells hold their value throughout, and a merged title is a title', async () => {
  const rows = [
    [null, 'Prices'],
    [],
    [null, 'room', 'season', 'amount'],
    [null, 'a', 'low', 80],
    [null, null, 'high', 95],
  ];
  const bytes = workbook({ Prices: { rows, merges: ['B1:D1', 'B4:B5'] } });
  assert.deepEqual(await rowsOf(bytes), [
    { room: 'a', season: 'low', amount: 80 },
    { room: 'a', season: 'high', amount: 95 },
  ]);
  assert.deepEqual((await readingOf(bytes)).lines, [4, 5]);
});

test('a formula with no value is a fault, not an empty cell', async () => {
  await refused(workbook({ S: [...prices, ['p3', { xml: '<f>B2*2</f>' }]] }), {
    line: 4,
    message: /B4.*formula/,
  });
});

test('two currency formats in a column are reported', async () => {
  const rows = [['amount'], [{ value: 1, format: '"$"0.00' }], [{ value: 2, format: '0.00 [$€-407]' }]];
  assert.match((await readingOf(workbook({ S: rows }))).warnings[0], /A3 is shown in "€".*"\$"/);
});

test('a cut or changed workbook is refused or read rightly, never misread', async () => {
  for (const stored of [false, true]) {
    const bytes = workbook({ Prices: [...prices, ['p3', { value: 46447, format: 14 }]] }, { stored });
    const rows = await rowsOf(bytes);
    await refused(bytes.subarray(0, -30), { message: /cut short/ });
    for (let at = 4; at < bytes.length; at += 7) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 0x04;
      const read = await rowsOf(changed).catch((error) => assert.equal(error.name, 'RatebookError') ?? rows);
      assert.deepEqual(read, rows, `byte ${at}`);
    }
  }
});

test('other archives, and a sheet that unpacks without end, are refused', async () => {
  await refused(zip({ 'prices.csv': 'a,b' }), { message: /no .xlsx or .ods workbook/ });
  const bomb = workbook({ S: [[{ xml: '<v>1</v>'.repeat(5_000_000) }]] });
  await refused(bomb, { code: 'LIMIT_EXCEEDED', message: /250 times/ });
});
