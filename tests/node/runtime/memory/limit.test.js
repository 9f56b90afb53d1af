import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { assertFails } from '../../support/books.js';
import { everySection } from '../../support/every-section.js';
import { assertAnswers } from '../../support/format-1.js';
import { times } from '../../support/random.js';

const MiB = 2 ** 20;
const snapshot = await build(everySection());
const neighbour = await open(snapshot);
const bulky = (count, prefix) =>
  times(count, (n) => ({ id: `${prefix}${n}`, name: `${prefix}${n}`.padEnd(5000, 'x') }));
const outOfMemory = { name: 'RatebookError', code: 'LIMIT_EXCEEDED', message: /memoryLimit/ };

test('a snapshot or a build that does not fit is LIMIT_EXCEEDED at every size, until it fits', async () => {
  const options = {
    resources: { source: times(1000, (n) => ({ id: `r${n}`, name: `${n}`.padEnd(3000, `${n}-`) })) },
  };
  const large = await build(options);
  const attempts = [
    async (memoryLimit) => (await open(large, { memoryLimit })).resources.count(),
    async (memoryLimit) => (await open(await build({ ...options, memoryLimit }))).resources.count(),
  ];
  for (const attempt of attempts) {
    let [memoryLimit, result] = [2 * MiB, undefined];
    for (; typeof result !== 'number'; memoryLimit += MiB) {
      result = await attempt(memoryLimit).catch((error) =>
        assert.rejects(Promise.reject(error), outOfMemory),
      );
      assert.ok(memoryLimit < 64 * MiB);
    }
    assert.deepEqual([result, memoryLimit > 4 * MiB], [1000, true]);
  }
  assertAnswers(neighbour);
  await assert.rejects(build({ memoryLimit: '64MB' }), { code: 'INVALID_INPUT', message: /memoryLimit/ });
});

test('a request too large to take in is refused, and the book carries on', async () => {
  const book = await open(snapshot, { memoryLimit: 4 * MiB });
  assert.throws(() => book.resources.upsert(bulky(1000, 'a')), outOfMemory);
  assertAnswers(book);
});

const appetites = {
  writes: (book, round) => book.resources.upsert(bulky(20, `${round}/`)),
  'pinned versions': (book, round, kept) => {
    book.resources.upsert(bulky(20, '').map((row) => ({ ...row, name: `${round}${row.name}` })));
    kept.push(book.pin());
  },
  reservations: ({ calendar }, round) =>
    calendar.reserve({
      resource: 'loft',
      from: '2027-03-01',
      to: '2027-03-02',
      guest: `${round}`.padEnd(50_000),
    }),
  facts: (book, round) => book.prices.find({ home: times(1000 * (round + 1), String) }),
  'a result': (book, round) => book.prices.quote(Array(500 * (round + 1)).fill({})),
  'a save': (book, round) => book.resources.upsert(bulky(5, `${round}/`)) ?? book.save(),
};

for (const [name, feed] of Object.entries(appetites)) {
  test(`running out of memory through ${name} is LIMIT_EXCEEDED, and other books live on`, async () => {
    const book = await open(snapshot, { memoryLimit: 4 * MiB });
    book.resources.upsert([{ id: 'loft', beds: 1_000_000 }]);
    const kept = [book.pin()];
    const error = assertFails(
      () => {
        for (let round = 0; round < 1000; round++) feed(book, round, kept);
      },
      outOfMemory.code,
      outOfMemory,
    );
    // Either the call changed nothing, or the book says that it is closed. It never answers from half a write.
    for (const { prices } of [book, kept[0]]) {
      if (/closed/.test(error.message)) assertFails(prices.count, 'DISPOSED', { message: /out of memory/ });
      else assert.equal(prices.count(), 6);
    }
    book.dispose();
    assertAnswers(neighbour);
    assertAnswers(await open(snapshot));
  });
}

test('results, iterators and pinned views stay valid when memory grows', async () => {
  const book = await open(snapshot);
  const read = (view) => ({
    found: view.prices.findMany([{ home: 'villa', nights: 3 }, {}], { complete: true }),
    page: view.resources.search(),
    stays: view.stays({ from: '2027-03-12', to: '2027-03-14' }),
    saved: view.save(),
  });
  const results = read(book);
  const copy = structuredClone(results);
  const [pinned, pages, { memoryBytes }] = [book.pin(), book.resources.pages({ first: 2 }), book.info];
  const firstPage = pages.next().value;
  book.resources.upsert(bulky(4000, 'a'));
  assert.ok(book.info.memoryBytes > 8 * memoryBytes);

  assert.deepEqual(results, copy);
  assert.deepEqual(read(pinned), copy);
  assert.deepEqual(
    [firstPage, ...pages].flatMap(({ edges }) => edges),
    copy.page.edges,
  );
  assert.deepEqual(read(book).found, copy.found);
  book.dispose();
  assert.deepEqual(results, copy);
  assertAnswers(await open(results.saved));
});

test('memory may grow while the arguments of a call are being read', async () => {
  const book = await open(snapshot);
  let round = 0;
  const growing = (value) => {
    const { memoryBytes } = book.info;
    while (book.info.memoryBytes === memoryBytes) book.resources.upsert(bulky(200, `${round++}/`));
    return value;
  };
  const facts = {
    get weekday() {
      return growing('sat');
    },
  };
  assert.equal(book.prices.find(facts, { complete: true }).price.amount, '110.50');
  assert.equal(book.prices.quote([{ facts, quantity: 2 }]).total, '221.00');
});
