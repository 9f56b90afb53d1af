import assert from 'node:assert/strict';
import { test } from 'node:test';
import { places, refusal } from '../../support/building.js';
import { amounts, pastedCondition, quietPrices, sheet, warningOf } from './sheets.js';

const prefix = { name: 'zip', prefix: true };
const column = (cells, condition = prefix, options = {}) =>
  sheet(
    [`${condition.field ?? condition.name},amount`, ...cells.map((cell, at) => `"${cell}",${at + 1}`)],
    [condition],
    options,
  );
const objects = (cells) => ({
  prices: { source: cells.map((zip, at) => ({ zip, amount: at + 1 })), conditions: [prefix] },
});

test('prefixes stay text as it is written, even if all are numbers', async () => {
  const prices = await quietPrices(column(['*', '0', '008', '010-067', '12345; 123456']));
  assert.deepEqual(amounts(prices, 'zip', ['80210', '09', '00812', '06799', '12345-6789']), [1, 2, 3, 4, 5]);
  assert.equal(prices.get('3').zip, '008');
  assert.deepEqual(amounts(await quietPrices(column(['1', '44'])), 'zip', ['+44 20', 1212]), [2, 1]);
});

test('objects may hold numbers and arrays', async () => {
  const prices = await quietPrices(objects([44, ['BT*', 49], null]));
  assert.deepEqual(amounts(prices, 'zip', ['4420', '4930', 'bt1 1aa', '1']), [1, 2, 2, 3]);
});

test('a cell that is no prefix is a fault with its line', async () => {
  assert.deepEqual(places(await refusal(column(['AB', 'A*B', 'IV49..IV41']))), ['3:zip', '4:zip']);
});

test('a number that may have lost its zeros gets a warning', async () => {
  assert.match((await warningOf(objects(['004-005', 8, 922]))).message, /row 2.*"008"/);
});

test('prefixes that may take other codes than are meant get a warning', async () => {
  for (const [cells, message] of [
    [['646-555', '212-555'], /line 3.*"212-555" is read as a range, but "646-555" as one prefix/],
    [['IV1', 'N; B'], /line 3.*write N1\.\.N99/],
  ]) {
    assert.match((await warningOf(column(cells))).message, message);
    await quietPrices(column(cells, prefix, { fields: { zip: 'string' } }));
  }
  await quietPrices(column(['B', 'XL2']));
});

test('a column of numbers that feeds prefixes with a leading zero gets a warning', async () => {
  const { message } = await warningOf({
    prices: { source: [{ shop: 'a', zip: 2134, amount: 1 }], conditions: ['shop'] },
    adjustments: [{ name: 'tax', kind: 'tax', source: [{ zip: '010-027', rate: 6 }], conditions: [prefix] }],
  });
  assert.match(message, /no number starts with 0.*comes from prices/);
});

test('text that seems to mean more gets a warning, which a declared type settles', async () => {
  for (const cell of ['Rest of world', '90xxx', 'SW?', '!BT']) {
    assert.match((await warningOf(column(['1', cell]))).message, /line 3.*is read as plain text/);
    await quietPrices(column(['1', cell], prefix, { fields: { zip: 'string' } }));
  }
});

test('a warning about text in another condition gives the one that reads it', async () => {
  for (const [condition, cell, fact, flag] of [
    [{ name: 'area' }, 'BT*', 'BT1 1AA', '--prefix area'],
    [{ name: 'zip' }, '010-067', '02134', '--prefix zip'],
    [{ name: 'zip', field: 'Post code' }, '10115; 10117', '10117', "--prefix 'zip=Post code'"],
    [{ name: 'area', rules: true }, 'IV41-IV49', 'IV42 8AA', '--prefix area'],
    [{ name: 'qty' }, '10-49', 12, '--bands qty'],
    [{ name: 'kg', rules: true }, 'up to 5', 4, '--bands kg'],
    [{ name: 'term' }, '12, 24', 24, '--bands term'],
    [{ name: 'country' }, 'DE|AT', 'AT', '--rules country'],
  ]) {
    const { message } = await warningOf(column([cell], condition));
    assert.ok(message.includes(`(or ${flag})`), message);
    const prices = await quietPrices(column([cell], pastedCondition(message)));
    assert.deepEqual(amounts(prices, condition.name, [fact]), [1], cell);
  }
});
