import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build, drain, readTable } from 'ratebook/build';
import { times } from '../support/random.js';
import { collect } from '../support/rows.js';

async function pricesWith(names) {
  const row = { ...Object.fromEntries(names.map((name) => [name, 'x'])), amount: 1 };
  return (await open(await build({ prices: { source: [row], amount: 'amount' } }))).prices;
}

async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  assert.fail('nothing was thrown');
}

const names = ['tiers', 'max', 'rate', 'region', 'category', 'startDate', 'Größe', 'payment_method', 'ab'];
const prices = await pricesWith(names);

test('a typo, letter case, separators, an accent or a plural gets a suggestion', async () => {
  const misses = {
    tiers: ['tier', 'teirs', 'iters', 'tierss', 'TIERS'],
    region: ['regoin', 'regon', 'regiom', 'egion', 'regions', ' region '],
    category: ['categories', 'catagory', 'catgeroy'],
    startDate: ['start_date', 'Start date', 'start-dates'],
    Größe: ['große'],
    payment_method: ['paymentMethod', 'paymnt_methd'],
    ab: ['AB', 'ba'],
  };
  for (const [name, typed] of Object.entries(misses)) {
    for (const miss of typed) {
      const error = await errorOf(() => prices.find({ [miss]: 'x' }));
      assert.equal(error.suggestion, name, miss);
      assert.ok(error.message.includes(`Did you mean "${name}"?`));
    }
  }
});

test('another word gets none, but the known names', async () => {
  for (const other of ['tax', 'date', 'reason', 'endDate', 'country', 'ac', 'x', '', '?', 'z'.repeat(5000)]) {
    const error = await errorOf(() => prices.find({ [other]: 'x' }));
    assert.equal(error.code, 'UNKNOWN_FIELD');
    assert.ok(!('suggestion' in error), other);
    assert.match(error.message, /condition\. Known: "tiers", "max", .*"ab"\.$/);
  }
});

test('one known name is listed, and very many are counted', async () => {
  const [one, many] = [await pricesWith(['plan']), await pricesWith(times(30, (n) => `field${n}`))];
  assert.match((await errorOf(() => one.find({ term: 1 }))).message, /\. Known: "plan"\.$/);
  assert.match((await errorOf(() => many.find({ term: 1 }))).message, /\. None of the 30 known names/);
});

test('operators, options and columns are suggested on the same terms', async () => {
  const source = [{ plan: 'a', amount: 1 }];
  const json = Buffer.from('{"fares":[{"a":1}]}');
  const places = [
    ['notin', 'contains', (name) => prices.list({ where: { region: { [name]: ['x'] } } })],
    ['not_in', 'nin', (name) => prices.list({ where: { region: { [name]: ['x'] } } })],
    ['orderby', 'sort', (name) => prices.search({ [name]: [] })],
    ['price', 'currency', (name) => build({ [name]: {} })],
    ['lowets', 'newest', (name) => build({ prices: { source, prefer: [name] } })],
    ['plans', 'tariff', (name) => build({ prices: { source, conditions: [name] } })],
    ['header_row', 'skip', (name) => readTable(json, { [name]: 1 })],
    ['fare', 'rows', (name) => collect(readTable(json, { sheet: name }))],
    ['limits', 'pageSize', (name) => collect(drain(() => [], { [name]: 1 }))],
  ];
  for (const [miss, other, use] of places) {
    assert.match((await errorOf(() => use(miss))).message, /Did you mean/);
    const { message } = await errorOf(() => use(other));
    assert.doesNotMatch(message, /Did you mean/);
    assert.match(message, /Known: "/);
  }
});
