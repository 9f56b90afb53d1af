import assert from 'node:assert/strict';
import { test } from 'node:test';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { seededTest, times } from '../../support/random.js';
import { refused, rowsOf } from '../../support/rows.js';

const strategies = ['DEFAULT_STRATEGY', 'FILTERED', 'HUFFMAN_ONLY', 'RLE', 'FIXED'].map(
  (name) => constants[`Z_${name}`],
);

/** Bytes in 1 to `most` parts, cut anywhere. A part may be empty. */
function cut(random, bytes, most) {
  const ends = times(random.int(0, most - 1), () => random.int(0, bytes.length)).sort((a, b) => a - b);
  return [0, ...ends].map((start, at) => bytes.subarray(start, ends[at]));
}

/** One member, packed with any of zlib's settings, and with any of the header's optional fields. */
function member(random, bytes) {
  const settings = { level: random.int(0, 9), memLevel: random.int(1, 9), strategy: random.pick(strategies) };
  const extraLength = random.pick([0, 6, 20_000]);
  const fields = [
    [4, Buffer.from([extraLength, extraLength >> 8, ...times(extraLength, () => random.int(0, 255))])],
    [8, Buffer.from(`${'n'.repeat(random.pick([0, 9, 12_000]))}\0`)],
    [16, Buffer.from('a comment\0')],
  ].filter(() => random.chance(0.3));
  const flags = fields.reduce((sum, [flag]) => sum + flag, 0);
  return Buffer.concat([
    Buffer.from([0x1f, 0x8b, 8, flags, 0, 0, 0, 0, 0, 3]),
    ...fields.map(([, field]) => field),
    deflateRawSync(bytes, settings),
    gzipSync(bytes, { level: 1 }).subarray(-8),
  ]);
}

function packed(random, bytes) {
  const padding = () => Buffer.alloc(random.pick([0, 0, 0, 1, 512, 20_000]));
  return Buffer.concat(cut(random, bytes, 6).flatMap((part) => [member(random, part), padding()]));
}

/** Texts with rare letters, long runs and far repeats, which call for long codes and every kind of copy. */
function randomTexts(random) {
  const letter = () => String.fromCodePoint(0x100 + random.int(0, 2 ** random.int(0, 10)));
  const texts = ['first'];
  for (let count = random.pick([0, 5, 1500]); count > 0; count--) {
    if (random.chance(0.3)) texts.push(random.pick(texts));
    else if (random.chance(0.1)) texts.push('x'.repeat(random.int(1, 700)));
    else texts.push(times(random.int(1, 60), letter).join(''));
  }
  return texts;
}

seededTest(
  'a file reads whole, however it is packed, cut into members, padded and streamed',
  30,
  async (random) => {
    const rows = randomTexts(random).map((text) => ({ text }));
    const gzip = packed(random, Buffer.from(JSON.stringify(rows)));
    const stream = (async function* () {
      yield* cut(random, gzip, 5);
    })();
    assert.deepEqual(await rowsOf(stream), rows);
  },
);

seededTest('a changed bit is refused, or changes nothing', 300, async (random) => {
  const rows = times(40, (at) => ({ id: `p${at}`, city: random.pick(['Oslo', 'Bergen', 'Tromsø']) }));
  const parts = cut(random, Buffer.from(JSON.stringify(rows)), 3);
  const gzip = Buffer.concat(parts.map((part) => gzipSync(part, { strategy: random.pick(strategies) })));
  gzip[random.int(2, gzip.length - 1)] ^= 1 << random.int(0, 7);
  await rowsOf(gzip).then(
    (read) => assert.deepEqual(read, rows),
    (error) => assert.match(error.message, /cut short or damaged/),
  );
});

const snapshot = await build({ prices: { source: times(3000, (n) => ({ sku: `s${n}`, amount: n })) } });

seededTest('a snapshot opens, however it is packed, cut into members and padded', 15, async (random) => {
  const book = await open(packed(random, snapshot));
  assert.deepEqual([book.prices.count(), book.prices.find({ sku: 's2999' }).price.amount], [3000, '2999']);
});

test('what follows a member is never ignored', async () => {
  const [first, second] = [gzipSync('sku,amount\na,1\n'), gzipSync('b,2\n')];
  const tails = times(second.length - 1, (length) => second.subarray(0, length + 1));
  for (const tail of [...tails, Buffer.from('b,2\n'), Buffer.from('\0\0\0b,2\n')]) {
    await refused(Buffer.concat([first, tail]), { message: /cut short or damaged/ });
    await assert.rejects(open(Buffer.concat([gzipSync(snapshot), tail])), { code: 'CORRUPT_SNAPSHOT' });
  }
});

test('a copy cannot reach into the member before', async () => {
  const start = Buffer.from('sku,amount\nalpha,1\n');
  const rest = Buffer.from('alpha,1\n');
  const whole = gzipSync(rest);
  const leaning = [whole.subarray(0, 10), deflateRawSync(rest, { dictionary: start }), whole.subarray(-8)];
  await refused(Buffer.concat([gzipSync(start), ...leaning]), { message: /cut short or damaged/ });
});

test('the limits count all members together', async () => {
  const blanks = Array(40).fill(gzipSync(Buffer.alloc(1 << 20, '\n')));
  await refused(Buffer.concat([gzipSync('a,b\n'), ...blanks]), {
    code: 'LIMIT_EXCEEDED',
    message: /250 times/,
  });
  const padded = Buffer.concat(blanks.flatMap((blank) => [blank, Buffer.alloc(1)]));
  await assert.rejects(open(padded, { memoryLimit: 8 << 20 }), { code: 'LIMIT_EXCEEDED' });
});
