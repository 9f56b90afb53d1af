import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readingOf, refused, rowsOf } from '../../support/rows.js';

const rows = [
  { id: 'p1', amount: 12.5, country: { in: ['DE', 'AT'] }, note: 'a "}" \\' },
  { id: 'p2', amount: 7, country: null, note: true },
];
const lines = rows.map((row) => JSON.stringify(row)).join('\n');

describe('the same rows from', () => {
  const forms = {
    'an array': JSON.stringify(rows),
    'an indented array with a mark': `\ufeff${JSON.stringify(rows, null, 2).replaceAll('\n', '\r\n')}`,
    'an object with one array': JSON.stringify({ count: 2, tags: ['x'], errors: [], data: rows, next: null }),
    'an array deep in an object': JSON.stringify({ data: { prices: rows } }, null, 1),
    'JSON Lines': `${lines}\n\n`,
    'gzipped JSON Lines': gzipSync(lines),
    'indented objects in a row': rows.map((row) => JSON.stringify(row, null, 2)).join('\n'),
    'arrays below their names': JSON.stringify([Object.keys(rows[0]), ...rows.map(Object.values)]),
  };
  for (const [name, content] of Object.entries(forms)) {
    test(name, async () => assert.deepEqual(await rowsOf(content), rows));
  }
});

test('numbers that a double would change keep their digits', async () => {
  const row =
    '{"id":9007199254740993,"a":12345678.123456789012,"b":0.30000000000000004,"c":"x:12345678901234567",';
  assert.deepEqual(await rowsOf(`[${row}"d":{"in":[18446744073709551615]}}]`), [
    {
      id: '9007199254740993',
      a: '12345678.123456789012',
      b: 0.30000000000000004,
      c: 'x:12345678901234567',
      d: { in: ['18446744073709551615'] },
    },
  ]);
});

test('keys may come late, in any order, and be called anything', async () => {
  const read = await rowsOf('[{"a":1},{"__proto__":2,"a":3}]');
  assert.deepEqual(read.map(Object.entries).flat(2), ['a', 1, '__proto__', null, 'a', 3, '__proto__', 2]);
});

test('sheet chooses between several arrays', async () => {
  const text = JSON.stringify({ rooms: [{ id: 'r1' }], prices: rows });
  await refused(text, { message: /"rooms" and "prices".*sheet/ });
  assert.deepEqual(await rowsOf(text, { sheet: 'prices' }), rows);
  await refused(text, { message: /Did you mean "prices"/ }, { sheet: 'price' });
});

test('no rows is a table; no array is not', async () => {
  assert.deepEqual(await rowsOf('{"data":[]}'), []);
  assert.deepEqual(await rowsOf('{"id":1}\n'), [{ id: 1 }]);
  await refused('{\n"error":"denied"\n}', { message: /no array of rows/ });
  await refused('{"error":"denied"}', { message: /no array of rows/ }, { name: 'prices.json' });
});

test('each bad row is named by its line', async () => {
  const { lines: good, faults } = await readingOf('{"a":1}\n{"a":2}\n{"a":\n\n7\n{"a":NaN}\n{"a":3}');
  assert.deepEqual(good, [1, 2, 7]);
  assert.deepEqual(
    faults.map(({ line }) => line),
    [3, 5, 6],
  );
  await refused('[\n{"a":1},\n{\n"a":2,\n}\n]', { line: 5 });
  await refused('[{"a":1},\n]', { line: 2, message: /comma/ });
  await refused('[{"a":1}\n{"a":2}]', { line: 2 });
  await refused('[{"a":1}]\nmore', { line: 2 });
});

test('a document that is cut anywhere is refused', async () => {
  const text = JSON.stringify({ data: rows, count: 2 });
  for (let length = 2; length < text.length; length++) await refused(text.slice(0, length), {});
});

test('rows and lines are right across block boundaries', async () => {
  const many = Array.from({ length: 20_000 }, (_, n) => ({ n, text: `${'\\"é'.repeat(n % 5)}]` }));
  const text = JSON.stringify({ data: many }, null, 1);
  assert.deepEqual(await rowsOf(text), many);
  assert.equal((await readingOf(text)).lines.at(-1), 3 + 4 * 19_999);
});
