import assert from 'node:assert/strict';
import { test } from 'node:test';
import { built, csv } from '../../support/building.js';
import { homes, prices, quietly, shop, step } from './shop.js';

const fee = (lines, options) => shop(step('fee', 'charge', csv(lines), options));
const inCurrency = (currency, options) => ({ ...options, prices: { ...prices, currency } });
const pooled = (pool) => ({
  prices: {
    source: [{ sku: 'a', family: 'shirts', min: 1, amount: 1 }],
    conditions: ['sku', { name: 'quantity', from: 'min' }],
    pool,
  },
});
const banded = (match, end, options) =>
  fee(['end,amount', '9,1', '49,2'], { match, conditions: [{ name: 'quantity', [end]: 'end' }], ...options });
const sleeping = (adjustment, fields) => ({
  ...homes([adjustment]),
  resources: { source: [{ id: '1', guests: 4 }], fields },
});
const perGuest = step('fee', 'charge', undefined, { times: { fact: 'guests' } });
const counted = (per) => fee(['amount', '1'], { per, times: { fact: 'quantity' } });

const doubts = {
  'a misspelt pool': [pooled('famliy'), /write "family", and list it in prices.conditions/],
  'the largest of upper limits': [banded('largest', 'upTo'), /"largest".*above and through/],
  'all thresholds': [banded('all', 'from'), /past both thresholds.*from and to/],
  "times a resource's field": [sleeping(perGuest), /caller's fact of that name is ignored.*"max_guests"/],
  "a party's size that a resource has": [
    sleeping(step('fee', 'charge', [{ guests: 2, amount: 1 }])),
    /"guests" from the resource's field/,
  ],
  'times the quantity for each unit': [counted('unit'), /counts twice; set adjustments\[0\].per to "line"/],
  'prices times the quantity': [{ prices: { ...prices, times: { fact: 'quantity' } } }, /counts twice/],
  "a sign against the prices' currency": [
    inCurrency('EUR', fee(['amount', '$5.00'])),
    /amount in EUR, as prices/,
  ],
  "a code against a table's own currency": [fee(['amount', '5 USD'], { currency: 'GBP' }), /amount in GBP/],
};
for (const [name, [options, expected]] of Object.entries(doubts))
  test(`${name} gets one warning`, async () => {
    const { warnings } = await built(options);
    assert.equal(warnings.length, 1, JSON.stringify(warnings));
    assert.match(warnings[0].message ?? warnings[0], expected);
  });

const sound = {
  'a pool that the caller gives': pooled('basket'),
  'the largest of thresholds': banded('largest', 'from'),
  'all thresholds, declared': banded('all', 'from', { fields: { end: 'integer' } }),
  "times a resource's declared field": sleeping(perGuest, { guests: 'integer' }),
  'times the quantity for each line': counted('line'),
  'a dollar sign for Canadian dollars': inCurrency('CAD', fee(['amount', '$5.00'])),
  'a euro sign for euros': inCurrency('EUR', fee(['amount', '€5.00'])),
};
for (const [name, options] of Object.entries(sound)) test(`${name} gets no warning`, () => quietly(options));

test('a span where a number must be names the option that reads it', async () => {
  for (const [name, cell, option] of [
    ['subtotal', '>=50', 'rules'],
    ['quantity', '10-49', 'bands'],
    ['quantity', '50+', 'bands'],
  ]) {
    const lines = [`${name},amount`, `${cell},1`];
    await assert.rejects(built(fee(lines)), new RegExp(`"name": "${name}", "${option}": true`));
    await quietly(fee(lines, { conditions: [{ name, [option]: true }] }));
  }
});

test('graduated tiers with no quantity condition say what fills one', () =>
  assert.rejects(
    built(fee(['max,amount', '10,1'], { tiers: 'graduated', conditions: [{ name: 'kg', upTo: 'max' }] })),
    /filled with the line's quantity \(in a stay, the nights\), and not with a fact/,
  ));
