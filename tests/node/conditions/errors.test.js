// What a condition cannot read is refused with its cause, and a refused write changes nothing.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { publish } from 'ratebook/build';
import { assertFails } from '../support/books.js';
import { bookOf, sheet } from './support.js';

const BANDS = { bands: true };
const PREFIX = { prefix: true };
const DAY = { from: 'start', to: 'end', cycle: 'day' };
const YEAR = { from: 'start', through: 'end', cycle: 'year' };

test('a bad cell is named, in a source and in a write', async () => {
  const cases = [
    [BANDS, '0-1 kg', '1-2 lb', /lb/],
    [BANDS, '0-1', '9-3', /9-3|9.*3/],
    [BANDS, '0-1', 'heavy', /heavy/],
    [BANDS, '0-1', '2027-01-01 - 2027-02-01', /2027-01-01/],
    [PREFIX, 'AB1', 'IV49..IV41', /IV49\.\.IV41/],
    [PREFIX, 'AB1', 'AB1..CD9', /AB1\.\.CD9/],
    [PREFIX, 'AB1', '4*4', /4\*4/],
    [DAY, '06:00 = 22:00', '22:00 = 25:00', /25:00/],
    [YEAR, '01-01 = 01-31', '02-01 = 02-30', /02-30/],
    [{ above: 'start', through: 'end' }, '0 = 5', '9 = 5', /before it starts/],
  ];
  for (const [condition, good, bad, message] of cases) {
    const expected = { code: 'INVALID_INPUT', message };
    await assert.rejects(bookOf(condition, [`${good} = 1`, `${bad} = 2`]), expected, bad);
    const book = await bookOf(condition, [`${good} = 1`]);
    const rows = sheet(condition.bands || condition.prefix ? 'x' : 'start end', `${good} = 3`, `${bad} = 2`);
    assert.throws(
      () => book.prices.upsert(rows.map((row, at) => ({ id: `new${at}`, ...row }))),
      expected,
      bad,
    );
    assert.deepEqual(book.changes(), { format: 1 });
  }
});

test('a fact that a condition cannot place is an error, and never `none`', async () => {
  const cases = [
    [DAY, '22:00 = 06:00', ['2027-03-01', '25:00', 'late', 22]],
    [YEAR, '10-01 = 05-31', ['02-30', '22:00', 10]],
    [BANDS, '0-10', ['heavy', { gte: 5, lte: 50 }, { near: 5 }]],
    [PREFIX, '44', [44.5, true, { gte: '44' }]],
  ];
  for (const [condition, cells, facts] of cases) {
    const { prices } = await bookOf(condition, [`${cells} = 1`]);
    for (const x of facts)
      assert.throws(() => prices.find({ x }), { code: 'INVALID_QUERY', message: /"x"/ }, String(x));
  }
});

test('a quantity is no band', async () => {
  const book = await bookOf(BANDS, ['1-9 = 2'], { quantityCondition: 'x' });
  const lines = [{ facts: { x: { gte: 1, lte: 9 } } }];
  assertFails(() => book.prices.quote(lines), 'INVALID_QUERY');
  assertFails(() => book.total({ lines }), 'INVALID_QUERY');
});

test('only a table that keeps rows with no price takes one', async () => {
  const [plain, keeping] = [await bookOf({}, ['a = 1']), await bookOf({}, ['a = 1'], { noPrice: 'keep' })];
  assertFails(() => plain.prices.upsert([{ id: 'b', amount: 'POA' }]), 'INVALID_INPUT');
  assertFails(() => keeping.prices.upsert([{ id: 'b', amount: null }]), 'INVALID_INPUT');
});

test('bands, prefixes and cycles cannot split a shelf', async (context) => {
  const folder = mkdtempSync(join(tmpdir(), 'ratebook-conditions-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const source = sheet('x start end', '10-19 = 06:00 = 22:00 = 1');
  for (const condition of [BANDS, PREFIX, DAY]) {
    const prices = { source, conditions: [{ name: 'x', ...condition }] };
    await assert.rejects(publish({ prices, split: 'x', onWarning() {} }, folder), { message: /"x"/ });
  }
  assert.deepEqual(readdirSync(folder), []);
});
