// Shelves that the first release with them published. A visitor's newer script must find each value in the same part.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openShelf } from 'ratebook/shelf';

const stored = (name) => openShelf(new URL(`../../fixtures/shelf-1/${name}`, import.meta.url));

test('a stored shelf of prices opens, whole and by each value', async () => {
  const shelf = await stored('prices');
  const whole = await shelf.open();
  assert.deepEqual([whole.prices.count(), whole.info.version], [602, shelf.info.version]);
  for (const [place, country] of ['DE', 'AT', 'Côte d’Ivoire'].entries()) {
    for (const book of [whole, await shelf.open({ only: [country] })]) {
      const found = [7, 0, 500].map((term) => book.prices.find({ country, term }).price);
      assert.deepEqual(
        found.map((price) => price?.amount),
        [`7.${place}0`, '9.99', place < 2 ? '5.00' : undefined],
      );
      assert.equal(found[0].id, `${country}:7`);
    }
  }
});

test('a stored shelf of homes opens, whole and by each value', async () => {
  const shelf = await stored('homes');
  const whole = await shelf.open();
  for (const [region, cheapest] of ['h0 50', 'h4 54', 'h2 52'].entries()) {
    for (const book of [whole, await shelf.open({ only: [region] })]) {
      const [{ node }] = book.stays({ from: '2027-07-02', to: '2027-07-03', where: { region } }).edges;
      assert.equal(`${node.resource.id} ${node.total}`, cheapest);
    }
  }
});
