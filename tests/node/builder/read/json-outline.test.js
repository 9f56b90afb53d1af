import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { readingOf, refused, rowsOf } from '../../support/rows.js';

const json = (value) => JSON.stringify(value);
const row = { sku: 'cup', amount: 4 };
const tier = { min: 10, amount: 3 };

describe('rows that lie in no array are refused:', () => {
  const keyed = { cup: { amount: 4, tags: [] }, jar: { amount: 6, tags: [] } };
  const documents = {
    'records under keys, with empty arrays': [{ prices: keyed }, /"prices" holds its rows under keys/],
    'the same at the top': [keyed, /JSON holds its rows under keys/],
    'records whose arrays have the name of a table': [
      { a: { beds: 2, items: [] }, b: { beds: 3, items: [] } },
    ],
    'records beside an empty array': [{ rooms: { a: { beds: 2 }, b: { beds: 3 } }, closed: [] }],
    'records of which one has rows of its own': [{ cup: { amount: 4, tiers: [tier] }, jar: { amount: 6 } }],
    'one record under a key': [{ prices: { cup: keyed.cup } }],
    'amounts under keys': [{ prices: { cup: 4, jar: 6 }, retired: [] }],
    'one row with an empty list': [{ ...row, colours: [] }, /jsonl/],
    'a list for each column': [{ sku: ['cup'], amount: [4], notes: [] }],
    'a failed reply': [{ error: 'denied', warnings: [] }],
  };
  for (const [name, [document, message = /array/]] of Object.entries(documents)) {
    test(name, async () => {
      await refused(json(document), { message });
      await refused(JSON.stringify(document, null, 2), { message }, { name: 'list.json' });
    });
  }

  test('unless sheet names the array', async () => {
    assert.deepEqual(
      await rowsOf(json({ cup: { amount: 4, tiers: [tier] }, jar: { amount: 6 } }), { sheet: 'cup.tiers' }),
      [tier],
    );
    assert.deepEqual(await rowsOf(json(keyed), { sheet: 'cup.tags' }), []);
  });
});

test('an array that may be the wrong one is read, with a warning that sheet settles', async () => {
  const keyed = { a: { beds: 2 }, b: { beds: 3 } };
  for (const [document, sheet, rows] of [
    [{ rooms: keyed, items: [] }, 'items', []],
    [{ cup: 4, jar: 6, retired: [] }, 'retired', []],
    [{ rooms: keyed, offers: [row] }, 'offers', [row]],
    [{ cup: { amount: 4, tiers: [tier] } }, 'cup.tiers', [tier]],
    [{ live: { rows: [row] }, draft: { rows: [] } }, 'live.rows', [row]],
  ]) {
    assert.deepEqual(await rowsOf(json(document)), rows);
    const { warnings } = await readingOf(json(document));
    assert.equal(warnings.length, 1);
    assert.ok(warnings[0].endsWith(`set sheet to "${sheet}"`), warnings[0]);
    assert.deepEqual((await readingOf(json(document), { sheet })).warnings, []);
  }
});

test('the usual wrappers get no warning, with rows or without', async () => {
  const wrappers = [
    (rows) => rows,
    (rows) => ({ tariffs: rows }),
    (rows) => ({ count: rows.length, next: null, tariffs: rows }),
    (rows) => ({ currency: 'EUR', updated: '2027-01-04', tags: ['net'], errors: [], prices: rows }),
    (rows) => ({ meta: { count: 1, page: 1 }, data: { count: 1, page: 1, prices: rows } }),
    (rows) => ({ links: { self: { href: '/1' }, last: { href: '/9' } }, offers: rows }),
    (rows) => ({ shop: { name: 'Acme', city: 'Ulm' }, list: { name: 'Spring', year: 2027, items: rows } }),
  ];
  for (const wrap of wrappers) {
    for (const rows of [[], [row]]) {
      const text = json(wrap(rows));
      assert.deepEqual([await rowsOf(text), (await readingOf(text)).warnings], [rows, []], text);
    }
  }
  const currencies = { EUR: { digits: 2 }, JPY: { digits: 0 } };
  assert.deepEqual((await readingOf(json({ currencies, prices: [row] }))).warnings, []);
});

test('pages of rows are refused, with the advice to join them', async () => {
  const page = json([row]);
  for (const text of [`${page} []`, `${page}\n${page}\n`, `${page}${page}`, `[${page},${page}]`])
    await refused(text, { message: /join them into one array/ }, { name: 'list.json' });
});
