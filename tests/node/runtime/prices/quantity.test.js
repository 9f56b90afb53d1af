// Which condition a quote gives its quantity to.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails } from '../../support/books.js';
import { built, csv } from '../../support/building.js';

async function pricesOf(lines, conditions) {
  return (await built({ prices: { source: csv(lines), conditions } })).book.prices;
}

const breaks = (name, from = 'least') =>
  pricesOf([`part,${from},amount`, 'bolt,,3', 'bolt,50,2', 'nut,,1'], ['part', { name, from }]);
const bolts = (quantity, facts) => [{ facts: { part: 'bolt', ...facts }, quantity }];

test('bands take the quantity under its usual names', async () => {
  for (const name of [
    'quantity',
    'QUANTITY',
    'Qty',
    'min_qty',
    'minQuantity',
    'Order Qty.',
    'Menge',
    'MOQ',
    'Mengenstaffel',
    'purchase_quantity',
    'quantité',
  ]) {
    const prices = await breaks(name);
    assert.equal(prices.quote(bolts(60)).total, '120', name);
    assert.equal(prices.quote(bolts(undefined, { [name]: 60 })).total, '120', name);
    assert.equal(prices.quote(bolts(60), { tiers: 'graduated' }).total, '170', name);
  }
  for (const name of ['pack_qty', 'stock quantity', 'weight'])
    assert.equal((await breaks(name)).quote(bolts(60)).total, '180', name);
});

test("a quantity fact chooses the band, and the line's own quantity is what is paid for", async () => {
  const prices = await breaks('quantity');
  assert.equal(prices.quote(bolts(4, { quantity: 80 })).total, '8');
  assert.equal(prices.quote(bolts(80, { quantity: 4 })).total, '240');
  assert.equal(prices.quote(bolts(80, { quantity: null })).total, '160');
  assert.equal(prices.quote(bolts(60, { quantity: 60 }), { tiers: 'graduated' }).total, '170');
  assert.equal(prices.quote(bolts(60, { quantity: 4 }), { tiers: 'graduated' }).total, '170');
});

test('an equals condition on quantities is the size of a pack', async () => {
  const lines = (name) => [`part,${name},amount`, 'bolt,,3', 'bolt,12,30'];
  const prices = await pricesOf(lines('qty'));
  assert.equal(prices.quote(bolts(undefined, { qty: 12 })).total, '30');
  assert.equal(prices.quote(bolts(12)).total, '36');
  assert.equal((await pricesOf(lines('quantity'))).quote(bolts(2, { quantity: 12 })).total, '60');
});

test('bands that were read as text never give the fallback price', async () => {
  for (const condition of [
    { name: 'quantity', rules: true },
    { name: 'qty', rules: true },
    { name: 'Quantity' },
    { name: 'qty' },
  ]) {
    const { name } = condition;
    const prices = await pricesOf(
      [`part,${name},amount`, 'bolt,*,3', 'bolt,50+,2', 'nut,*,1'],
      ['part', condition],
    );
    assert.match(
      assertFails(() => prices.quote(bolts(60)), 'INVALID_QUERY').message,
      /does not hold numbers/,
    );
    assert.equal(prices.quote(bolts(60, { [name]: '50+' })).total, '120');
    assert.equal(prices.quote(bolts(6, { [name]: null })).total, '18');
    assert.equal(prices.quote([{ facts: { part: 'nut' }, quantity: 60 }]).total, '60');
  }
});

test('words under the name of a quantity are no bands', async () => {
  const prices = await pricesOf(['part,Quantity,amount', 'bolt,,3', 'bolt,pallet,2']);
  assert.equal(prices.quote(bolts(60)).total, '180');
  assert.equal(prices.quote(bolts(60, { Quantity: 'pallet' })).total, '120');
});

test('an empty quantity fact leaves the line at one unit', async () => {
  const prices = await breaks('qty');
  for (const qty of [null, '']) assert.equal(prices.quote(bolts(undefined, { qty })).total, '3');
});

test('a quote asks where it cannot tell which condition is the quantity', async () => {
  const rivals = await pricesOf(
    ['part,qty,order_qty,amount', 'bolt,*,*,3', 'bolt,>=50,*,2', 'bolt,*,>=900,1'],
    ['part', { name: 'qty', rules: true }, { name: 'order_qty', rules: true }],
  );
  for (const [prices, quantityCondition] of [
    [rivals, 'qty'],
    [await breaks('level', 'min_qty'), 'level'],
    [await breaks('units'), 'units'],
  ]) {
    for (const tiers of ['volume', 'graduated'])
      assert.match(
        assertFails(() => prices.quote(bolts(60), { tiers }), 'INVALID_QUERY').message,
        /quantityCondition/,
      );
    assert.equal(prices.quote(bolts(60), { quantityCondition }).total, '120');
  }
});
