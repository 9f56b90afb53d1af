// Snapshots of data shaped like real files, in bytes a row after gzip. The bounds are a little above the
// information that the rows hold.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { isoDate } from '../runtime/models/random-tables.js';
import { createRandom, times } from '../support/random.js';

const gzipped = async (options) => gzipSync(await build({ ...options, onWarning() {} })).length;
const hex = (random, digits) => times(digits, () => random.int(0, 15).toString(16)).join('');

test('a grid with no ids costs little more than its amounts', async () => {
  const random = createRandom(1);
  const source = ['zinc', 'brass', 'iron', 'copper'].flatMap((metal) =>
    times(100 * 50, (n) => ({
      metal,
      width: n % 100,
      drop: Math.floor(n / 100),
      amount: random.int(1, 255),
    })),
  );
  assert.ok((await gzipped({ prices: { source } })) < source.length * 1.1);
});

test('rows in no useful order cost their place and their amount, and labels nothing beside their codes', async () => {
  const random = createRandom(2);
  const names = times(128, () => hex(random, 12));
  const source = random.shuffle(
    times(128 * 128, (n) => {
      const [from, to] = [n % 128, n >> 7];
      return { from, fromName: names[from], to, toName: names[to], amount: random.int(1, 255) };
    }),
  );
  assert.ok((await gzipped({ prices: { source } })) < source.length * 3.2);
});

test('a UUID costs less than its 16 bytes', async () => {
  const random = createRandom(3);
  const source = times(20_000, () => ({
    id: [8, 4, 4, 4, 12].map((digits) => hex(random, digits)).join('-'),
  }));
  assert.ok((await gzipped({ resources: { source } })) < source.length * 15);
});

test("a calendar of days costs its blocks and each home's id once", async () => {
  const random = createRandom(4);
  const source = times(200, () => hex(random, 20)).flatMap((resource) => {
    const [amount, shift] = [random.int(40, 400), random.int(0, 72)];
    return times(365, (day) => ({
      ...{ resource, amount, date: isoDate(Date.UTC(2027, 0, 1 + day)) },
      available: (day + shift) % 73 > 20,
    }));
  });
  const prices = { source, conditions: ['resource', 'date'] };
  assert.ok((await gzipped({ timeZone: 'Asia/Tokyo', prices, calendar: { days: { source } } })) < 200 * 40);
});

test('a small snapshot that unpacks beyond memoryLimit is refused, with the size that it needs', async () => {
  const snapshot = await build({ prices: { source: times(600_000, (n) => ({ size: n, amount: 1 })) } });
  assert.ok(snapshot.length < 1000);
  await assert.rejects(open(snapshot, { memoryLimit: 4 << 20 }), {
    code: 'LIMIT_EXCEEDED',
    message: /unpacks to 6\d{6} bytes.*memoryLimit/,
  });
  assert.equal(
    (await open(snapshot, { memoryLimit: 16 << 20 })).prices.find({ size: 599_999 }).price.id,
    '600000',
  );
});
