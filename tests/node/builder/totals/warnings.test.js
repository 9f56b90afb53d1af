import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv } from '../../support/building.js';
import { homes, prices, quietly, shop, step, zones } from './shop.js';

const charge = (row, options, name = 'fee') => step(name, 'charge', [{ ...row, amount: '1' }], options);
const fee = (row, options) => shop(charge(row, options));
const two = (first, second) => shop(charge(first, {}, 'first'), charge(second));
const vat = (rates, options) =>
  shop(
    step(
      'vat',
      'tax',
      rates.map((rate, region) => ({ region, rate })),
      options,
    ),
  );
const zoned = (options, ...lookups) => ({ ...options, lookups: lookups.length > 0 ? lookups : [zones] });
const regions = { name: 'regions', source: [{ zone: 'home', region: 'north' }], gives: ['region'] };
const limits = (rows, options) =>
  shop(
    step('fee', 'charge', csv(['extra,max,amount', ...rows]), {
      match: 'all',
      conditions: ['extra', { name: 'width', upTo: 'max' }],
      ...options,
    }),
  );
const flyers = (options) => ({ prices: { source: [{ quantity: 250, amount: '29.00' }], ...options } });
const withCity = (options) => ({
  ...options,
  prices: { source: [{ home: null, date: null, city: 'Rome', amount: 1 }] },
});

const tiers = (...starts) => ({
  prices: {
    source: starts.map((min) => ({ min, amount: 1 })),
    conditions: [{ name: 'quantity', from: 'min' }],
    tiers: 'graduated',
  },
});
const bySeats = (row, options) => ({
  prices: {
    source: [{ max_seats: 9, amount: 1 }],
    conditions: [{ name: 'seats', upTo: 'max_seats' }],
    quantityCondition: 'seats',
  },
  adjustments: [charge(row, options)],
});

const doubtful = [
  [
    "a name that is no price's name",
    { ...fee({ name: 'Handling' }), prices: { source: [{ name: 'Mug', amount: 1 }], conditions: [] } },
    /this very text/,
  ],
  ['graduated bands that start at 1', tiers(101, 1), /row 2, column "min".*first unit has no row.*upTo/],
  ['the end of a band as a condition', fee({ min_nights: 7 }), /this very value.*from or upTo/],
  [
    "the column of another table's condition",
    bySeats({ max_seats: 5 }, { conditions: ['max_seats'] }),
    /"max_seats", and not "seats"/,
  ],
  [
    'a quantity that only the prices name',
    bySeats({ seats: 5 }),
    /adjustments\[0\]\.quantityCondition to "seats"/,
  ],
  [
    'a near name, and says what only silences that',
    fee({ prodcut: 'mug' }),
    /^adjustment "fee", row 1, column "prodcut": this table reads.*only silences/,
  ],
  ['a quantity under another name', fee({ qty: 5 }), /quantityCondition to "qty"/],
  [
    'a value that the prices write otherwise',
    fee({ product: 'Mug' }),
    /"Mug" does not fit "mug", which is read by prices/,
  ],
  [
    'a name in other letters',
    fee({ 'Tax Class': 'standard' }),
    /^adjustment "fee", row 1, column "Tax Class": .*"tax_class".*prices.*adjustments\[0\]\.conditions/,
  ],
  ['a slip for a condition of the prices', fee({ prodcut: 'mug' }), /"prodcut".*"product"/],
  [
    'a slip for a condition of another step',
    two({ country: 'GB' }, { contry: 'GB' }),
    /"contry".*"country".*adjustment "first"/,
  ],
  [
    'a slip in a factor',
    fee({}, { times: { fact: 'wieght' } }),
    /"wieght".*"weight".*adjustments\[0\]\.times/,
  ],
  ['a slip for a field of the resources', homes([charge({ City: 'Rome' })]), /"City".*"city".*resources/],
  ['a slip for the nights', homes([charge({ Nights: 7 })]), /"Nights".*"nights".*filled in/],
  [
    'another name for the subtotal',
    fee({ order_subtotal: 50 }, { conditions: [{ name: 'order_subtotal', from: 'order_subtotal' }] }),
    /"subtotal".*filled in/,
  ],
  ['an exact subtotal', fee({ subtotal: 50 }), /exactly 50.*from: "subtotal"/],
  [
    'a value in other letters',
    fee({ tax_class: 'Reduced' }),
    /"Reduced" does not fit "reduced", which comes from prices/,
  ],
  [
    'a value with zeros in front',
    zoned(fee({ zone: '01' }), { ...zones, source: [{ zone: 1 }] }),
    /"01" does not fit "1"/,
  ],
  ['a fact that nothing reads', zoned(fee({})), /gives "zone".*no table reads/],
  [
    'a lookup whose default facts nothing reads',
    zoned(fee({}), { ...zones, gives: undefined, conditions: ['country'] }),
    /no table reads/,
  ],
  [
    'a lookup that comes too late',
    zoned(fee({ region: 'north' }), regions, zones),
    /lookup "regions" reads it earlier/,
  ],
  [
    'a fact that the base row holds too',
    zoned(fee({ tax_class: 'reduced' }), {
      name: 'classes',
      source: [{ tax_class: 'reduced' }],
      gives: ['tax_class'],
    }),
    /comes from prices first/,
  ],
  ...['label', 'Name', 'Tax Name', 'description', 'internalNotes'].map((name) => [
    `${name} as a condition`,
    fee({ [name]: 'Handling' }),
    /this very text.*adjustments\[0\]\.conditions/,
  ]),
  [
    'notes on some rows',
    shop(step('fee', 'charge', [{ amount: 1 }, { notes: 'new', amount: 2 }])),
    /row 2, column "notes"/,
  ],
  [
    'limits that add up',
    limits(['motor,120,80', 'chain,120,5', 'motor,,95']),
    /line 4, column "max".* as well as line 2/,
  ],
  ['rates that look like fractions', vat(['0', '0.19', '0.07']), /row 2.*0\.19%.*write 19%/],
  ['a fraction among rates with a sign', vat(['19%', '0.07']), /write 7%/],
  [
    'a fraction in a table of percentages',
    shop(step('sale', 'discount', [{ amount: 0.1 }], { percent: true })),
    /write 10%/,
  ],
  [
    'a resource that does not exist',
    homes([charge({ home: '3' })]),
    /^adjustment "fee", row 1.*no resource for "3"/,
  ],
  ['the price of a pack', flyers(), /exactly 250.*per: "line"/],
  ['a condition that stays cannot fill', withCity(homes([])), /without facts for "city"/],
];

const ordinary = [
  ['graduated bands that start at 0', tiers(0, 1, 100)],
  ['graduated bands above an allowance', tiers(100)],
  ['places named from and to', fee({ from: 'Rome', to: 'Pisa' })],
  [
    'a count beside the resource',
    {
      ...homes([charge({}, { times: { fact: 'rooms' } })]),
      prices: { source: [{ room: null, date: null, amount: 1 }] },
      stays: { resource: 'room', date: 'date' },
    },
  ],
  ['currencies under two names', two({ Currency: 'EUR' }, { currency: 'EUR' })],
  [
    'a fact of the base row, a lookup and the caller',
    zoned(fee({ tax_class: 'reduced', zone: 'home', group: 'trade' })),
  ],
  ['height beside weight', fee({ height: '2.5' })],
  [
    'a least and a most',
    shop(
      ...['min_weight_kg', 'max_weight_kg'].map((name) =>
        charge({ [name]: 1 }, { conditions: [name] }, name),
      ),
    ),
  ],
  ['numbered names', two({ option1: 'a', size_a: 'S' }, { option2: 'a', size_b: 'S' })],
  ['names with no value in common', two({ country: 'US' }, { county: 'Kings' })],
  ['names that one table tells apart', two({ plan: 1, plant: 1 }, { plant: 1 })],
  ['names of two types', two({ night: '2027-01-01' }, { nights: 3 })],
  ['a name that is declared', fee({ Product: 'mug' }, { fields: { Product: 'string' } })],
  ['a value that no price has yet', fee({ tax_class: 'zero' })],
  ['a quantity under its own name', fee({ Quantity: 5 }, { quantityCondition: 'Quantity' })],
  ['lookups in a chain', zoned(fee({ region: 'north' }), zones, regions)],
  [
    'a lookup that backs up another',
    zoned(fee({ zone: 'home' }), { ...zones, name: 'islands', required: false }, zones),
  ],
  [
    'a label that a lookup gives by default',
    zoned(fee({ zone: 'home' }), {
      name: 'zones',
      source: [{ country: 'GB', zone: 'home', label: 'UK' }],
      conditions: ['country'],
    }),
  ],
  [
    'a lookup that only admits',
    zoned(fee({}), { name: 'served', source: [{ country: 'GB' }], conditions: ['country'] }),
  ],
  ['a label that is no condition', fee({ label: 'Handling' }, { conditions: [] })],
  ['a name that is listed', fee({ name: 'motor' }, { conditions: ['name'] })],
  [
    'a name that the prices go by',
    { ...fee({ name: 'mug' }), prices: { source: [{ name: 'mug', amount: 1 }] } },
  ],
  ['one limit for each option', limits(['motor,120,80', 'chain,,5'])],
  ['limits of which one wins', limits(['motor,120,80', 'motor,,95'], { match: 'one' })],
  ['low rates beside a usual one', vat(['0.25', '6'])],
  ['low rates with their sign', vat(['0.25%', '0'])],
  ['low rates that are declared', vat(['0.25'], { fields: { rate: 'decimal' } })],
  ['a small sum', shop(step('fee', 'charge', [{ amount: '0.30' }]))],
  ['a pack that says so', flyers({ per: 'line' })],
  ['a condition that the resources fill', withCity(homes([charge({})]))],
  [
    'like names in a book without totals',
    { ...homes([]), prices: { source: [{ home: null, date: null, City: null, amount: 1 }] } },
  ],
  ['a currency alone', { prices: { ...prices, currency: 'EUR' } }],
];

describe('a build warns of', () => {
  for (const [what, options, message] of doubtful) {
    test(what, async () => {
      const messages = (await built(options)).warnings.map((warning) => warning.message);
      assert.equal(messages.length, 1, messages.join('\n'));
      assert.match(messages[0], message);
    });
  }
});

describe('a build does not warn of', () => {
  for (const [what, options] of ordinary) test(what, () => quietly(options));
});
