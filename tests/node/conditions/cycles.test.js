import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { nodesOf, openBuilt } from '../support/books.js';
import { bookOf, pricesAt, sheet } from './support.js';

const DAY = { from: 'start', to: 'end', cycle: 'day' };
const YEAR = { from: 'start', through: 'end', cycle: 'year' };

test('a night rate wraps round midnight', async () => {
  const book = await bookOf(DAY, ['22:00 = 6:00 = 1', '06:00 = 22:00 = 2']);
  assert.deepEqual(pricesAt(book, ['22:00', '00:00', '05:59:59', '6:00', '21:59:59']), [1, 1, 1, 2, 2]);
  assert.deepEqual(book.prices.get('1'), { id: '1', start: '22:00', end: '06:00', amount: '1' });
  assert.deepEqual(book.prices.check(), { ties: [], gaps: [], truncated: false });
});

test('a day may end at 24:00 or 00:00, and equal ends are all of it', async () => {
  const cases = [
    ['18:00 = 24:00', ['none', 1, 1]],
    ['18:00 = 00:00', ['none', 1, 1]],
    ['00:00 = 24:00', [1, 1, 1]],
    ['06:00 = 06:00', [1, 1, 1]],
  ];
  for (const [ends, prices] of cases)
    assert.deepEqual(
      pricesAt(await bookOf(DAY, [`${ends} = 1`]), ['00:00', '18:00', '23:59:59']),
      prices,
      ends,
    );
});

test('`through` covers the last minute that it names, on a replica too', async () => {
  const book = await bookOf({ from: 'start', through: 'end', cycle: 'day' }, ['22:00 = 05:59 = 1']);
  const replica = await open(book.save());
  book.prices.upsert([{ id: 'noon', start: '11:00', end: '12:00:00', amount: 2 }]);
  replica.apply(book.changes());
  const times = ['05:59:59', '2027-03-01T05:59:59.500', '06:00', '12:00:59', '12:01'];
  for (const each of [book, replica]) assert.deepEqual(pricesAt(each, times), [1, 1, 'none', 2, 'none']);
});

test("a moment counts by the clock and the calendar of the book's zone", async () => {
  const inBerlin = (condition, ...lines) =>
    openBuilt({
      timeZone: 'Europe/Berlin',
      prices: { source: sheet('start end', ...lines), conditions: [{ name: 'x', ...condition }] },
    });
  const moments = [
    '2027-01-15T20:30Z',
    '2027-07-15T20:30Z',
    new Date('2027-07-15T20:30Z'),
    '2027-07-15T20:30',
  ];
  assert.deepEqual(pricesAt(await inBerlin(DAY, '22:00 = 06:00 = 1'), moments), ['none', 1, 1, 'none']);
  const days = ['2027-09-30T22:30Z', new Date('2027-09-30T22:30Z'), '2027-09-30T22:30'];
  assert.deepEqual(pricesAt(await inBerlin(YEAR, '10-01 = 05-31 = 1'), days), [1, 1, 'none']);
});

test('a season wraps round New Year, in every year', async () => {
  const book = await bookOf(YEAR, ['10-01 = 05-31 = 1', '06-01 = 09-30 = 2']);
  const days = [
    '2027-10-01',
    '1969-12-31',
    '2028-02-29',
    '2031-05-31T23:59',
    '2027-06-01',
    '2028-09-30',
    '10-01',
  ];
  assert.deepEqual(pricesAt(book, days), [1, 1, 1, 1, 2, 2, 1]);
});

test('check finds the gaps at 29 February and across New Year', async () => {
  const book = await bookOf(YEAR, ['01-07 = 02-28 = 1', '03-01 = 12-23 = 2']);
  const { gaps } = book.prices.check();
  assert.deepEqual([...new Set(gaps.map(({ ids }) => String(ids)))].sort(), ['1,2', '2,1']);
  for (const { facts } of gaps) assert.equal(book.prices.find(facts).status, 'none');
  assert.deepEqual(pricesAt(book, ['2027-02-28', '2028-02-29', '2027-03-01']), [1, 'none', 2]);
});

test('a stay pays for each night in its season', async () => {
  const book = await openBuilt({
    prices: {
      source: sheet(
        'home start end',
        'barn = 12-31 = 01-01 = 100',
        'barn = 01-02 = 02-28 = 10',
        'barn = 03-01 = 12-30 = 1',
      ),
      conditions: ['home', { name: 'date', ...YEAR }],
    },
    resources: { source: [{ id: 'barn' }] },
    calendar: { from: '2027-01-01', to: '2029-01-01' },
    stays: { resource: 'home', date: 'date' },
  });
  const totalsOf = (from, to) => nodesOf(book.stays({ from, to })).map(({ total }) => total);
  assert.deepEqual(totalsOf('2027-12-30', '2028-01-03'), ['211']);
  assert.deepEqual(totalsOf('2027-02-28', '2027-03-02'), ['11']);
  assert.deepEqual(totalsOf('2028-02-28', '2028-03-02'), []);
  assert.equal(
    book.total({ stay: { resource: 'barn', from: '2027-12-30', to: '2028-01-03' } }).total,
    '211.00',
  );
});
