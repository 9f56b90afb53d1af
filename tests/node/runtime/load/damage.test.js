import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import { open, RatebookError } from 'ratebook';
import { build } from 'ratebook/build';
import { assertFails } from '../../support/books.js';
import { everySection } from '../../support/every-section.js';
import { assertAnswers, assertCursors, change, cursorCases } from '../../support/format-1.js';
import { createRandom } from '../../support/random.js';

const snapshot = await build(everySection());
// The least that a book can have, so any large allocation would show as LIMIT_EXCEEDED.
const memoryLimit = 2 << 20;
const isFormatByte = (at) => at >= 8 && at < 12;

async function outcomeOf(bytes) {
  const result = await open(bytes, { memoryLimit }).catch((error) => error);
  return result instanceof RatebookError ? result.code : result;
}

test('every cut of a snapshot is CORRUPT_SNAPSHOT, and so are extra bytes', async () => {
  for (let length = 0; length < snapshot.length; length++)
    assert.equal(await outcomeOf(snapshot.subarray(0, length)), 'CORRUPT_SNAPSHOT', `${length} bytes`);
  for (const extra of [Buffer.alloc(1), Buffer.alloc(16), snapshot])
    assert.equal(await outcomeOf(Buffer.concat([snapshot, extra])), 'CORRUPT_SNAPSHOT');
  assertAnswers(await outcomeOf(snapshot));
});

test('every changed byte is CORRUPT_SNAPSHOT, or UNSUPPORTED_VERSION where it raises the format', async () => {
  const random = createRandom(1);
  for (let at = 0; at < snapshot.length; at++) {
    // The header is read before the checksum is, so there each bit has its turn.
    for (const mask of at < 32 ? [1, 2, 4, 8, 16, 32, 64, 128, 255] : [random.int(1, 255)]) {
      const changed = Buffer.from(snapshot);
      changed[at] ^= mask;
      const isNewer = isFormatByte(at) && changed.readUInt32LE(8) > 2;
      const expected = isNewer ? 'UNSUPPORTED_VERSION' : 'CORRUPT_SNAPSHOT';
      assert.equal(await outcomeOf(changed), expected, `byte ${at} ^ ${mask}`);
    }
  }
  assertAnswers(await outcomeOf(snapshot));
});

test('a gzipped snapshot that is cut or changed is refused, or still gives the same book', async () => {
  const packed = gzipSync(snapshot);
  for (let at = 0; at < packed.length; at += at < 16 || at > packed.length - 32 ? 1 : 13) {
    assert.equal(await outcomeOf(packed.subarray(0, at)), 'CORRUPT_SNAPSHOT', `${at} bytes`);
    const changed = Buffer.from(packed);
    changed[at] ^= 1 << (at % 8);
    // Some bits of gzip, such as its time stamp, say nothing about the contents.
    const outcome = await outcomeOf(changed);
    if (outcome !== 'CORRUPT_SNAPSHOT') assertAnswers(outcome);
  }
});

test('a cursor with any character changed is INVALID_CURSOR', async () => {
  const book = await open(snapshot);
  const cursors = {};
  for (const [name, [search]] of Object.entries(cursorCases)) {
    const cursor = search(book, { first: 1 }).pageInfo.endCursor;
    for (let at = 0; at < cursor.length; at++) {
      for (const other of ['A', '_', '=', '\0', 'é'].filter((character) => character !== cursor[at])) {
        const after = cursor.slice(0, at) + other + cursor.slice(at + 1);
        assertFails(() => search(book, { after }), 'INVALID_CURSOR');
      }
    }
    cursors[name] = cursor;
  }
  assertCursors(book, cursors);
});

/** Copies of JSON data, each with one part replaced by `junk`. */
function* withJunk(data, junk) {
  yield junk;
  if (typeof data !== 'object' || data === null) return;
  for (const key of Object.keys(data)) {
    for (const part of withJunk(data[key], junk))
      yield Object.assign(Array.isArray(data) ? [] : {}, data, { [key]: part });
  }
}

test('a change set with any part replaced applies whole or not at all', async () => {
  const source = await open(snapshot);
  change(source);
  let book = await open(snapshot);
  let refusals = 0;
  for (const junk of [null, -1e300, 'x', [[]], { x: 1 }]) {
    for (const changes of withJunk(source.changes(), junk)) {
      try {
        book.apply(changes);
      } catch (error) {
        assert.ok(error instanceof RatebookError, error);
        assert.ok(isDeepStrictEqual(book.changes(), { format: 1 }), JSON.stringify(changes));
        refusals++;
        continue;
      }
      assert.deepEqual((await open(book.save())).prices.list(), book.prices.list());
      book = await open(snapshot);
    }
  }
  assert.ok(refusals > 200);
});
