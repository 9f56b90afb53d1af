import assert from 'node:assert/strict';
import { test } from 'node:test';
import { built, csv, typesOf } from '../support/building.js';

test('full-width digits are digits, and keep their leading zeros as codes', async () => {
  const lines = [
    'zip,term,amount',
    '００５０１,１２,４９．９０',
    '１０１１５,24,"￥１，２５０．５"',
    '20095,36,－5',
  ];
  const { book } = await built({ prices: { source: csv(lines) } });
  assert.deepEqual(book.prices.list({ select: ['zip', 'term', 'amount'] }), [
    { zip: '００５０１', term: 12, amount: '49.90' },
    { zip: '１０１１５', term: 24, amount: '1250.50' },
    { zip: '20095', term: 36, amount: '-5.00' },
  ]);
});

test("a spreadsheet's date numbers stay numbers, with a warning where the name says date", async () => {
  const lines = [
    'valid_from,EndDate,zip,day,spend,amount',
    ',46447.5,46447,1,46447,46447',
    '46388,46448,46448,46447,46448,46448',
  ];
  const { book, warnings } = await built({ prices: { source: csv(lines) } });
  assert.equal(typesOf(book, 'prices').valid_from, 'integer');
  assert.deepEqual(
    warnings.map(({ line, column, message }) => [line, column, /for ([\d-]+)/.exec(message)[1]]),
    [
      [3, 'valid_from', '2027-01-01'],
      [2, 'EndDate', '2027-03-01'],
    ],
  );
  const fields = { valid_from: 'integer', EndDate: 'decimal' };
  assert.deepEqual((await built({ prices: { source: csv(lines), fields } })).warnings, []);
});

test('separators inside quotes do not outvote the real one', async () => {
  const hours = 'mon 09:00-12:00; tue 09:00-12:00\nwed 09:00-12:00; thu 09:00-12:00';
  const files = [
    [['id,hours', `a,"${hours}"`, `b,"${hours}"`], { id: 'a', hours }],
    [['id,"size; kind"', 'a,"S; red"'], { id: 'a', 'size; kind': 'S; red' }],
    [['id|"size, kind"', 'a|"S, ""red"""'], { id: 'a', 'size, kind': 'S, "red"' }],
  ];
  for (const [lines, row] of files) {
    const { book } = await built({ resources: { source: csv(lines) } });
    assert.deepEqual(book.resources.get('a'), row);
  }
});
