import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RatebookError } from 'ratebook';
import { built } from '../support/building.js';
import { seededTest, times } from '../support/random.js';

const figures = [
  '0',
  '5',
  '10',
  '49',
  '0.5',
  '1,000',
  '010',
  '-3',
  '1e9',
  '9'.repeat(25),
  '2027-01-31',
  '1/2/27',
];
const signs = [
  ...' -–+<>≤≥,;|.*$€%([])\n',
  '..',
  ' to ',
  'up to ',
  'over ',
  ' and ',
  ' or more',
  ' kg',
  'max',
  '∞',
];
const tableOf = (weight) => ({
  prices: { source: [{ id: 'a', weight, amount: 1 }], conditions: [{ name: 'weight', bands: true }] },
});
const refusal = (error) => {
  assert.ok(error instanceof RatebookError, error);
  assert.match(error.code, /^(INVALID_INPUT|LIMIT_EXCEEDED)$/, error.message);
};

/** Whether the builder takes the text. A write reads it without the builder's rewriting. */
async function isRead(text, written) {
  try {
    written.prices.upsert([{ id: 'a', weight: text, amount: 1 }]);
  } catch (error) {
    refusal(error);
  }
  const { book } = (await built(tableOf(text)).catch(refusal)) ?? {};
  if (book) assert.equal(book.info.tables.prices.conditions[0].kind, 'bands');
  return book !== undefined;
}

const { book } = await built(tableOf('1-2'));

seededTest('band text is read as a rule, or refused as bad input', 300, async (random) => {
  const first = random.int(0, 1);
  const parts = times(random.int(1, 6), (at) => random.pick(at % 2 === first ? figures : signs));
  await isRead(parts.join(''), book);
});

test('a long run of any piece of band text is refused', async () => {
  assert.ok(await isRead('10-49', book));
  for (const piece of [...figures, ...signs, '1,', '1 ', '1-', '1.'])
    assert.equal(await isRead(`1${piece.repeat(20_000 / piece.length)}<x<`, book), false, piece);
});
