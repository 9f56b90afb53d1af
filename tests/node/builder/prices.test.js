import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, places, refusal, typesOf } from '../support/building.js';

const prices = (lines, options) => ({ prices: { source: csv(lines), ...options } });
const amountFor = (book, facts) => book.prices.find(facts).price?.amount;

describe('columns', () => {
  test('id, amount and conditions have defaults', async () => {
    const { book } = await built(prices(['plan,Price,term', 'a,10,12', 'a,18,24']));
    const { id, amount, conditions, prefer } = book.info.tables.prices;
    assert.deepEqual([id, amount, conditions.map(({ name }) => name)], ['id', 'Price', ['plan', 'term']]);
    assert.deepEqual(prefer, ['priority', 'specific']);
    assert.deepEqual(Object.entries(book.prices.get('2')), [
      ['id', '2'],
      ['plan', 'a'],
      ['Price', '18'],
      ['term', 24],
    ]);
  });

  test("options match headers in another letter case, and results keep the file's names", async () => {
    const options = {
      id: 'sku',
      amount: 'net',
      conditions: ['zip'],
      priority: 'rank',
      fields: { zip: 'string' },
    };
    const { book } = await built(prices(['SKU,ZIP,Rank,Net', '007,10115,1,5', '008,10115,2,6'], options));
    assert.deepEqual(book.prices.find({ zip: '10115' }).price, {
      SKU: '008',
      ZIP: '10115',
      Rank: 2,
      Net: '6',
    });
  });

  test('the id may be a condition', async () => {
    const { book } = await built(prices(['sku,amount', '1,5', '2,6'], { id: 'sku', conditions: ['sku'] }));
    assert.equal(amountFor(book, { sku: '2' }), '6');
  });

  test('names that JavaScript objects already have are data', async () => {
    const { book } = await built(prices(['__proto__,constructor,amount', '__proto__,toString,1']));
    const expected = [
      ['id', '1'],
      ['__proto__', '__proto__'],
      ['constructor', 'toString'],
      ['amount', '1'],
    ];
    assert.deepEqual(Object.entries(book.prices.get('1')), expected);
  });

  test('a misspelt column gets a suggestion', async () => {
    const options = [
      { conditions: ['trem'] },
      { id: 'trem' },
      { amount: 'trem' },
      { priority: 'trem' },
      { fields: { trem: 'string' } },
    ];
    for (const option of [...options, { conditions: [{ name: 'x', from: 'trem' }] }]) {
      assert.equal(
        (await refusal(prices(['term,amount', '1,2'], option), 'UNKNOWN_FIELD')).suggestion,
        'term',
      );
    }
  });

  test('with no amount column, or two, the option is asked for', async () => {
    assert.match((await refusal(prices(['plan,fare', 'a,1']))).message, /prices\.amount.*"fare"/);
    assert.match((await refusal(prices(['price,rate', '1,1']))).message, /"price" or "rate".*prices\.amount/);
  });

  test('a column has one role', async () => {
    const error = await refusal(prices(['a,amount', '1,2'], { conditions: ['amount'] }));
    assert.match(error.message, /cannot be both the amount and a condition/);
  });

  test('empty tables build', async () => {
    for (const source of [[], csv(['plan,amount'])]) {
      const { book } = await built({ prices: { source, conditions: ['plan'] }, resources: { source: [] } });
      assert.deepEqual(book.prices.find({ plan: 'a' }), { status: 'none' });
      book.prices.upsert([{ id: '1', plan: 'a', amount: '2' }]);
      assert.equal(amountFor(book, { plan: 'a' }), '2');
    }
  });
});

describe('conditions', () => {
  const rules = { conditions: [{ name: 'x', rules: true }] };
  const range = (end) => ({ conditions: [{ name: 'x', from: 'low', [end]: 'high' }] });

  test('* is any in a condition, and text elsewhere', async () => {
    const { book } = await built(prices(['term,note,amount', '*,*,1', '12,x,2'], { conditions: ['term'] }));
    assert.deepEqual(book.prices.find({ term: 6 }).price, { id: '1', term: null, note: '*', amount: '1' });
  });

  test("a rule column takes its type from the rules' values", async () => {
    const { book } = await built(prices(['x;amount', '1,5..2,25;1', '>=3;2', '!1|2;3', '0;4', '*;5'], rules));
    const cells = [{ between: ['1.50', '2.25'] }, { gte: '3.00' }, { notIn: ['1.00', '2.00'] }, '0.00', null];
    assert.deepEqual(
      book.prices.list().map(({ x }) => x),
      cells,
    );
  });

  test('without rules: true, text is only text and an object is a fault', async () => {
    const { book } = await built(prices(['x,amount', 'DE|AT,1']));
    assert.deepEqual([amountFor(book, { x: 'DE' }), amountFor(book, { x: 'DE|AT' })], [undefined, '1']);
    assert.match(
      (await refusal({ prices: { source: [{ x: { in: ['DE'] }, amount: 1 }] } })).message,
      /rules: true/,
    );
  });

  test('a range of resources runs in the order of ids', async () => {
    const withRooms = (room) => ({
      prices: {
        source: [{ room, date: '2027-03-01', amount: 80 }],
        conditions: [{ name: 'room', rules: true }, 'date'],
      },
      resources: { source: [{ id: '9' }, { id: '10' }, { id: '11' }] },
      calendar: { from: '2027-03-01', to: '2027-04-01' },
      stays: { resource: 'room', date: 'date' },
    });
    const { book } = await built(withRooms('9..10'));
    const { edges } = book.stays({ from: '2027-03-01', to: '2027-03-02' });
    assert.deepEqual(
      edges.map(({ node }) => node.resource.id),
      ['9', '10'],
    );
    assert.deepEqual(places(await refusal(withRooms('10..9'))), ['1:room']);
  });

  test('a rule that admits nothing, or is no rule, is a fault', async () => {
    const cells = [
      '24..12',
      { in: [] },
      { gt: 5, lt: 5 },
      { eq: 1, ne: 1 },
      '>=',
      { between: [1] },
      { gtee: 1 },
      '9..10',
      { gte: 5, lte: 5 },
    ];
    const error = await refusal({ prices: { source: cells.map((x) => ({ x, amount: 1 })), ...rules } });
    assert.deepEqual(places(error), ['1:x', '2:x', '3:x', '4:x', '5:x', '6:x', '7:x']);
  });

  test('the ends of a range are typed together', async () => {
    const lines = ['low,high,amount', '01/02/2027,31/03/2027,1', '01/04/2027 12:00,Inf,2'];
    const { book } = await built(prices(lines, range('through')));
    const ends = book.prices.list().map(({ low, high }) => [low, high]);
    assert.deepEqual(ends, [
      ['2027-02-01T00:00:00.000Z', '2027-03-31T23:59:59.999Z'],
      ['2027-04-01T12:00:00.000Z', null],
    ]);
  });

  test("an empty end takes its partner's type, and numbers keep their own", async () => {
    for (const [row, types] of [
      ['2027-01-01,', ['date', 'date']],
      [',5', ['integer', 'integer']],
      ['0,49.99', ['integer', 'decimal']],
    ]) {
      const { low, high } = typesOf(
        (await built(prices(['low,high,amount', `${row},1`], range('to')))).book,
        'prices',
      );
      assert.deepEqual([low, high], types);
    }
  });

  test('an end alone is an upper bound', async () => {
    const { book } = await built(
      prices(['high,amount', '10,1'], { conditions: [{ name: 'x', through: 'high' }] }),
    );
    assert.deepEqual([amountFor(book, { x: 10 }), amountFor(book, { x: 11 })], ['1', undefined]);
  });

  test('a backward range names its line, and an empty one is warned of', async () => {
    const error = await refusal(prices(['low,high,amount', '9,10,1', '10,9.5,1'], range('to')));
    assert.deepEqual(places(error), ['3:high']);
    assert.match(error.message, /ends at "9\.5", before it starts at "10"/);
    const { warnings } = await built(prices(['low,high,amount', '1,1,1'], range('to')));
    assert.match(warnings[0].message, /line 2.*through/);
  });

  test('a stray word does not turn a range of numbers or dates into text', async () => {
    assert.deepEqual(places(await refusal(prices(['low,high,amount', '1,9,1', '10,more,1'], range('to')))), [
      '3:high',
    ]);
    assert.deepEqual(places(await refusal(prices(['low,high,amount', '2027-01-01,open,1'], range('to')))), [
      '2:high',
    ]);
    assert.deepEqual(places(await refusal(prices(['x,amount', '>=12,1', 'six,1'], rules))), ['3:x']);
    assert.match(
      (await refusal(prices(['low,high,amount', '9:00,10:00,1'], range('to')))).message,
      /compared as text/,
    );
  });

  test('codes of one width form ranges as text', async () => {
    const { book } = await built(
      prices(['low,high,amount', '01000,09999,1', '10000,19999,2'], range('through')),
    );
    assert.equal(amountFor(book, { x: '01067' }), '1');
  });
});

describe('faults', () => {
  test('all kinds are reported together, in line order', async () => {
    const lines = ['id,note,amount', 'a,"two\nlines",1', '', 'b,,free', 'a,,2', ',,3', 'c,,', 'd,,4,5'];
    const error = await refusal(prices(lines));
    assert.deepEqual([error.file, error.line, error.column], ['test.csv', 5, 'amount']);
    assert.deepEqual(
      error.faults.map(({ line }) => line),
      [5, 6, 7, 8, 9],
    );
    assert.match(error.message, /^test\.csv, line 5, column "amount": "free" is not a number/);
    assert.match(error.faults[1].message, /"a".*line 2/);
  });

  test('a duplicate id names both lines, also when its accents are composed differently', async () => {
    const error = await refusal(prices(['id,amount', 'é,1', 'b,1', 'e\u0301,2']));
    assert.match(error.message, /line 4.*duplicate id.*line 2/);
  });

  test('only the first 20 are listed', async () => {
    const source = Array.from({ length: 3000 }, (_, row) =>
      row % 2 ? { id: row, amount: 'x' } : { amount: 1 },
    );
    const error = await refusal({ prices: { source } });
    assert.deepEqual(
      error.faults.map(({ line }) => line),
      Array.from({ length: 20 }, (_, row) => row + 1),
    );
    assert.match(error.message, /there are more/);
  });

  test('limits give LIMIT_EXCEEDED', async () => {
    const wide = (count) => [
      Object.fromEntries([['amount', 1], ...Array.from({ length: count }, (_, at) => [`c${at}`, 1])]),
    ];
    await built({ prices: { source: wide(64) } });
    assert.match((await refusal({ prices: { source: wide(65) } }, 'LIMIT_EXCEEDED')).message, /conditions/);
    await refusal({ resources: { source: wide(1024) } }, 'LIMIT_EXCEEDED');
    await refusal({ resources: { source: [{ text: 'x'.repeat(65_537) }] } }, 'LIMIT_EXCEEDED');
  });
});
