import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, places, refusal } from '../../support/building.js';
import { readingOf, refused, rowsOf } from '../../support/rows.js';
import { workbook } from '../../support/workbook.js';

const onLoad = { calcPr: 'fullCalcOnLoad="1"' };
const formula = (value, type) => ({ type, xml: `<f>A1*2</f><v>${value}</v>` });
const sheet = (...amounts) => [['sku', 'amount'], ...amounts.map((amount, at) => [`s${at}`, amount])];
const amountsOf = async (bytes, options) => (await rowsOf(bytes, options)).map(({ amount }) => amount);

describe('formulas that were left to be calculated on load', () => {
  test('are faults when none has a true value', async () => {
    const shared = { xml: '<f t="shared" si="0"/><v>0</v>' };
    const rows = sheet(5, formula(0), shared, formula(0, 'str'), formula('', 'str'));
    for (const source of [
      workbook({ S: rows }, onLoad),
      workbook({ S: rows }, { calcPr: 'calcCompleted="0"' }),
      workbook({ S: { rows, xml: '<sheetCalcPr fullCalcOnLoad="true"/>' } }),
    ]) {
      const error = await refusal({ prices: { source } });
      assert.deepEqual(places(error), ['3:amount', '4:amount', '5:amount', '6:amount']);
      assert.match(error.message, /B3 holds a formula that was saved as 0.*recalculate/);
      await refused(source, { line: 3 });
    }
  });

  test('keep their saved values, zeros too, when some are true', async () => {
    const source = workbook({ S: sheet(...Array(5000).fill(formula(0)), formula(11.9)) }, onLoad);
    assert.deepEqual((await amountsOf(source)).slice(-2), [0, 11.9]);
    assert.deepEqual((await readingOf(source)).warnings, []);
  });

  test('get a warning for a column of zeros beside one of true values', async () => {
    const rows = [
      ['net', 'amount'],
      [formula(10), formula(0)],
      [formula(20), formula(0)],
    ];
    const { warnings } = await readingOf(workbook({ S: rows }, onLoad));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /B2.*saved as 0/);
  });

  test('do no harm in a title or a skipped total', async () => {
    const rows = [['As of', null], [formula(0)], ...sheet(5, 6), ['Total', formula(0)]];
    assert.deepEqual(
      await amountsOf(workbook({ S: rows }, onLoad), { headerRow: 3, totalRow: 'skip' }),
      [5, 6],
    );
  });

  test('are not seen in a workbook that was calculated, or in a plain 0', async () => {
    assert.deepEqual(await amountsOf(workbook({ S: sheet(formula(0)) })), [0]);
    assert.deepEqual(await amountsOf(workbook({ S: sheet(0) }, onLoad)), [0]);
  });
});

describe('a text formula', () => {
  const list = (cell) =>
    workbook({
      S: [
        ['country', 'amount'],
        ['DE', 5],
        [cell, 6],
      ],
    });

  test('with no saved value is a fault', async () => {
    for (const type of ['str', 'inlineStr', 's', 'b', 'e']) {
      const error = await refusal({ prices: { source: list({ type, xml: '<f>UPPER(C3)</f>' }) } });
      assert.deepEqual(places(error), ['3:country']);
      assert.match(error.message, /never calculated/);
    }
  });

  test('that gave empty text is an empty cell', async () => {
    for (const xml of ['<f>""</f><v></v>', '<f>""</f><v/>'])
      assert.equal((await rowsOf(list({ type: 'str', xml })))[1].country, null);
    const rows = [
      ['country', 'amount'],
      [formula('', 'str'), formula(6)],
    ];
    const { book } = await built({ strict: true, prices: { source: workbook({ S: rows }, onLoad) } });
    assert.equal(book.prices.find({ country: 'FR' }).price.amount, '6');
  });
});

describe('a number format', () => {
  const read = (cases) =>
    amountsOf(workbook({ S: sheet(...cases.map(([format, value]) => ({ format, value }))) }));

  test('that shows zeros in front gives the code as it is shown', async () => {
    const cases = [
      ['00000;@', 501, '00501'],
      ['00000;\\-00000;;@', 0, '00000'],
      ['00000', '501.0', '00501'],
      ['00000', 1234567, '1234567'],
      ['00000_);[Red]\\(00000\\)', 501, '00501'],
      ['[$-409]00000', 501, '00501'],
      ['[Blue]00000\\ ', 501, '00501'],
      ['00000\\-0000', 5011234, '00501-1234'],
      ['00000"-"0000', 902101234, '90210-1234'],
      ['000-00-0000', 1234567, '001-23-4567'],
      ['[<=99999]00000;00000-0000', 501, '00501'],
      ['[<=99999]00000;00000-0000', 5011234, '00501-1234'],
      ['000\\.000\\.000\\-00', 1234567890, '012.345.678-90'],
      ['0#" "##" "##', 12345, '01 23 45'],
      ['"D-"00000', 1067, 'D-01067'],
      ['"a;b"000', 7, 'a;b007'],
      ['\\0#', 171, '0171'],
      ['#0000', 42, '0042'],
    ];
    assert.deepEqual(
      await read(cases),
      cases.map(([, , shown]) => shown),
    );
  });

  test('of amounts and measures gives the number', async () => {
    const formats = [
      ...[
        '0',
        '0;@',
        '0.00',
        '00.00',
        '#,##0',
        '0,000',
        '#\\ ##0',
        '00%',
        '00E+00',
        '00\\.00',
        '\\-00',
        'General',
      ],
      ...['"$"00', '00\\ "€"', '[$€-407]00', '"EUR "00', '00" kg"', '###\\-####', '[<10]00;0', '# ?/?', '@'],
    ];
    assert.deepEqual(
      await read(formats.map((format) => [format, 1250])),
      formats.map(() => 1250),
    );
    assert.deepEqual(
      await read([
        ['00000', -5],
        ['00000;@', 2.5],
      ]),
      [-5, 2.5],
    );
  });
});
