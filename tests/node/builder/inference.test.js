import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, places, refusal, typesOf } from '../support/building.js';

/** A resource table with the cells in its column `x`, from line 2 on. */
function withColumn(cells, { type, delimiter = ',', ...reader } = {}) {
  const lines = [`id${delimiter}x`, ...cells.map((cell, row) => `${row + 1}${delimiter}"${cell}"`)];
  return { resources: { source: csv(lines, { delimiter, ...reader }), fields: type && { x: type } } };
}

async function columnOf(options) {
  const { book } = await built(options);
  return [typesOf(book, 'resources').x, book.resources.list().map(({ x }) => x)];
}

function reads(cells, type, values, options) {
  test(`${cells.join(' | ')} is ${type}${options ? ` with ${JSON.stringify(options)}` : ''}`, async () => {
    assert.deepEqual(await columnOf(withColumn(cells, options)), [type, values]);
  });
}

function staysText(...cells) {
  reads(cells, 'string', cells);
}

function refuses(cells, line, message, options) {
  test(`${cells.join(' | ')} is refused${options ? ` with ${JSON.stringify(options)}` : ''}`, async () => {
    const error = await refusal(withColumn(cells, options));
    assert.deepEqual([error.file, places(error)], ['test.csv', [`${line}:x`]]);
    assert.match(error.message, message);
  });
}

describe('numbers', () => {
  reads(['1', '-2', '', '0'], 'integer', [1, -2, null, 0]);
  reads(['9007199254740991'], 'integer', [9007199254740991]);
  reads(['10.0', '65'], 'decimal', ['10.0', '65.0']);
  reads(['1,250.00', '1,300', '7'], 'decimal', ['1250.00', '1300.00', '7.00']);
  reads(['1.250,00', '1.300', '7'], 'decimal', ['1250.00', '1300.00', '7.00']);
  reads(['1 250,00', '2\u202f000', '3\u00a0000,5'], 'decimal', ['1250.00', '2000.00', '3000.50']);
  reads(["1'250.50", '1,25,000.00'], 'decimal', ['1250.50', '125000.00']);
  reads(['$175.00', '-$5', '$1,250.00', '3'], 'decimal', ['175.00', '-5.00', '1250.00', '3.00']);
  reads(['$1,250', '$175'], 'integer', [1250, 175]);
  reads([' 48 € ', '−9,5 €'], 'decimal', ['48.0', '-9.5']);
  reads(['1.0E-4', '2e+2'], 'decimal', ['0.00010', '200.00000']);
  reads(['14.700000000000001', '0.30000000000000004'], 'decimal', ['14.7', '0.3']);
  reads(['1,250', '0,125'], 'decimal', ['1.250', '0.125']);
  reads(['1,250', '1,000,000'], 'integer', [1250, 1000000]);
  reads(['2.345'], 'decimal', ['2.345']);
  reads(['1,250'], 'integer', [1250], { decimal: '.' });
  reads(['1,250'], 'decimal', ['1.250'], { decimal: ',' });
  reads(['1.250'], 'integer', [1250], { decimal: ',', delimiter: ';' });
  reads(['007', '(12.50)', '12.5-', 'EUR 3'], 'decimal', ['7.00', '-12.50', '-12.50', '3.00'], {
    type: 'decimal',
  });
  reads(['12,-', '4,50'], 'decimal', ['12.00', '4.50'], { type: 'decimal' });
  reads(['12', '1.50'], 'string', ['12', '1.50'], { type: 'string' });

  refuses(['980', '1,250'], 3, /"1,250" could be 1250 or 1\.250.*decimal/);
  refuses(['1.250', '2.500'], 2, /"1\.250" could be 1\.250 or 1250.*decimal/, { delimiter: ';' });
  refuses(['1.250 €'], 2, /could be/);
  refuses(['1.250', '1,250'], 2, /could be/);
  refuses(['$1', '€2'], 3, /another currency sign than "\$1"/);
  refuses(['1.5', '2.5', '3,5'], 4, /"3,5".*"1\.5"/, { type: 'decimal' });
  refuses(['1', '1.5'], 3, /not a whole number/, { type: 'integer' });

  test('a dot before three digits is in doubt when the file has decimal commas elsewhere', async () => {
    const error = await refusal({ resources: { source: csv(['x\ty', '1.250\t0,5']) } });
    assert.deepEqual(places(error), ['2:x']);
  });
});

describe('codes', () => {
  staysText('00501', '10001');
  staysText('9007199254740993', '12');
  staysText('NA', 'DE', 'null');
  staysText('NO');
  staysText('yes', 'no');
  staysText('F');
  staysText('12E3', '45E6');
  staysText('+4915112345678');
  staysText('192.168.100.200');
  staysText('1.2.10', '2.0.11');
  staysText('12-34-56', '10-11-12');
  staysText('19%');
  staysText('*', 'Inf');

  test('a stray word that makes a column text is pointed out', async () => {
    const { warnings } = await built(withColumn(['1', '2', '3', 'n/a', '4', '5']));
    assert.deepEqual(
      warnings.map(({ line, column }) => [line, column]),
      [[5, 'x']],
    );
    assert.match(warnings[0].message, /"n\/a" is not a number/);
  });

  test('so is a date that a spreadsheet shows as its serial number', async () => {
    const dates = [1, 2, 3, 4, 5].map((day) => `2027-03-0${day}`);
    const { warnings } = await built(withColumn([...dates, '46447']));
    assert.match(warnings[0].message, /"46447" is not a date/);
  });
});

describe('booleans', () => {
  reads(['t', 'f', ''], 'boolean', [true, false, null]);
  reads(['TRUE', 'False'], 'boolean', [true, false]);
  reads(['1', '0'], 'integer', [1, 0]);
  reads(['Yes', 'no', '1', '0'], 'boolean', [true, false, true, false], { type: 'boolean' });
  refuses(['yes', 'maybe'], 3, /"maybe" is not a boolean/, { type: 'boolean' });
});

describe('dates', () => {
  const at = (clock) => `2027-03-01T${clock}:00.000Z`;
  reads(['2027-03-01', '2027.03.02', '2027/3/4'], 'date', ['2027-03-01', '2027-03-02', '2027-03-04']);
  reads(['2027.03.01 14', '2027-03-01', '2027-03-01T10:00+02:00'], 'datetime', [
    at('14:00'),
    at('00:00'),
    at('08:00'),
  ]);
  reads(['01/03/2027', '23/07/2012'], 'date', ['2027-03-01', '2012-07-23']);
  reads(['01/03/2027', '7/23/2012'], 'date', ['2027-01-03', '2012-07-23']);
  reads(['01/01/2027', '02/02/2027'], 'date', ['2027-01-01', '2027-02-02']);
  reads(['01.03.2027'], 'date', ['2027-03-01']);
  reads(['3/1/27', '12/31/99'], 'date', ['2027-03-01', '1999-12-31']);
  reads(['01/03/2027'], 'date', ['2027-01-03'], { dateOrder: 'mdy' });
  reads(['27/03/01'], 'date', ['2027-03-01'], { dateOrder: 'ymd' });
  reads(['20270301'], 'date', ['2027-03-01'], { type: 'date' });
  reads(
    ['3/1/2027 12:05 AM', '3/1/2027 12:05 PM', '3/1/2027 1:44 pm', '3/1/2027 1:44'],
    'datetime',
    [at('00:05'), at('12:05'), at('13:44'), at('01:44')],
    { dateOrder: 'mdy' },
  );
  const named = [
    '1 Mar 2027',
    '01-Mar-27',
    'March 1st, 2027',
    'Mon, 1 March 2027',
    '1. März 2027',
    '1er mars 2027',
  ];
  reads(
    named,
    'date',
    named.map(() => '2027-03-01'),
  );

  refuses(['01/01/2027', '01/02/2027'], 3, /"01\/02\/2027" could be 2027-02-01 or 2027-01-02.*dateOrder/);
  refuses(['13/01/2027', '14/01/2027', '01/15/2027'], 4, /not in the order day, month, year.*"13\/01\/2027"/);
  refuses(['2027-02-28', '2027-02-30'], 3, /does not exist/);
  refuses(['2027-03-01 14:30'], 2, /has a time of day/, { type: 'date' });

  test("local times are read in the book's zone", async () => {
    const cells = ['28.03.2027 02:30', '31.10.2027 02:30'];
    const [, values] = await columnOf({ ...withColumn(cells), timeZone: 'Europe/Berlin' });
    assert.deepEqual(values, ['2027-03-28T01:30:00.000Z', '2027-10-31T00:30:00.000Z']);
  });
});

describe('objects', () => {
  const ofObjects = (cells) => ({ resources: { source: cells.map((x) => ({ x })) } });
  const cases = [
    [[1, '2', 3n, '', undefined, -0], 'integer', [1, 2, 3, null, null, 0]],
    [[0.1 + 0.2, 1e-7], 'decimal', ['0.3000000', '0.0000001']],
    [[true, 'false'], 'boolean', [true, false]],
    [[0, false], 'string', ['0', 'false']],
    [[' a ', ' 12', 5], 'string', [' a ', ' 12', '5']],
    [[2n ** 60n], 'string', ['1152921504606846976']],
    [[new Date(0), '1970-01-02'], 'datetime', ['1970-01-01T00:00:00.000Z', '1970-01-02T00:00:00.000Z']],
    [['e\u0301', '\0', '😀'], 'string', ['é', '\0', '😀']],
    [[null, null], 'string', [null, null]],
  ];
  for (const [index, [cells, type, values]] of cases.entries()) {
    test(`column ${index + 1} is ${type}`, async () =>
      assert.deepEqual(await columnOf(ofObjects(cells)), [type, values]));
  }

  test('what is no value is a fault of its row', async () => {
    const circular = {};
    circular.self = circular;
    for (const cell of [
      Number.NaN,
      1 / 0,
      2 ** 60,
      new Date(Number.NaN),
      () => {},
      Symbol('x'),
      new Map(),
      circular,
      '\ud800',
    ]) {
      assert.deepEqual(places(await refusal(ofObjects([null, cell]))), ['2:x']);
    }
  });
});

test('plain numbers read as they do with a plus sign, which takes the general path', async () => {
  const numbers = ['0', '7', '1250'].flatMap((whole) =>
    ['', '.0', '.5', '.50', '.250', '.1234', '.123456789012'].map((fraction) => whole + fraction),
  );
  const valuesOf = async (cells) => (await built(withColumn(cells))).book.resources.list().map(({ x }) => x);
  for (const number of numbers)
    assert.deepEqual(await valuesOf([number]), await valuesOf([`+${number}`]), number);
});
