// Writes the seeds of tests/fuzz/corpus from real snapshots, requests, cursors and change sets. Run it after a
// change to the requests' encoding; it leaves the other files there, which are inputs that once failed.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { mock } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { blockOf, fed } from '../node/store/support/feeds.js';
import { everyCoding } from '../node/support/every-coding.js';
import { books, cursorOrder } from './samples.js';

function write(target, name, ...parts) {
  const folder = new URL(`corpus/${target}/`, import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL(name, folder), Buffer.concat(parts.map((part) => Buffer.from(part))));
}

/** The requests that `action` copies into WebAssembly memory, each after its length. */
async function requestsOf(action) {
  const leastMemoryBytes = 1 << 21;
  const parts = [];
  const { set } = Uint8Array.prototype;
  const spy = mock.method(Object.getPrototypeOf(Uint8Array.prototype), 'set', function (bytes, offset) {
    if (this.buffer.byteLength >= leastMemoryBytes) parts.push([bytes.length, bytes.length >> 8], [...bytes]);
    set.call(this, bytes, offset);
  });
  await action();
  spy.mock.restore();
  assert.ok(parts.length > 0, 'No request was seen.');
  return parts;
}

for (const [index, [name, { options, calls }]] of Object.entries(books).entries()) {
  const snapshot = await build(options);
  write('snapshot', name, snapshot);
  // The grid's rows would make a long input, and saving it runs the same code.
  if (name !== 'grid')
    write('request', `${name}-build`, [index], ...(await requestsOf(() => build(options))));
  for (const [callName, call] of Object.entries(calls)) {
    const book = await open(snapshot);
    write('request', `${name}-${callName}`, [index], ...(await requestsOf(() => call(book))));
    const changes = book.changes();
    if (Object.keys(changes).length > 1)
      write('values', `${name}-${callName}`, String(index), JSON.stringify(changes));
  }
}

write('snapshot', 'codings', await build(everyCoding(4, 40)));

// Only a saved book has displaced blocks.
const saved = await open(await fed({ gone: [2, 4], moved: [6, 8] }));
saved.calendar.cancel(blockOf({ book: saved }, 'gone'));
saved.calendar.move(blockOf({ book: saved }, 'moved'), { resource: 'b' });
write('snapshot', 'saved', saved.save());

const { calendar } = await open(await build(books.hotel.options));
const cursor = calendar.reservations.search({ orderBy: cursorOrder, first: 2 }).pageInfo.endCursor;
write('text', 'cursor', 'c', cursor);
write('text', 'cursor-bytes', 'C', Buffer.from(cursor, 'base64url').subarray(0, -4));
write('text', 'decimals', 'd', '-19.995 1000000.5');
write('text', 'hours', 'h', 'sat 22:00-04:00; mon 09:00-12:00 13:00-24:00');
write('text', 'weekdays', 'w', 'sat|sun');
// { in: ['DE', '7'] } and { gte: 1.5 }, as docs/snapshot-format.md lays them out.
write('text', 'rule-of-text', '0', [1, 0, 0, 0, 3, 2, 0, 0, 0, 2, 2, 0, 0, 0], 'DE', [2, 1, 0, 0, 0], '7');
write('text', 'rule-of-numbers', '2', [1, 0, 0, 0, 7, 1, 0, 0, 0, 1, 15, 0, 0, 0, 0, 0, 0, 0, 1]);

write('values', 'decimal', 'd', '-14.700000000000001e1');
write('values', 'time', 't', '2027-03-28T02:30:15.250+01:00');
write('values', 'local-time', 't', '2027.10.31 02');
write('values', 'rule-list', 'r', '!DE|AT');
write('values', 'rule-range', 'r', '12..24');
write('values', 'hours', 'h', '{"mon":["9:00-12:00"],"sat":"22:00-02:00"}');
write('values', 'weekdays', 'w', 'Saturday, sun');
