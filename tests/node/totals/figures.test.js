// Totals whose figures are worked out by hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, openBuilt } from '../support/books.js';
import { ROUNDINGS } from './models/fraction.js';
import { amountsOf, line, rows, step } from './support.js';

/** A book whose every price is the SKU of its row. */
const shop = (amounts, ...adjustments) =>
  openBuilt({ prices: { source: amounts.map((amount) => ({ sku: `at ${amount}`, amount })) }, adjustments });
const linesAt = (...amounts) => amounts.map((amount) => line({ sku: `at ${amount}` }));

/** The bill for one of each amount. */
async function billOf(amounts, ...adjustments) {
  const book = await shop([...new Set(amounts)], ...adjustments);
  return book.total({ lines: linesAt(...amounts) });
}
const sharesOf = (bill, name) => bill.lines.map((each) => amountsOf(each)[name]);

test('1.08 × 3 with 19% added is 3.86', async () => {
  const book = await shop(['1.08'], step('tax', 'vat', 'amount; 19'));
  const sums = { net: '3.24', tax: '0.62', total: '3.86' };
  const steps = [
    { name: 'base', amount: '3.24' },
    { name: 'vat', amount: '0.62' },
  ];
  assert.deepEqual(book.total({ lines: [line({ sku: 'at 1.08' }, 3)] }), {
    currency: null,
    ...sums,
    steps,
    lines: [
      {
        price: { id: '1', sku: 'at 1.08', amount: '1.08' },
        quantity: 3,
        ...sums,
        steps: steps.map((each) => ({ ...each, ids: ['1'] })),
      },
    ],
  });
});

test('49.90 with 19% included is 41.93 and 7.97', async () => {
  for (const rate of ['19', '19%']) {
    const { net, tax, total, steps } = await billOf(
      ['49.90'],
      step('tax', 'vat', `amount; ${rate}`, { included: true }),
    );
    assert.deepEqual([net, tax, total], ['41.93', '7.97', '49.90']);
    assert.deepEqual(steps[1], { name: 'vat', amount: '7.97', included: true });
  }
});

test('graduated tiers with flats cost 2, 102, 110 and 163', async () => {
  const book = await openBuilt({
    prices: {
      source: rows('most,amount,fee; 10,10,2; 20,5,3; ,5,3'),
      conditions: [{ name: 'quantity', upTo: 'most' }],
      tiers: 'graduated',
      flat: 'fee',
    },
  });
  const { lines } = book.total({ lines: [0, 10, 11, 21].map((quantity) => ({ quantity })) });
  assert.deepEqual(
    lines.map(({ total, price, steps }) => [total, price.id, steps[0].ids.join()]),
    [
      ['2.00', '1', '1'],
      ['102.00', '1', '1'],
      ['110.00', '2', '1,2'],
      ['163.00', '3', '1,2,3'],
    ],
  );
});

test("an order's amount is spread by running totals, and equally over lines of nothing", async () => {
  const shares = async (kind, amount, amounts) =>
    sharesOf(await billOf(amounts, step(kind, 'step', `amount; ${amount}`, { per: 'order' })), 'step');
  assert.deepEqual(await shares('charge', '2.99', ['43', '14', '23']), ['1.61', '0.52', '0.86']);
  assert.deepEqual(await shares('discount', '1.00', ['5', '5', '5']), ['-0.34', '-0.33', '-0.33']);
  assert.deepEqual(await shares('charge', '0.05', ['0', '0', '0']), ['0.02', '0.02', '0.01']);
  assert.deepEqual(await shares('charge', '3.00', ['20', '-15', '10']), ['2.00', '0.00', '1.00']);
});

test('a blinds shop has add-ons, a trade discount, a minimum order, delivery by zone and VAT', async () => {
  const book = await openBuilt({
    prices: { source: rows('fabric,amount; linen,40.10; voile,20.00'), currency: 'GBP' },
    lookups: [
      {
        name: 'zones',
        source: rows('country,zone; GB,home; IE,near'),
        conditions: ['country'],
        gives: ['zone'],
      },
    ],
    adjustments: [
      step('charge', 'extras', 'extra,amount; motor,55.00; chain,2.50; lining,10%', {
        per: 'unit',
        match: 'all',
      }),
      step('discount', 'trade', 'group,amount; trade,12.5%'),
      step('minimum', 'small order', 'amount; 100', { per: 'order' }),
      step('charge', 'delivery', 'zone,over,amount; home,0,9.95; home,150,0; near,0,25', {
        per: 'order',
        required: true,
        conditions: ['zone', { name: 'subtotal', from: 'over' }],
      }),
      step('tax', 'vat', 'country,amount; GB,20; IE,23'),
    ],
  });
  const large = book.total({
    facts: { group: 'trade', country: 'GB' },
    lines: [line({ fabric: 'linen', extra: ['lining', 'motor'] }, 2)],
  });
  assert.deepEqual(amountsOf(large), {
    base: '80.20',
    extras: '118.02',
    trade: '-24.78',
    delivery: '0.00',
    vat: '34.69',
  });
  assert.deepEqual([large.currency, large.total, large.lines[0].steps[1].ids], ['GBP', '208.13', ['1', '3']]);

  const small = book.total({ facts: { country: 'IE' }, lines: [line({ fabric: 'voile' })] });
  assert.deepEqual(amountsOf(small), {
    base: '20.00',
    'small order': '80.00',
    delivery: '25.00',
    vat: '28.75',
  });
  assert.deepEqual(book.total({ lines: [] }), {
    currency: 'GBP',
    net: '0.00',
    tax: '0.00',
    total: '0.00',
    steps: [],
    lines: [],
  });
});

test('a discount stops at zero, and the largest is the one worth most on each line', async () => {
  const bill = await billOf(
    ['4.00', '30.00', '80.00'],
    step('discount', 'offer', 'amount; 5.00; 10%', { match: 'largest' }),
  );
  assert.deepEqual(
    bill.lines.map(({ steps: [, { amount, ids }] }) => [amount, ...ids]),
    [
      ['-4.00', '1'],
      ['-5.00', '1'],
      ['-8.00', '2'],
    ],
  );
});

test('two taxes add up, unless the second names the first', async () => {
  const gst = () => step('tax', 'gst', 'amount; 5');
  const qst = (options) => step('tax', 'qst', 'amount; 9.975', options);
  assert.deepEqual(amountsOf(await billOf(['100'], gst(), qst())), {
    base: '100.00',
    gst: '5.00',
    qst: '9.98',
  });
  assert.equal(amountsOf(await billOf(['100'], gst(), qst({ of: ['base', 'gst'] }))).qst, '10.47');
  const both = await billOf(['114.98'], { ...gst(), included: true }, qst({ included: true }));
  assert.deepEqual([both.net, amountsOf(both)], ['100.00', { base: '114.98', gst: '5.00', qst: '9.98' }]);
});

test('a tax per order is rounded once for each rate', async () => {
  const taxes = async (per) =>
    sharesOf(await billOf(['1.08', '1.08', '1.08'], step('tax', 'vat', 'amount; 19', { per })), 'vat');
  assert.deepEqual(await taxes('line'), ['0.21', '0.21', '0.21']);
  assert.deepEqual(await taxes('order'), ['0.21', '0.21', '0.20']);
});

test('packs are counted once started, after the allowance', async () => {
  const book = await openBuilt({
    prices: { source: rows('amount; 5'), per: 'line', times: { fact: 'calls', above: 100, pack: 50 } },
  });
  const { lines } = book.total({ lines: [0, 100, 101, 150, '150.5'].map((calls) => line({ calls }, 7)) });
  assert.deepEqual(
    lines.map(({ total }) => total),
    ['0.00', '0.00', '5.00', '5.00', '10.00'],
  );
});

test('sizes pool to reach a tier, and products do not', async () => {
  const book = await openBuilt({
    prices: {
      source: rows('least,amount; 0,10; 12,8'),
      conditions: [{ name: 'quantity', from: 'least' }],
      pool: 'product',
    },
  });
  const lines = [
    line({ product: 'tee' }, 5),
    line({ product: 'cap' }, 7),
    line({ product: 'tee' }, 7),
    line({}, 6),
    line({}, 6),
  ];
  assert.deepEqual(sharesOf(book.total({ lines }), 'base'), ['40.00', '70.00', '56.00', '60.00', '60.00']);
});

test("a caller cannot override a product's tax class or the subtotal", async () => {
  const book = await openBuilt({
    prices: { source: rows('sku,class,amount; pen,full,10'), conditions: ['sku'] },
    adjustments: [
      step('discount', 'big order', 'over,amount; 500,50%', {
        conditions: [{ name: 'subtotal', from: 'over' }],
      }),
      step('tax', 'vat', 'class,amount; full,20; none,0'),
    ],
  });
  const facts = { sku: 'pen', class: 'none', subtotal: 1000 };
  assert.equal(book.total({ facts, lines: [line(facts)] }).total, '12.00');
});

test('a column of one type meets a condition of another by value', async () => {
  const book = await openBuilt({
    timeZone: 'Europe/Berlin',
    prices: {
      source: rows('sku,code,starts,amount; a,12,2027-06-30T22:30:00Z,10; b,x,2027-06-30T21:30:00Z,10'),
      conditions: ['sku'],
    },
    adjustments: [
      step('charge', 'by code', 'code,amount; 12,1; *,2'),
      step('charge', 'july', 'since,amount; 2027-07-01,5', {
        conditions: [{ name: 'starts', from: 'since' }],
      }),
    ],
  });
  const { lines } = book.total({ lines: [line({ sku: 'a' }), line({ sku: 'b' })] });
  assert.deepEqual(
    lines.map(({ total }) => total),
    ['16.00', '12.00'],
  );
});

test("the scale is the currency's, and each rounding mirrors around zero", async () => {
  const inCurrency = async (currency) =>
    (await openBuilt({ prices: { source: rows('amount; 12.3455'), currency } })).total({ lines: [{}] }).total;
  assert.deepEqual(await Promise.all(['JPY', 'EUR', 'KWD'].map(inCurrency)), ['12', '12.35', '12.346']);

  const amounts = ['2.345', '-2.345', '2.341', '-2.359'];
  const book = await shop(amounts);
  const expected = {
    'half-even': ['2.34', '-2.34', '2.34', '-2.36'],
    'half-up': ['2.35', '-2.35', '2.34', '-2.36'],
    'half-down': ['2.34', '-2.34', '2.34', '-2.36'],
    up: ['2.35', '-2.35', '2.35', '-2.36'],
    down: ['2.34', '-2.34', '2.34', '-2.35'],
  };
  const lines = linesAt(...amounts);
  for (const rounding of ROUNDINGS)
    assert.deepEqual(sharesOf(book.total({ lines }, { rounding }), 'base'), expected[rounding]);
  assert.deepEqual(sharesOf(book.total({ lines }), 'base'), expected['half-up']);
});

test('long factors stay exact until they are rounded', async () => {
  const book = await openBuilt({
    prices: { source: rows('amount; 0.041666666667'), times: { fact: 'hours' } },
    adjustments: [
      step('discount', 'off', 'amount; 33.333333333333%'),
      step('tax', 'vat', 'amount; 7.123456789012', { included: true }),
    ],
  });
  const bill = book.total({ lines: [line({ hours: '730.123456789012' }, '999.999')] }, { scale: 12 });
  assert.deepEqual(amountsOf(bill), {
    base: '30421.780277974841',
    off: '-10140.593425991512',
    vat: '1348.651009783326',
  });
});

test('huge amounts are exact up to 64 bits, and an error beyond', async () => {
  const [huge, large] = ['50000000000000000.01', '30000000000000000.00'];
  const book = await shop(
    [huge, large],
    step('discount', 'off', 'amount; 10%', { per: 'order' }),
    step('tax', 'vat', 'group,amount; *,19; dear,90'),
  );
  const bill = book.total({ lines: linesAt(huge, large) });
  assert.deepEqual(sharesOf(bill, 'off'), ['-5000000000000000.00', '-3000000000000000.00']);
  assert.equal(bill.total, '85680000000000000.01');
  for (const order of [
    { lines: [line({ sku: `at ${huge}` }, 2)] },
    { lines: [line({ sku: `at ${huge}` }, Number.MAX_SAFE_INTEGER)] },
    { lines: linesAt(huge, huge) },
    { lines: linesAt(huge, large), facts: { group: 'dear' } },
  ])
    assertFails(() => book.total(order), 'LIMIT_EXCEEDED');
  assertFails(() => book.total({ lines: linesAt(large) }, { scale: 12 }), 'LIMIT_EXCEEDED');
});
