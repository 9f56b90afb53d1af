// Rows with a word for a price, and the order of choices.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, priceBook } from '../support/books.js';
import { bookOf, pricesAt, sheet } from './support.js';

test('a price on request wins like any row, and no fallback stands in for it', async () => {
  const book = await bookOf({}, ['* = 5', 'gem = POA', 'pen = 2'], { noPrice: 'keep' });
  const facts = { x: 'gem' };
  assert.deepEqual(book.prices.find(facts, { select: ['id', 'amount'] }), {
    status: 'unpriced',
    price: { id: '2', amount: null },
    note: 'POA',
  });
  assert.deepEqual(book.prices.options().x[0], { value: 'gem', count: 1, minAmount: null });
  const lines = [{ facts: { x: 'pen' } }, { facts }];
  assertFails(() => book.prices.quote(lines), 'NO_PRICE', { line: 2, note: 'POA' });
  assertFails(() => book.total({ lines }), 'NO_PRICE', { table: 'prices', line: 2, note: 'POA' });
});

test('a write gives a row a price, or takes it away', async () => {
  const book = await bookOf({}, ['gem = POA', 'pen = 2'], { noPrice: 'keep' });
  book.prices.upsert([
    { id: '1', x: 'gem', amount: 90 },
    { id: '2', x: 'pen', amount: 'ASK' },
  ]);
  assert.deepEqual(pricesAt(book, ['gem', 'pen']), [90, 'unpriced']);
  assert.equal(book.prices.find({ x: 'pen' }).note, 'ASK');
});

test('a price on request is dearer than any other', async () => {
  const pricesBy = async (step) =>
    pricesAt(await bookOf({}, ['gem = POA', 'gem = 900'], { noPrice: 'keep', prefer: [step] }), ['gem']);
  assert.deepEqual([await pricesBy('lowest'), await pricesBy('highest')], [[900], ['unpriced']]);
});

test('choices come as listed or as the source has them, and others follow', async () => {
  const source = sheet('size colour', 'M = red = 1', 'XL = blue = 1', 'S = red = 1', 'L = green = 1');
  const orderBy = async (choices) => {
    const { prices } = await priceBook(source, { choices });
    prices.upsert([{ id: 'new', size: 'A4', colour: 'red', amount: 1 }]);
    return Object.values(prices.options()).map((all) => all.map(({ value }) => value).join(' '));
  };
  assert.deepEqual(await orderBy({ size: ['S', 'M', 'L'] }), ['S M L A4 XL', 'blue green red']);
  assert.deepEqual(await orderBy('source'), ['M XL S L A4', 'red blue green']);
});
