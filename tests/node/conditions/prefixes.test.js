import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openBuilt } from '../support/books.js';
import { bookOf, pricesAt, sheet } from './support.js';

const prefixed = (...lines) => bookOf({ prefix: true }, lines);

test('the longest prefix wins, whatever the case, spaces, dashes and a leading plus', async () => {
  const book = await prefixed('* = 9', '44 = 1', '+44 7* = 2', '4479 = 3', 'ab-c = 4');
  const numbers = ['+44 20 7946 0958', '44-7700-900', 447_911_123_456, '4', 'A B cd', null];
  assert.deepEqual(pricesAt(book, numbers), [1, 2, 3, 9, 4, 9]);
  assert.equal(book.prices.get('3').x, '+44 7*');
});

test('of a list, only the member that matches counts', async () => {
  const book = await prefixed('4, 1234 = 1', '12; 44 = 2', '449 = 3');
  assert.deepEqual(pricesAt(book, ['12345', '1299', '441', '4491', '41']), [1, 2, 2, 3, 1]);
});

test('a range takes the codes of its width, and leading zeros count', async () => {
  const book = await prefixed('010-067 = 1', '0 = 2', '02 = 3', '00-950 = 4', '1-800 = 5');
  const codes = ['01000', '06799', '068', '009', '02134', '02', '10', '00-950', '1 800 555', '2'];
  assert.deepEqual(pricesAt(book, codes), [1, 1, 2, 2, 1, 3, 'none', 4, 5, 'none']);
  assert.deepEqual(
    (await prefixed('010-062 = 1')).prices.options().x.map(({ value }) => value),
    ['010', '020', '030', '040', '050', '060', '061', '062'],
  );
});

test('a UK outward code takes only its own postcodes', async () => {
  const book = await prefixed('BT1 = 1', 'BT11 = 2', 'SW1 = 3', 'SW1A 1 = 4', 'IV41..IV49, KW1-KW14 = 5');
  const prices = {
    'BT1 1AA': 1,
    bt11aa: 1,
    'BT1 1': 1,
    'BT10 1AA': 'none',
    BT10: 'none',
    BT111AA: 2,
    'SW1P 3BU': 3,
    'SW1A 1AA': 4,
    'SW10 0AA': 'none',
    'IV49 9AA': 5,
    'IV4 1AA': 'none',
    'KW1 5AA': 5,
    'KW14 7AA': 5,
    'KW15 1AA': 'none',
  };
  assert.deepEqual(pricesAt(book, Object.keys(prices)), Object.values(prices));
});

test('a code that is no postcode is matched by its start', async () => {
  assert.deepEqual(pricesAt(await prefixed('QQ1 = 1', 'BT1 = 2'), ['QQ10 1AA', 'BT1000-X']), [1, 2]);
});

test('a lookup turns a ZIP into the zone that prices a parcel', async () => {
  const book = await openBuilt({
    prices: {
      source: sheet('zone lb', '1 = 7 = 4.10', '8 = 7 = 6.50', '8 = 8 = 7.06'),
      conditions: ['zone', { name: 'weight', upTo: 'lb' }],
    },
    lookups: [
      {
        name: 'zones',
        source: [
          { zips: '005, 010-067', zone: 1 },
          { zips: '900-908', zone: 8 },
        ],
        conditions: [{ name: 'zip', field: 'zips', prefix: true }],
        gives: ['zone'],
      },
    ],
  });
  const totalTo = (zip, weight) => book.total({ lines: [{ facts: { zip, weight } }] }).total;
  assert.deepEqual(
    [totalTo('90210', 7.5), totalTo('90210-1234', 7), totalTo('02134', 1)],
    ['7.06', '6.50', '4.10'],
  );
});
