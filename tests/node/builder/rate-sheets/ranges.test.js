import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, places, refusal } from '../../support/building.js';
import { amounts, pastedCondition, quietPrices, sheet, warningOf } from './sheets.js';

const to = { name: 'x', from: 'start', to: 'end' };
const through = { name: 'x', from: 'start', through: 'end' };

/** A file with a row for each pair of ends. The amounts count from 1. */
const ranges = (pairs, condition, options, reader) =>
  sheet(['start,end,amount', ...pairs.map((pair, at) => `${pair},${at + 1}`)], [condition], options, reader);

const endsOf = (prices) =>
  prices.list({ orderBy: [{ field: 'amount' }] }).map(({ start, end }) => [start, end]);

describe('above', () => {
  test('excludes the lower end', async () => {
    const prices = await quietPrices(
      ranges(['0,2', '2,5', '5,'], { name: 'x', above: 'start', through: 'end' }),
    );
    assert.deepEqual(amounts(prices, 'x', [0, 2, 2.1, 5, 6]), ['none', 1, 2, 2, 3]);
  });

  test('is alone a threshold, and a date in it covers its day', async () => {
    const lone = { name: 'x', above: 'start' };
    assert.deepEqual(amounts(await quietPrices(ranges(['0,', '10,'], lone)), 'x', [0, 10, 11]), [
      'none',
      1,
      2,
    ]);
    const timed = await quietPrices(ranges(['2027-03-01,', '2027-04-01T12:00,'], lone));
    assert.deepEqual(amounts(timed, 'x', ['2027-03-01T23:00', '2027-03-02T00:00']), ['none', 1]);
  });

  test('with equal ends gets a warning', async () => {
    const { message } = await warningOf(ranges(['2,2'], { name: 'x', above: 'start', through: 'end' }));
    assert.match(message, /never apply.*use from instead of above/);
  });
});

describe('a cycle', () => {
  test('reads times of day as sheets hold them', async () => {
    const pairs = [
      '22:00,6:00',
      '10 pm,6 AM',
      '10:00p.m.,06:00:00',
      '22.00,6.00',
      '22h,6h00',
      '2200,0600',
      '22,6',
      '1899-12-30T22:00:00,6 Uhr',
    ];
    const prices = await quietPrices(ranges(pairs, { ...to, cycle: 'day' }));
    assert.deepEqual(
      endsOf(prices),
      pairs.map(() => ['22:00', '06:00']),
    );
    const noon = await quietPrices(ranges(['12 am,12 pm', 'noon,midnight'], { ...to, cycle: 'day' }));
    assert.deepEqual(amounts(noon, 'x', ['00:00', '11:59', '12:00', '2027-03-01T23:59']), [1, 1, 2, 2]);
  });

  test('reads days of the year as sheets hold them', async () => {
    for (const pair of [
      '10-01,05-31',
      '1 Oct,31st May',
      'Oct 1,May-31',
      'October,May',
      '01/10,31/05',
      '10/1,5/31',
      '1.10.,31.5.',
      '2027-10-01,2027-05-31',
      '--10-01,--05-31',
    ]) {
      const prices = await quietPrices(ranges([pair], { ...through, cycle: 'year' }));
      assert.deepEqual(endsOf(prices), [['10-01', '05-31']], pair);
    }
    const dayFirst = ranges(['01-10,01-05'], { ...to, cycle: 'year' }, {}, { dateOrder: 'dmy' });
    assert.deepEqual(endsOf(await quietPrices(dayFirst)), [['10-01', '05-01']]);
  });

  test('refuses what it cannot read, by line', async () => {
    const clocks = await refusal(
      ranges(['25:00,06:00', '06:00,late', '06:00,21', '13 pm,22.5'], { ...through, cycle: 'day' }),
    );
    assert.deepEqual(places(clocks), ['2:start', '3:end', '4:end', '5:start', '5:end']);
    assert.match(clocks.message, /"21" could be 21:00 or that whole hour/);
    for (const [pair, message] of [
      ['01/10,01/05', /"01\/10" could have its day or its month first.*dateOrder/],
      ['01-10,31-05', /"31-05" is not a day of the year.*dateOrder/],
      ['02-30,05-31', /"02-30" is not a day of the year/],
    ])
      assert.match((await refusal(ranges([pair], { ...through, cycle: 'year' }))).message, message);
  });

  test('may be the date of a stay, which needs no calendar for its total', async () => {
    const { book } = await built({
      strict: true,
      timeZone: 'Pacific/Auckland',
      ...sheet(
        ['room,start,end,amount', 'a,10-01,05-31,50', 'a,06-01,09-30,80'],
        ['room', { ...through, cycle: 'year' }],
      ),
      stays: { resource: 'room', date: 'x' },
    });
    assert.equal(
      book.total({ stay: { resource: 'a', from: '2031-05-30', to: '2031-06-02' } }).total,
      '180.00',
    );
    assert.throws(() => book.stays({ from: '2031-05-30', to: '2031-06-02' }), {
      code: 'INVALID_QUERY',
      message: /calendar/,
    });
  });

  test('takes a datetime from another table, but no bare date', async () => {
    const night = {
      name: 'night',
      kind: 'charge',
      source: [{ start: '22:00', end: '06:00', amount: 5 }],
      conditions: [{ ...to, name: 'leaves', cycle: 'day' }],
    };
    const trains = (leaves) => ({
      prices: { source: [{ train: 'a', leaves, amount: 20 }], conditions: ['train'] },
      adjustments: [night],
    });
    const { book } = await built(trains('2027-03-01T23:10'));
    assert.equal(book.total({ lines: [{ facts: { train: 'a' } }] }).total, '25.00');
    assert.match((await refusal(trains('2027-03-01'))).message, /type date in prices and time in/);
  });
});

describe('open', () => {
  test('makes open ends of its values, in a build and in a write', async () => {
    const prices = await quietPrices(
      ranges(['-1,5', '6,0.00', '*,None'], { ...through, open: [0, -1, 'none'] }),
    );
    assert.deepEqual(endsOf(prices), [
      [null, 5],
      [6, null],
      [null, null],
    ]);
    prices.upsert([{ id: '2', start: 8, end: -1, amount: 2 }]);
    assert.deepEqual(amounts(prices, 'x', [-9, 7, 900]), [1, 3, 2]);
  });
});

describe('a message gives the condition that works', () => {
  for (const [what, pairs, condition, said, fact, amount] of [
    [
      'for a night',
      ['06:00,22:00', '22:00,06:00'],
      to,
      /wraps round midnight.*\(or --from x=start --to x=end --cycle x=day\)/,
      '03:00',
      2,
    ],
    ['for loose times', ['6 am,10 pm', '10 pm,6 am'], to, /times of day/, '03:00', 2],
    ['for hours', ['6,22', '22,6'], { ...to, name: 'hour' }, /hours that wrap/, '03:00', 2],
    ['for a winter', ['10-01,05-31'], through, /days of every year.*--cycle x=year/, '2027-01-15', 1],
    ['for a winter in a spreadsheet', ['2027-10-01,2027-05-31'], through, /every year/, '2030-01-15', 1],
    ['for a limit of 0', ['1,9', '10,0'], through, /if 0 means no limit.*--open x=0/, 99, 2],
    ['for a limit of -1', ['1,9', '10,-1'], to, /if -1 means no limit/, 99, 2],
    ['for a word', ['1,9', '10,Unlimited'], through, /if "Unlimited" means no limit/, 99, 2],
  ])
    test(what, async () => {
      const { message } = await refusal({ onWarning() {}, ...ranges(pairs, condition) });
      assert.match(message, said);
      const prices = await quietPrices(ranges(pairs, pastedCondition(message)));
      assert.deepEqual(amounts(prices, condition.name, [fact]), [amount]);
    });

  test('for a last limit of 0 or -1, but not for a first', async () => {
    const limit = { name: 'x', upTo: 'end' };
    for (const last of [',0', ',-1']) {
      const { message } = await warningOf(ranges([',2', ',5', last], limit));
      assert.deepEqual(
        amounts(await quietPrices(ranges([',2', ',5', last], pastedCondition(message))), 'x', [6]),
        [3],
      );
    }
    await quietPrices(ranges([',0', ',2', ',5'], limit));
    await quietPrices(ranges([',5', ',2', ',0'], limit));
  });

  test('with no flags for an adjustment', async () => {
    const { source } = ranges(['10,0'], to).prices;
    const { message } = await refusal({
      prices: { source: [{ amount: 1 }] },
      adjustments: [{ name: 'fee', kind: 'charge', source, conditions: [to] }],
    });
    assert.deepEqual(pastedCondition(message), { ...to, open: [0] });
    assert.doesNotMatch(message, /--/);
  });
});

test('options that do not go together are refused', async () => {
  for (const [condition, message] of [
    [{ ...to, above: 'start' }, /both from and above/],
    [{ name: 'x', from: 'start', cycle: 'day' }, /cycle needs a range with both ends/],
    [{ name: 'x', above: 'start', to: 'end', cycle: 'day' }, /cycle needs/],
    [{ ...to, cycle: 'week' }, /"week" is not a cycle/],
    [{ ...to, bands: true }, /is a range, so it takes neither bands/],
    [{ name: 'start', bands: true, prefix: true }, /both bands and prefix/],
    [{ name: 'start', open: [0] }, /open is for the ends of a range/],
    [{ ...to, open: 0 }, /open must be an array/],
    [{ ...to, open: [null] }, /open\[0\] must be a number or a string/],
    [{ name: 'quantity', field: 'start', prefix: true }, /is the quantity, so it cannot have prefix/],
  ])
    assert.match((await refusal(ranges(['1,2'], condition, { tiers: 'volume' }))).message, message);
});
