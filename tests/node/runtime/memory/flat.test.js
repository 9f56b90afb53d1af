import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { everySection } from '../../support/every-section.js';
import { assertAnswers } from '../../support/format-1.js';
import { createRandom } from '../../support/random.js';
import { settledMemory } from './heap.js';
import { acceptedCalls, refusedCalls } from './mixed-calls.js';

const snapshot = await build(everySection());
const MB = 1_000_000;

test('memory stays flat over a million mixed calls, refused ones included', async (t) => {
  const book = await open(snapshot);
  const random = createRandom(9);
  function call(from, to) {
    for (let n = from; n < to; n++) {
      if (random.chance(0.9)) random.pick(acceptedCalls)(book, n);
      else {
        const [code, refused] = random.pick(refusedCalls);
        assert.throws(
          () => refused(book, n),
          (error) => error.code === code,
        );
      }
    }
  }
  call(0, 200_000);
  const [before, engineBefore] = [await settledMemory(), book.info.memoryBytes];
  call(200_000, 1_000_000);
  const [after, engineAfter] = [await settledMemory(), book.info.memoryBytes];
  t.diagnostic(
    `engine ${engineBefore} to ${engineAfter} bytes, heap ${before.heapUsed} to ${after.heapUsed}`,
  );
  // The finder's memory of facts fills and empties, so neither figure is constant.
  assert.ok(engineAfter - engineBefore < 1 * MB);
  assert.ok(after.heapUsed - before.heapUsed < 3 * MB);
  book.prices.remove(['passing']);
  assert.deepEqual(book.changes(), { format: 1 });
  assertAnswers(book);
});

const endings = {
  'disposed, though still referred to': async (kept) => {
    const book = await open(snapshot);
    kept.push(book.prices.find({ home: 'loft' }).status, book.pin(), book.prices.pages());
    book.dispose();
  },
  dropped: async () => (await open(snapshot)).pin().prices.find({ home: 'loft' }),
  refused: () => assert.rejects(open(snapshot.subarray(1))),
};

for (const [name, cycle] of Object.entries(endings)) {
  test(`the memory of 1,000 books comes back when they are ${name}`, async (t) => {
    const kept = [];
    for (let round = 0; round < 50; round++) await cycle(kept);
    const before = await settledMemory();
    for (let round = 0; round < 1000; round++) await cycle(kept);
    // Each book had 2 MB.
    const grown = (await settledMemory()).external - before.external;
    kept.length = 0;
    const heapGrown = (await settledMemory()).heapUsed - before.heapUsed;
    t.diagnostic(`outside the heap ${grown} bytes more, in it ${heapGrown}`);
    assert.ok(grown < 10 * MB && heapGrown < 3 * MB);
  });
}

test('the measure does see the memory of books that are open', async () => {
  const before = await settledMemory();
  const books = await Promise.all(Array.from({ length: 20 }, () => open(snapshot)));
  assert.ok((await settledMemory()).external - before.external > books.length * 2 * MB);
});
