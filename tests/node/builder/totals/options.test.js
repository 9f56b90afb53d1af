import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { csv, places, refusal } from '../../support/building.js';
import { homes, prices, shop, step, zones } from './shop.js';

const rate = [{ amount: '10%' }];
const fee = (options, source) => shop(step('fee', 'charge', source, options));
const tax = (name, options) => step(name, 'tax', rate, options);
const included = (name, options) => tax(name, { included: true, ...options });
const withPrices = (options) => ({ prices: { ...prices, ...options } });
const lookup = (options) => ({ prices, lookups: [{ ...zones, ...options }] });
const bands = [{ max: 10, size: 'S', amount: '1' }];
const upTo = [{ name: 'quantity', upTo: 'max' }];

const refused = [
  ['adjustments without prices', { adjustments: [tax('vat')] }, /adjustments need prices/],
  ['lookups without prices', { lookups: [zones] }, /lookups need prices/],
  ['one adjustment in place of a list', { prices, adjustments: tax('vat') }, /adjustments must be an array/],
  ['no kind', fee({ kind: undefined }), /adjustments\[0\]\.kind is missing.*"discount"/],
  ['a misspelt kind', fee({ kind: 'discont' }), /adjustments\[0\]\.kind: .*Did you mean "discount"/],
  ['a misspelt option', fee({ requierd: true }), /option of adjustments\[0\]\. Did you mean "required"/],
  ['an option of adjustments on prices', withPrices({ match: 'all' }), /of prices\. It is for adjustments/],
  [
    'an option of amounts on a lookup',
    lookup({ per: 'unit' }),
    /lookups\[0\]\. It is for prices and adjustments/,
  ],
  ['a blank name', fee({ name: ' ' }), /adjustments\[0\]\.name must be a name/],
  ...['base', 'prices', 'resources', 'reservations', 'format', '__proto__'].map((name) => [
    `the name ${name}`,
    fee({ name }),
    /adjustments\[0\]\.name: .* is reserved/,
  ]),
  [
    'one name twice',
    { ...fee({ name: 'e\u0301' }), lookups: [{ ...zones, name: 'é' }] },
    /lookups\[0\] and adjustments\[0\] are both named/,
  ],
  ['a charge after a tax', shop(tax('vat'), step('fee', 'charge')), /adjustments\[1\].*Taxes come last/],
  [
    'of with a later step',
    shop(tax('a', { of: ['b'] }), tax('b')),
    /adjustments\[0\]\.of: "b" is not an earlier/,
  ],
  ['of with the prices', fee({ of: ['prices'] }, rate), /named "base"/],
  ['of with nothing', fee({ of: [] }, rate), /of is empty/],
  ['of with an included tax', shop(included('a'), tax('b', { of: 'a' })), /"a" is included/],
  ['of with no percentage', fee({ of: ['base'] }), /adjustments\[0\]\.of says .* has none/],
  ['a tax that is no percentage', shop(tax('vat', { percent: false })), /always a percentage/],
  ['a flat tax', shop(tax('vat', { flat: 'fee' })), /adjustments\[0\]\.flat cannot/],
  ['an included charge', fee({ included: true }), /included is for a tax/],
  [
    'included taxes that overlap',
    shop(included('a'), included('b', { of: ['base'] })),
    /Make adjustments\[0\]\.of and adjustments\[1\]\.of/,
  ],
  [
    'included taxes that are rounded apart',
    shop(included('a'), included('b', { per: 'order' })),
    /\.per the same/,
  ],
  ['graduated tiers with no quantity', withPrices({ tiers: 'graduated' }), /prices\.tiers needs a condition/],
  [
    'graduated tiers under another name',
    fee({ tiers: 'graduated', conditions: [{ name: 'qty', upTo: 'max' }] }, bands),
    /Set adjustments\[0\]\.quantityCondition to "qty"/,
  ],
  [
    'graduated tiers of exact values',
    fee({ tiers: 'graduated' }, [{ quantity: 5, amount: 1 }]),
    /need bands/,
  ],
  ['graduated tiers that all match', fee({ tiers: 'graduated', match: 'all' }), /match cannot be "all"/],
  ['a pool with no quantity', fee({ pool: 'product' }), /adjustments\[0\]\.pool needs a condition/],
  ['a pool for the order', fee({ pool: 'product', per: 'order' }), /counts them all/],
  [
    'a pool that the base row would give',
    { prices: { source: bands, conditions: upTo, pool: 'size' } },
    /prices\.pool: the column "size" is no condition/,
  ],
  [
    'a quantity condition that is not there',
    withPrices({ quantityCondition: 'seats' }),
    /prices\.quantityCondition: "seats" is not a condition/,
  ],
  [
    'a quantity condition of words',
    withPrices({ quantityCondition: 'product' }),
    /row 1, column "product": "mug" is not a number/,
  ],
  ['a pack of nothing', fee({ times: { fact: 'gb', pack: 0 } }), /times\.pack must be above 0/],
  [
    'an allowance that is no number',
    fee({ times: { fact: 'gb', above: 'ten' } }),
    /adjustments\[0\]\.times\.above: "ten" is not a number/,
  ],
  [
    'upTo beside from',
    fee({ conditions: [{ name: 'kg', from: 'size', upTo: 'max' }] }, bands),
    /adjustments\[0\]\.conditions\[0\] has both from and upTo/,
  ],
  [
    'the lowest of sums and percentages',
    fee({ prefer: ['lowest'] }, [...rate, { amount: 5 }]),
    /cannot be ranked/,
  ],
  ['a lookup that names no columns', lookup({ gives: undefined }), /Set lookups\[0\]\.gives/],
  ['a lookup that gives its own condition', lookup({ conditions: ['zone'] }), /must be known already/],
  [
    'a lookup that gives rules',
    lookup({ conditions: [{ name: 'z', field: 'zone', rules: true }] }),
    /holds rules/,
  ],
  ['a currency that does not exist', withPrices({ currency: 'GPB' }), /prices\.currency: "GPB" is neither/],
  ['a currency in small letters', withPrices({ currency: 'gbp' }), /Did you mean "GBP"/],
  ['the amount as the currency', withPrices({ currency: 'amount' }), /"amount" is the amount/],
  ['decimals as the currency', withPrices({ currency: 'weight' }), /holds no currencies/],
  [
    'a row in another currency than its table',
    fee({ currency: 'GBP' }, [{ currency: 'USD', amount: 1 }]),
    /row 1, column "currency": this row is in USD/,
  ],
  [
    'a fact whose type does not convert',
    fee({}, [{ weight: 'heavy', amount: 1 }]),
    /"weight" has the type decimal in prices and string in adjustment "fee"/,
  ],
  [
    'a factor that is no number',
    { ...fee({ times: { fact: 'zone' } }), lookups: [{ ...zones, source: [{ zone: true }] }] },
    /boolean in lookup "zones", but adjustments\[0\]\.times needs a number/,
  ],
  [
    'a weekday that is none',
    homes([step('fee', 'charge', [{ weekday: 'weekend', amount: 1 }])]),
    /adjustment "fee", row 1, column "weekday"/,
  ],
  [
    'nights that are words',
    homes([step('fee', 'charge', [{ nights: 'week', amount: 1 }])]),
    /"week" is not a number/,
  ],
  ['a source that is none', fee({}, 5), /The source of adjustment "fee" must be/],
  ['no amount', fee({}, [{ cost: 1 }]), /Set adjustments\[0\]\.amount to one of/],
];

describe('a build refuses', () => {
  for (const [what, options, message] of refused)
    test(what, async () => assert.match((await refusal(options)).message, message));

  test('a column that is not there, by the path of its option', async () => {
    for (const [options, path] of [
      [fee({ conditions: ['amount', 'colour'] }), 'adjustments[0].conditions[1]'],
      [fee({ flat: 'setup' }), 'adjustments[0].flat'],
      [lookup({ gives: ['zoen'] }), 'lookups[0].gives'],
      [homes([step('fee', 'charge')], { nights: 'length' }), 'stays.nights'],
    ])
      assert.ok((await refusal(options, 'UNKNOWN_FIELD')).message.includes(`(see ${path})`), path);
  });

  test('negative discounts and included taxes, by their lines', async () => {
    const source = () => csv(['code,amount', 'a,5', 'b,-5', 'c,-10%']);
    for (const table of [
      step('sale', 'discount', source()),
      step('vat', 'tax', source(), { included: true }),
    ])
      assert.deepEqual(places(await refusal(shop(table))), ['3:amount', '4:amount']);
  });

  test('too many tables', async () => {
    const many = Array.from({ length: 64 }, (_, index) => step(`fee ${index}`, 'charge'));
    assert.match((await refusal(shop(...many), 'LIMIT_EXCEEDED')).message, /64 adjustments.* 63/);
  });
});
