// Values that `instanceof` does not know: from a `vm` context, as under Jest, or of a polyfill's own class.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build, drain, readTable } from 'ratebook/build';
import { collect } from '../support/rows.js';

const foreign = runInNewContext('({ Uint8Array, DataView, Date, Object, Promise, WebAssembly })');
const tagged = (tag, parts) => ({ ...parts, [Symbol.toStringTag]: tag });
const foreignBuffer = (bytes) => foreign.Uint8Array.from(bytes).buffer;

const folder = mkdtempSync(join(tmpdir(), 'ratebook-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** The ways to hold a file that every entry point takes. */
const holders = {
  Uint8Array: (bytes) => foreign.Uint8Array.from(bytes),
  'gzipped Uint8Array': (bytes) => foreign.Uint8Array.from(gzipSync(bytes)),
  ArrayBuffer: foreignBuffer,
  DataView: (bytes) => new foreign.DataView(foreignBuffer([7, ...bytes]), 1),
  'Blob with no stream': (bytes) =>
    tagged('Blob', { size: bytes.length, arrayBuffer: async () => foreignBuffer(bytes) }),
  "File with Node's kind of stream": (bytes) =>
    tagged('File', {
      size: bytes.length,
      stream: () => Readable.from([bytes]),
      arrayBuffer: async () => foreignBuffer(bytes),
    }),
  URL(bytes) {
    writeFileSync(join(folder, 'file'), bytes);
    return tagged('URL', { toString: () => String(pathToFileURL(join(folder, 'file'))) });
  },
};

const csv = Buffer.from('day,amount\n2027-03-05,80\n');
const feed = Buffer.from(
  'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART;VALUE=DATE:20270305\nEND:VEVENT\nEND:VCALENDAR\n',
);
const snapshot = await build({ prices: { source: csv } });
const calendarOf = (source) =>
  build({ calendar: { from: '2027-01-01', to: '2028-01-01', ical: [{ resource: 'loft', source }] } });

async function assertReads(hold) {
  assert.equal((await open(hold(snapshot))).prices.count(), 1);
  assert.deepEqual(await collect(readTable(hold(csv))), [{ day: '2027-03-05', amount: '80' }]);
  assert.deepEqual(await calendarOf(hold(feed)), await calendarOf(feed));
}

for (const [kind, hold] of Object.entries(holders)) {
  test(`a foreign ${kind} is a snapshot, a table, a source and a feed`, async () => {
    await assertReads(hold);
    assert.deepEqual(await build({ prices: { source: hold(csv) } }), snapshot);
  });
}

test("a polyfill's Response is read, with a stream or without", async () => {
  const response = (bytes) => ({
    ok: true,
    headers: new Map(),
    arrayBuffer: async () => foreignBuffer(bytes),
  });
  await assertReads(response);
  await assertReads((bytes) => ({ ...response(bytes), body: Readable.from([holders.Uint8Array(bytes)]) }));
});

test('a Blob that cannot be read says so', async () => {
  const sealed = tagged('Blob', { size: 3 });
  for (const reading of [() => open(sealed), () => build({ prices: { source: sealed } })])
    await assert.rejects(reading, { code: 'LOAD_FAILED', message: /no FileReader; pass its bytes/ });
});

test('the wasm option takes foreign bytes and modules', async () => {
  const bytes = holders.Uint8Array(readFileSync(new URL(import.meta.resolve('ratebook/ratebook.wasm'))));
  for (const wasm of [bytes, bytes.buffer, new foreign.WebAssembly.Module(bytes)])
    assert.equal((await open(snapshot, { wasm })).prices.count(), 1);
});

test('a foreign promise is named', async () => {
  const promise = foreign.Promise.resolve();
  await assert.rejects(open(promise), /await it first/);
  await assert.rejects(build({ prices: { source: promise } }), /await it first/);
});

test('foreign Dates and objects mean what native ones do', async () => {
  async function answersWith(realm) {
    const day = (number) => new realm.Date(Date.UTC(2027, 2, number));
    const object = (entries) => Object.assign(new realm.Object(), entries);
    const stay = (from, to) => object({ resource: 'loft', from: day(from), to: day(to) });
    const bytes = await build(
      object({
        prices: { source: [object({ since: day(5), amount: 80 })] },
        calendar: {
          from: day(1),
          to: day(31),
          reservations: { source: [object({ id: 'a', ...stay(2, 4) })] },
        },
      }),
    );
    const { prices, calendar } = await open(bytes);
    const ranges = [];
    const search = (range) => (ranges.push(range) === 1 ? [1, 2] : [1]);
    await collect(drain(search, { limit: 2, minDate: day(1), now: day(9) }));
    return [
      bytes,
      ranges,
      prices.find(object({ since: day(5) })).price.amount,
      prices.count({ where: object({ since: object({ gte: day(5) }) }) }),
      calendar.isAvailable(stay(3, 5)),
      calendar.reserve(object({ id: 'b', ...stay(4, 6) })),
    ];
  }
  assert.deepEqual(await answersWith(foreign), await answersWith(globalThis));
});
