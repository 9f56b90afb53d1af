// Cells that release 0.1.0 stored, and that a build or an upsert would round or refuse.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';

const fixture = (name) => readFileSync(new URL(`../../fixtures/format-1/${name}`, import.meta.url));

test('a stored cell with float noise is matched by that very number', async () => {
  const book = await open(fixture('odd-cells.ratebook'));
  book.prices.upsert([{ ...book.prices.get('tank'), amount: 75 }]);
  for (const { prices } of [book, await open(book.save())]) {
    for (const litres of [8999.1 * 1.1, prices.options().litres[0].value]) {
      assert.equal(prices.find({ litres, at: null }).price.amount, '75');
      assert.equal(prices.count({ where: { litres } }), 1);
    }
  }
  assert.deepEqual(Object.keys(book.info.tables.prices.fields[1]), ['name', 'type', 'decimals']);
});

test('a stored change set with times of day in untyped bounds applies, and prices those hours', async () => {
  const book = await open(fixture('odd-cells.ratebook'));
  const idsIn = ({ prices }) =>
    ['11:00', '13:00', '15:00'].map(
      (time) => prices.find({ litres: null, at: `2028-06-01T${time}` }).price.id,
    );
  assert.deepEqual(idsIn(book), ['base', 'base', 'base']);
  book.apply(JSON.parse(fixture('odd-cells-changes.json')));
  for (const each of [book, await open(book.save())])
    assert.deepEqual(idsIn(each), ['base', 'lunch', 'base']);
});
