import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'ratebook/build';
import { built, csv, places, refusal } from '../support/building.js';

function* endlessRows() {
  for (let id = 0; ; id++) yield { id, amount: 1 };
}

test('a misspelt option gets a suggestion, at any depth', async () => {
  const source = [];
  const cases = [
    [{ price: { source } }, 'prices'],
    [{ timezone: 'UTC' }, 'timeZone'],
    [{ prices: { source, condition: [] } }, 'conditions'],
    [{ prices: { source, conditions: [{ name: 'x', trough: 'y' }] } }, 'through'],
    [{ prices: { source, prefer: ['lowst'] } }, 'lowest'],
    [{ prices: { source, fields: { zip: 'strng' } } }, 'string'],
    [{ prices: { source: { path: 'x.csv', delimeter: ';' } } }, 'delimiter'],
    [{ calendar: { rules: { buffer_minutes: 1 } } }, 'bufferMinutes'],
  ];
  for (const [options, name] of cases)
    assert.match((await refusal(options)).message, new RegExp(`Did you mean "${name}"`));
});

test('an option of the wrong kind is named', async () => {
  const cases = [
    [undefined, /must be an object/],
    [{ prices: {} }, /prices\.source is missing/],
    [{ prices: { source: Promise.resolve([]) } }, /await/],
    [{ prices: { source: [new Uint8Array(1)] } }, /readTable/],
    [{ prices: { source: [], conditions: 'term' } }, /prices\.conditions must be an array/],
    [{ timeZone: 'Mars/Olympus' }, /not a time zone/],
    [{ stays: { resource: 'a', date: 'b' } }, /stays needs prices/],
  ];
  for (const [options, message] of cases) assert.match((await refusal(options)).message, message);
});

test('objects may differ in their keys, and may be one object filled again', async () => {
  async function* rows() {
    yield { amount: 1 };
    const row = { term: { gte: 0 }, amount: 0 };
    for (const months of [12, 24])
      yield Object.assign(row, { amount: months, term: Object.assign(row.term, { gte: months }) });
  }
  const { book } = await built({ prices: { source: rows(), conditions: [{ name: 'term', rules: true }] } });
  assert.deepEqual(
    book.prices.list().map(({ term }) => term),
    [null, { gte: 12 }, { gte: 24 }],
  );
});

test('what is no row is a fault', async () => {
  const error = await refusal({ resources: { source: [{ a: 1 }, null, [1], 'text', new Map()] } });
  assert.deepEqual(places(error), ['2:undefined', '3:undefined', '4:undefined', '5:undefined']);
});

test('a column with more values than fit in 8 or 16 bits keeps them apart', async () => {
  const source = Array.from({ length: 70_000 }, (_, id) => ({ id, double: id * 2 }));
  const { book } = await built({ resources: { source } });
  for (const id of [0, 254, 255, 256, 65_534, 65_535, 65_536, 69_999])
    assert.equal(book.resources.get(id).double, id * 2);
});

test('a source that throws fails the build with the cause', async () => {
  const cause = new Error('connection lost');
  function* rows() {
    yield { amount: 1 };
    throw cause;
  }
  assert.equal((await refusal({ prices: { source: rows() } }, 'LOAD_FAILED')).cause, cause);
});

test('progress counts rows and bytes', async () => {
  const events = [];
  await build({
    prices: { source: csv(['plan,amount', 'a,1', 'b,2']) },
    onProgress: (event) => events.push(event),
  });
  assert.deepEqual(events.slice(-2), [
    { phase: 'read', table: 'prices', rows: 2, loaded: 20, total: 20 },
    { phase: 'index', table: 'prices', rows: 2 },
  ]);
});

test('abort stops a source that never ends, and one that never answers', async () => {
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  for (const source of [endlessRows(), silent]) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 100);
    await assert.rejects(build({ prices: { source }, signal: controller.signal }), {
      code: 'LOAD_FAILED',
      message: /aborted/,
    });
  }
});

test('the engine can be handed in', async () => {
  const wasm = readFileSync(new URL(import.meta.resolve('ratebook/ratebook.wasm')));
  const prices = { source: [{ amount: 1 }] };
  assert.deepEqual(await build({ prices, wasm }), await build({ prices }));
  await refusal({ prices, wasm: new Uint8Array(8) }, 'LOAD_FAILED');
});

test('the same table gives the same bytes from a file and from objects', async () => {
  const objects = [{ id: 'a', term: 12, day: '2027-03-14', amount: '1250.50' }];
  const european = csv(['id;term;day;amount', 'a;12;14.03.2027;1.250,50 €']);
  assert.deepEqual(
    await build({ prices: { source: european } }),
    await build({ prices: { source: objects } }),
  );
});

test("the bytes do not depend on the machine's zone or locale", () => {
  const script = `
    import { build } from 'ratebook/build';
    const source = [{ id: 'I', resource: 'İ', from: '14 March 2027 2:30 AM', to: '2027.03.28 02', fee: '1.250,5' }];
    const calendar = { from: '2027-01-01', to: '2028-01-01', reservations: { source, id: 'ID' } };
    process.stdout.write(await build({ timeZone: 'Europe/Berlin', calendar }));`;
  const bytesIn = (TZ, LC_ALL) => {
    const options = { cwd: new URL('.', import.meta.url), env: { ...process.env, TZ, LC_ALL } };
    return execFileSync(process.execPath, ['--input-type=module', '-e', script], options);
  };
  assert.deepEqual(bytesIn('America/New_York', 'tr_TR.UTF-8'), bytesIn('Asia/Kolkata', 'C'));
});
