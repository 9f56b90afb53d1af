import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, places, refusal } from '../support/building.js';

const rules = { conditions: [{ name: 'x', rules: true }] };
const threshold = { conditions: [{ name: 'x', from: 'x' }] };
const prices = (lines, options) => ({ prices: { source: csv(lines), ...options } });

/** The values of the column `x`, and the warnings as text. */
async function outcome(options) {
  const { book, warnings } = await built(options);
  const table = options.prices ? book.prices : book.resources;
  return [table.list().map(({ x }) => x), warnings.map(({ message }) => message).join('\n')];
}

describe('a comma between digits', () => {
  const lines = ['x,amount', '36,6.00', '"12,24",5.50'];

  test('is in doubt in a condition where the file has decimal points', async () => {
    for (const options of [{}, rules]) {
      const error = await refusal(prices(lines, options));
      assert.deepEqual(places(error), ['3:x']);
      assert.match(
        error.message,
        /"12,24" could be 12\.24 or a list.*"6\.00".*"x": "decimal".*"x": "string".*12\|24/,
      );
    }
  });

  test('is in doubt beside other lists, typed numbers or semicolons, and in a column of codes', async () => {
    const cases = [
      [prices(['x,zone,amount', '"1,2","3,4",5.50']), ['2:x', '2:zone']],
      [prices(['x;amount', '1,2;5.50']), ['2:x']],
      [prices(['x,kg,amount', '"1,2",0.5,5']), ['2:x']],
      [{ prices: { source: [{ x: '1,2', amount: 5.5 }] } }, ['1:x']],
      [{ resources: { source: csv(['ownerIds,area', '"1,2",20.5']) } }, ['2:ownerIds']],
    ];
    for (const [options, expected] of cases) assert.deepEqual(places(await refusal(options)), expected);
  });

  test('is settled by fields', async () => {
    assert.deepEqual(await outcome(prices(lines, { fields: { x: 'decimal' } })), [['36.00', '12.24'], '']);
    assert.deepEqual(await outcome(prices(lines, { fields: { x: 'string' } })), [['36', '12,24'], '']);
  });

  test('is a decimal mark where the file agrees, or no list can be meant', async () => {
    const cases = [
      prices(['x,amount', '"1,5","5,50"']),
      prices(['x;amount', '1,5;5']),
      prices(['x,amount', '"1,5 €",5.50']),
      prices(['x,amount', '"1,5",5.50'], threshold),
      prices(['x,amount', '"1,5",5.50'], { conditions: [] }),
      { prices: { source: csv(['x,amount', '"1,5",5'], { decimal: ',' }) } },
    ];
    for (const options of cases) assert.deepEqual(await outcome(options), [['1.5'], '']);
    assert.deepEqual(await outcome(prices(['x,amount', '">=1,5",5.50'], rules)), [[{ gte: '1.5' }], '']);
  });

  test('is pointed out where the file has no other decimals', async () => {
    const [values, warning] = await outcome(prices(['x,amount', '"12,24",5']));
    assert.deepEqual(values, ['12.24']);
    assert.match(warning, /"12,24" is read as 12\.24, but could be a list/);
  });
});

test('an amount keeps its own decimal comma, and a condition with points is pointed out', async () => {
  const { book, warnings } = await built(prices(['x,amount', '1.5,"5,50"']));
  assert.equal(book.prices.find({ x: 1.5 }).price.amount, '5.50');
  assert.match(warnings[0].message, /"1\.5" is read as a number, though "5,50" in "amount".*fields/);
});

describe('two spellings of one number in a condition', () => {
  test('are pointed out where they may be two codes', async () => {
    for (const options of [
      prices(['x,amount', '1.1,5', '1.10,6']),
      prices(['x,amount', '1.1|1.2,5', '1.10,6'], rules),
      prices(['x;amount', '1,1;5', '1,10;6']),
      { prices: { source: [1.1, '1.10'].map((x) => ({ x, amount: 5 })) } },
    ]) {
      assert.match((await outcome(options))[1], /"x": "?1.1"? and "1.10" are read as one number.*fields/);
    }
  });

  test('pass where they are whole, bounds or declared', async () => {
    assert.deepEqual(await outcome(prices(['x,amount', '10,5', '10.0,6'])), [['10.0', '10.0'], '']);
    for (const options of [threshold, { fields: { x: 'decimal' } }])
      assert.deepEqual(await outcome(prices(['x,amount', '1.1,5', '1.10,6'], options)), [
        ['1.10', '1.10'],
        '',
      ]);
  });
});

describe('bounds that are text', () => {
  const bounds = (cells, options) =>
    prices(['x,amount', ...cells.map((cell) => `"${cell}",1`)], { ...threshold, ...options });
  const asText = { fields: { x: 'string' } };

  for (const cells of [
    ['12/2026', '01/2027'],
    ['12.2026', '01.2027'],
    ['12/26', '01/27'],
    ['2026-12', '2027-01'],
    ['Jan 2027', 'Feb 2027', 'later'],
    ['2027-02-01 10:00 CET'],
    ['lundi 01/02/2027'],
    ['Q4 2026', 'Q1 2027'],
    ['2027-W05'],
    ['2027年1月'],
    ['1 June', '1 September'],
    ['June', 'September'],
    ['24.12.', '06.01.'],
    ['06-01', '09-15'],
    ['9am', '5pm'],
    ['09:00 AM', '05:00 PM'],
    ['fri', 'sun'],
  ]) {
    test(`${cells.join(' | ')} is refused, unless declared`, async () => {
      const error = await refusal(bounds(cells));
      assert.deepEqual(places(error), ['2:x']);
      assert.match(error.message, /looks like a date or time.*2027-03-01.*fields: \{ "x": "string" \}/);
      assert.deepEqual(await outcome(bounds(cells, asText)), [cells, '']);
    });
  }

  test('are refused in a rule too, but only as bounds', async () => {
    assert.deepEqual(places(await refusal(bounds(['>=Jan 2027'], rules))), ['2:x']);
    assert.deepEqual(await outcome(bounds(['Jan 2027'], { conditions: ['x'] })), [['Jan 2027'], '']);
    assert.deepEqual(await outcome(bounds(['Jan|Feb'], rules)), [[{ in: ['Jan', 'Feb'] }], '']);
  });

  for (const cells of [
    ['001', '010', '100'],
    ['00-001', '01-001'],
    ['1000-001', '2000-001'],
    ['1012 AB', '2011 AB'],
    ['AAA', 'MAR', 'USA'],
    ['10 kg', '20 kg'],
    ['09:00', '17:00'],
  ]) {
    test(`${cells.join(' | ')} is pointed out, unless declared`, async () => {
      const [values, warning] = await outcome(bounds(cells));
      assert.deepEqual(values, cells);
      assert.match(warning, /column "x": .*compared as text.*fields: \{ "x": "string" \}/);
      assert.deepEqual(await outcome(bounds(cells, asText)), [cells, '']);
    });
  }

  test('padded numbers compare by value once declared', async () => {
    const cells = ['001', '010', '100'];
    assert.match((await outcome(bounds(cells)))[1], /"x": "integer"/);
    const { book } = await built(bounds(cells, { fields: { x: 'integer' } }));
    assert.equal(book.prices.find({ x: '5' }).price.x, 1);
  });
});
