import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { assertFails } from '../../support/books.js';
import { built, csv, refusal } from '../../support/building.js';

const conditions = ['member', { name: 'term', rules: true }, { name: 'at', from: 'low', through: 'high' }];

async function allAny(fields) {
  const source = csv(['id,member,term,low,high,amount', 'base,*,*,,,10']);
  return (await built({ timeZone: 'Europe/Berlin', prices: { source, conditions, fields } })).book;
}

test('a condition that is any in every row takes a fact of any type', async () => {
  const { prices } = await allAny();
  for (const fact of [3, 49.99, true, 'x', new Date(0)])
    assert.equal(prices.find({ member: fact, term: fact, at: fact }).price.id, 'base');
  assertFails(() => prices.find({ at: Number.NaN }), 'INVALID_QUERY');
});

test('bounds that would compare as text are refused in a column that was empty at build', async () => {
  const book = await allAny();
  const rows = [
    { term: '>=20' },
    { term: { between: [5, 20] } },
    { low: '20' },
    { high: 2.5 },
    { low: '2027-03-01 9' },
  ];
  for (const { prices } of [book, await open(book.save())]) {
    for (const row of rows)
      assert.throws(() => prices.upsert([{ id: 'new', amount: 1, ...row }]), {
        code: 'INVALID_INPUT',
        message: /fields/,
      });
    assert.equal(prices.count(), 1);
  }
});

test('lists and dates can be written to a column that was empty at build', async () => {
  const { prices } = await allAny();
  prices.upsert([{ id: 'march', term: '12|24', low: '2027-03-01', high: '2027-03-31', amount: 1 }]);
  const idAt = (at) => prices.find({ term: 24, at }).price.id;
  const inside = ['2027-03-01', '2027.03.15', '2027-03-31T23:00', new Date('2027-02-28T23:30Z')];
  assert.deepEqual(inside.map(idAt), ['march', 'march', 'march', 'march']);
  assert.equal(idAt(new Date('2027-03-31T22:30Z')), 'base');
});

test('a declared type settles how later bounds compare', async () => {
  const { prices } = await allAny({ term: 'integer', low: 'string' });
  prices.upsert([{ id: 'long', term: '>=20', low: '10000', high: '19999', amount: 1 }]);
  assert.equal(prices.find({ term: 100, at: '10115' }).price.id, 'long');
  assert.equal(prices.find({ term: 3, at: '10115' }).price.id, 'base');
});

test('text that only looks like a rule is refused', async () => {
  for (const cell of ['>=12 <24', '>12 and <=24', '≥12', '≠DE']) {
    const source = csv(['term,amount', `${cell},1`]);
    const error = await refusal({ prices: { source, conditions: [{ name: 'term', rules: true }] } });
    assert.match(error.message, /line 2.*is not a rule/);
  }
});

test('a column named priority that ranks nothing gets a warning', async () => {
  const warned = async (options) => {
    const { warnings } = await built({
      prices: { source: csv(['sku,Priority,amount', 'a,1,5']), ...options },
    });
    return warnings.some(({ message }) => message.includes('prices.priority'));
  };
  assert.equal(await warned({}), true);
  assert.equal(await warned({ conditions: ['sku'] }), true);
  assert.equal(await warned({ priority: 'priority' }), false);
  assert.equal(await warned({ conditions: ['sku', 'priority'] }), false);
});
