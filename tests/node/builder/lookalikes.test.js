import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv } from '../support/building.js';

/** A list whose condition has a fallback on line 2, and then these cells. */
function list(name, cells, rules, fields) {
  const rows = ['*', ...cells].map((cell, at) => `"${cell}",${90 - at}`);
  return { prices: { source: csv([`${name},amount`, ...rows]), conditions: [{ name, rules }], fields } };
}

const messagesOf = async (options) => (await built(options)).warnings.map(({ message }) => message);

/** Each cell gets one warning and keeps its reading, and the option that the warning names settles it. */
async function assertPointedOut(name, rules, what, cells) {
  for (const cell of cells) {
    const { book, warnings } = await built(list(name, ['plain', cell], rules));
    assert.deepEqual(
      warnings.map(({ file, line, column }) => [file, line, column]),
      [['test.csv', 4, name]],
      cell,
    );
    const { message } = warnings[0];
    assert.ok(message.includes(`${JSON.stringify(cell)} is read as plain text, not as ${what},`), message);
    assert.ok(message.includes(`fields: { "${name}": "string" }`), message);
    assert.equal(book.prices.find({ [name]: cell }).price.amount, '88');
    await built({ strict: true, ...list(name, ['plain', cell], rules, { [name]: 'string' }) });
  }
}

/** Each cell gets its warning, whether or not the column is declared as text. */
async function assertNoPostcode(name, rules, what, cells) {
  for (const cell of cells) {
    for (const fields of [undefined, { [name]: 'string' }]) {
      const [message, second] = await messagesOf(list(name, ['01067', cell], rules, fields));
      assert.ok(message?.includes(`${JSON.stringify(cell)} is read as plain text, not as ${what},`), cell);
      assert.doesNotMatch(message, /fields/);
      assert.equal(second, undefined);
    }
  }
}

async function assertQuiet(name, rules, cells) {
  for (const cell of cells) assert.deepEqual(await messagesOf(list(name, ['plain', cell], rules)), []);
}

describe('in a rule column', () => {
  test('band text', () =>
    assertPointedOut('weight', true, 'a band', [
      ...['10-49', '10 - 49', '10–49', '10 — 49', '10~49', '10 to 49', 'from 1 to 5', '1 bis 5', '010-067'],
      ...['0 - 0.5 kg', '0,5-1,5 kg', '500g-999g', '1,000-4,999', '$10-$20', '2-3 DAYS', '10…49'],
      ...['-10 to 0', '-5--1', '1 000-4 999', '500-1k', '500g-1kg', '10-∞', '10-Inf', '10<', '[10,50)'],
      ...['10<=x<50', '9am-5pm', 'Mo-Fr'],
      ...['50+', '50 +', '50kg+', '18+ years', '100-', '1,000+', '10 or more', '65 and over'],
      ...['up to 5', 'Up to 2.5 kg', 'over 5', 'under 18', 'more than 10', 'ab 10', 'bis 31,5 kg', 'max. 20'],
      ...[
        'IV41-IV49',
        'IV41…IV49',
        'Mon-Fri',
        'Jan-Mar',
        'June to September',
        'between 1 and 5',
        '09:00-17:00',
      ],
      ...[
        '2027-03-01 - 2027-03-31',
        '2027-03-01/2027-03-31',
        '1.3.2027-31.3.2027',
        '1 Mar 2027 to 5 May 2027',
      ],
    ]));

  test('spans of postcode districts', () =>
    assertNoPostcode('postcode', true, 'a band', ['AB30-38', 'G83 - 84']));

  test('wildcards', async () => {
    await assertPointedOut('area', true, 'a pattern', ['BT*', 'bt*', '90*', '*-XL', 'BT1 *', 'BT%', '90???']);
    await assertPointedOut('area', true, 'a pattern', [
      'Shirt*',
      'shirt-%',
      'shirt-??',
      'A?C',
      '%',
      'BT*, IM*',
      'AB*12',
      '1*',
      'BT??',
      '^BT',
      'AB[0-9]',
    ]);
    await assertNoPostcode('ZIP code', true, 'a pattern', ['90___', '90%', '1*', '90xxx', 'SW?']);
  });

  test('lists', () =>
    assertPointedOut('country', true, 'a list', [
      ...[
        'DE, AT',
        'DE,AT,CH',
        'DE;AT',
        'DE/AT',
        'DE AT',
        'DE & AT',
        'DE+AT',
        'DE or AT',
        'DE;AT;',
        'de/at',
        'DE、AT',
        '12/24/36',
        'de, at',
      ],
      ...['[DE, AT]', '{DE,AT}', '(DE, AT)', "'DE','AT'", 'S/M/L'],
      ...['Germany, Austria', 'UK, Isle of Man', 'gold; Silver', '12, 24', '12,24,36', 'BT1, IM2', 'Sat/Sun'],
    ]));

  test('words for any and for exceptions', async () => {
    await assertPointedOut('country', true, 'any value', [
      'all',
      'ANY',
      '(all)',
      'All countries',
      'Rest of world',
    ]);
    await assertPointedOut('country', true, 'an exception', ['not DE', 'all except CH', 'EU (except DE)']);
  });

  test('a list of values that also stand alone', async () => {
    assert.match(
      (await messagesOf(list('tier', ['Gold', 'pro', 'Gold/pro'], true))).join(),
      /line 5.*a list/,
    );
  });

  test('text inside a rule', async () => {
    for (const cell of ['DE|BT*', '!BT*'])
      assert.match((await messagesOf(list('area', [cell], true))).join(), /"BT\*"/);
    const source = [{ area: ['DE', 'BT*'], amount: 1 }];
    const { warnings } = await built({ prices: { source, conditions: [{ name: 'area', rules: true }] } });
    assert.deepEqual([warnings[0].line, warnings[0].column], [1, 'area']);
  });

  test('a column gets one warning, also where its other cells are numbers', async () => {
    assert.equal((await messagesOf(list('seats', ['1-4', '5-9', '10+', 'all'], true))).length, 1);
    const [only, second] = await messagesOf(list('seats', ['1', '2', '3', '4', '5', '6+'], true));
    assert.match(only, /"6\+".*a band/);
    assert.equal(second, undefined);
  });

  test('rules, codes and names get no warning', async () => {
    await assertQuiet('item', true, [
      ...['DE|AT', '!DE', 'A-100', '10-200-3', 'XS-S', 'US-CA', 'AT-6691', '2027-03', '12345-6789', '00-950'],
      ...[
        'Shirt, blue',
        'Portland, OR',
        'Korea, Republic of',
        'Acme, Inc.',
        'Galaxy S24+',
        'C++',
        'Bed & Breakfast',
      ],
      ...[
        'M6*20',
        'AB30-38',
        '20%',
        'N/A',
        'S/M',
        '205/55 R16',
        '1,5 L',
        'SW1A 1AA',
        'New York',
        'All Inclusive',
        '-',
      ],
    ]);
    for (const cells of [
      ['12..24', '>=25', '1|2'],
      ['2027-03-01..2027-03-31', '2027-04-01'],
      ['31-100', '00-950'],
    ])
      assert.deepEqual(await messagesOf(list('item', cells, true)), []);
    await assertQuiet('currency', true, ['ALL']);
    await assertQuiet('stars', true, ['4*']);
  });
});

describe('in an equals column', () => {
  test('rules', async () => {
    await assertPointedOut('term', false, 'a rule', [
      'DE|AT',
      'DE | AT',
      'gold|silver',
      '>=12',
      '< 5',
      '≥10',
      '!DE',
    ]);
    await assertPointedOut('term', false, 'a band', ['12..24', 'IV41...IV49']);
    assert.match((await messagesOf(list('term', ['DE|AT'], false))).join(), /"rules": true/);
  });

  test('wildcards, lists of codes and words for any', async () => {
    await assertPointedOut('area', false, 'a pattern', ['BT*', '902*', 'shirt-*', '*.example.org']);
    await assertNoPostcode('postcode', false, 'a pattern', ['90%', '9*']);
    await assertPointedOut('area', false, 'a list', ['DE, AT', '10115; 10117', 'DE\nAT', 'Sat, Sun']);
    await assertPointedOut('area', false, 'any value', ['all', 'Any', 'any area']);
  });

  test('ditto marks', () =>
    assertPointedOut('item', false, 'the value above', ['〃', "''", 'ditto', 'As above']));

  test('bands of a quantity', () => assertPointedOut('qty', false, 'a band', ['10-49', '50+']));

  test('labels get no warning', () =>
    assertQuiet('item', false, [
      ...[
        'A-100',
        '10-200-3',
        'XS-S',
        '38-40',
        '2-3 years',
        '65+',
        'Mon-Fri',
        'S/M',
        'EUR/USD',
        'AC/DC',
        '10%',
      ],
      ...[
        'Shirt, blue',
        'Pot, Plants',
        'Portland, OR',
        'Galaxy S24+',
        'Shirt | Blue',
        'Wait...what?',
        'Yahoo!',
      ],
      ...['5*', '4* Hotel', 'M6*20', 'Breakfast*', '<p>Soft; warm</p>', 'All Inclusive', 'default', 'Other'],
    ]));
});

test('a column of postcodes that is declared as text keeps its warnings', async () => {
  for (const rules of [true, false]) {
    await assertNoPostcode('zip', rules, 'a band', ['10000-19999', '010-067']);
    await assertNoPostcode('Zip/Postal Code', rules, 'a list', ['10115; 10117']);
    const codes = ['31-100', '100-8111', '12345-6789', 'SW1A 1AA', '1012 AB', 'LV-1050', 'Rest of world'];
    await built({ strict: true, ...list('postcode', codes, rules, { postcode: 'string' }) });
  }
  await assertQuiet('data cap', false, ['Unlimited*', '5-10 GB']);
});

test('columns that are no conditions get no warning', async () => {
  const source = csv(['sku,note,amount', 'a,all,1', 'b,BT*,2']);
  await built({ strict: true, prices: { source, conditions: ['sku'] }, resources: { source } });
});
