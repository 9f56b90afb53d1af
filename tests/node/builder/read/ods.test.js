import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { readTable } from 'ratebook/build';
import { built, places, refusal } from '../../support/building.js';
import { cell, ods, odsContent, odsFile, row } from '../../support/ods.js';
import { sampleFile } from '../../support/parquet.js';
import { collect, readingOf, refused, rowsOf } from '../../support/rows.js';

const header = ['sku', 'amount'];
const list = (...amounts) => [header, ...amounts.map((amount, at) => [`s${at}`, amount])];
const amountsOf = async (bytes, options) => (await rowsOf(bytes, options)).map(({ amount }) => amount);
const float = (value, attributes = '', shown = value) =>
  cell(`office:value-type="float" office:value="${value}" ${attributes}`, shown);
const blanks = (count) => cell(`table:number-columns-repeated="${count}"`);
const times = (count) => `table:number-rows-repeated="${count}"`;
const covered = (inner = '') => ({ xml: `<table:covered-table-cell>${inner}</table:covered-table-cell>` });
const tooLarge = (message) => ({ code: 'LIMIT_EXCEEDED', message });

describe('the cells of an ods file', () => {
  test('from LibreOffice are read as those of an xlsx file', async () => {
    const bytes = sampleFile('libreoffice.ods');
    const rows = await rowsOf(bytes, { sheet: 'P & q' });
    // biome-ignore format: a line for each kind
    assert.deepEqual(rows.map(({ v }) => v), [
      '00501', '00501-1234', '00501', '00501-1234', 'D-01067', 12345, '00501',
      1250, 1250, 5, 5, 0.19, 12.5, 12.5, 5, 5, 5,
      '2027-03-01', '2027-03-01T00:00:00', '2027-03-01T12:00:00', '2027-03-01T12:00:00',
      '06:00', '24:00', '36:00', '12:00:09',
      true, 12, true, '#DIV/0!', '#N/A', 0.3, null, 'ab',
      '123456789012346000', 1e-7, 'a  b\ncd & <e>', 1250, 5,
      1, 2, 'w',
    ]);
    assert.equal(rows.at(-2).k, 'm');
    const { warnings } = await readingOf(bytes, { sheet: 2 });
    assert.match(
      warnings.join('\n'),
      /^.*B17 is shown in "\$".*\n.*B30 holds the spreadsheet error.*\n.*B35.*last digits.*$/,
    );
  });

  test('give their text, and not what is attached to it', async () => {
    const note = '<office:annotation><dc:date>2027</dc:date><text:p>ask Ann</text:p></office:annotation>';
    const drawing = `<draw:frame><table:table>${row(['drawn'])}</table:table></draw:frame>`;
    const holding = (xml) => ({ xml: `<table:table-cell>\n ${xml}\n</table:table-cell>` });
    const cells = [
      holding(`${note}<text:p>a</text:p>\n<text:p>b${note}</text:p>${drawing}`),
      holding(note),
      cell(
        '',
        'a<text:s text:c="2"/><text:span>b</text:span><text:tab/><text:a>c</text:a><text:line-break/>&#x1F600;',
      ),
      cell('office:value-type="string" office:string-value="R&amp;D"', 'shown'),
      cell('office:value-type="float" office:value=""', 'POA'),
      cell('office:value-type="date" office:date-value="2027-03-01T23:59:59.999999997"'),
      cell('office:value-type="time" office:time-value="-PT01H"', '-1:00'),
      cell('office:value-type="boolean" office:boolean-value="false"', 'FALSCH'),
      float('0.30000000000000004', '', '0,30'),
    ];
    assert.deepEqual(await amountsOf(ods({ S: list(...cells) })), [
      'a\nb',
      null,
      'a  b\tc\n😀',
      'R&D',
      'POA',
      '2027-03-02T00:00:00',
      '-1:00',
      false,
      0.3,
    ]);
  });

  test('take the style of their row or column, or of its parent', async () => {
    const styles =
      '<number:number-style style:name="N"><number:number number:min-integer-digits="5"/></number:number-style>' +
      '<style:style style:name="zip" style:family="table-cell" style:data-style-name="N"/>' +
      '<style:style style:name="bold" style:family="table-cell" style:parent-style-name="zip"/>' +
      '<style:style style:name="loop" style:family="table-cell" style:parent-style-name="loop"/>';
    const rows = [
      '<table:table-column/><table:table-column table:default-cell-style-name="bold" table:number-columns-repeated="16383"/>',
      ...list(501, float(502, 'table:style-name="loop"')),
      row(['s', 503], 'table:default-cell-style-name="Default"'),
    ];
    assert.deepEqual(await amountsOf(ods({ S: rows }, styles)), ['00501', 502, 503]);
  });

  test('are percentages in an adjustment', async () => {
    const source = ods({ S: list(cell('office:value-type="percentage" office:value="0.07"', '7%'), 5) });
    const { book } = await built({
      prices: { source },
      adjustments: [{ name: 'fee', kind: 'charge', source }],
    });
    assert.deepEqual(
      book.tables.fee.list().map(({ amount }) => amount),
      ['7%', '5'],
    );
    assert.equal(book.prices.find({ sku: 's0' }).price.amount, '0.07');
  });

  test('with a formula are never 0 for want of a value', async () => {
    const formula = 'table:formula="of:=[.A1]*2"';
    const zero = `${formula} office:value-type="float" office:value="0"`;
    const source = ods({ S: list(cell(zero, '0'), cell(formula), cell(zero)) });
    const error = await refusal({ prices: { source } });
    assert.deepEqual(places(error), ['3:amount', '4:amount']);
    assert.match(error.message, /cell B3 holds a formula that was never calculated/);
    const errors = ['#DIV/0!', '#¡VALOR!', 'Fehler:502'];
    assert.deepEqual(await amountsOf(ods({ S: list(...errors.map((text) => cell(zero, text))) })), errors);
  });

  test('fill what they cover, whatever lies hidden there', async () => {
    const merged = cell('table:number-columns-spanned="2" table:number-rows-spanned="3"', 'EU');
    const under = [covered('<text:p>old</text:p>'), covered()];
    const rows = [
      ['from', 'to', 'amount'],
      [merged, covered(), 1],
      row([...under, 2], times(2)),
      [null, 'US', 3],
    ];
    assert.deepEqual((await rowsOf(ods({ S: rows }))).map(Object.values), [
      ['EU', 'EU', 1],
      ['EU', 'EU', 2],
      ['EU', 'EU', 2],
      [null, 'US', 3],
    ]);
  });
});

describe('the sheets of an ods file', () => {
  test('are chosen as those of an xlsx file', async () => {
    const bytes = ods({ Old: { rows: list(1), hidden: true }, Notes: [['Read me']], New: list(2, 3) });
    assert.deepEqual(await amountsOf(bytes), [2, 3]);
    assert.deepEqual(await amountsOf(bytes, { sheet: 'old', format: 'ods' }), [1]);
    await refused(bytes, { message: /no sheet "Nev".*New/ }, { sheet: 'Nev' });
    await refused(ods({ A: list(1), B: list(2) }), { message: /have like columns/ });
  });

  test('keep their own rows, however long the sheets before them are', async () => {
    const numbers = (first, count) => Array.from({ length: count }, (_, at) => first + at);
    const sheets = { A: numbers(0, 900), B: numbers(1000, 1), C: numbers(2000, 900) };
    const bytes = ods(
      Object.fromEntries(Object.entries(sheets).map(([name, amounts]) => [name, list(...amounts)])),
    );
    for (const [sheet, amounts] of Object.entries(sheets))
      assert.deepEqual(await amountsOf(bytes, { sheet }), amounts);
    for (const sheet of [undefined, ['C', 'A', 'B']]) {
      const expected = (sheet ?? Object.keys(sheets)).flatMap((name) => sheets[name]);
      assert.deepEqual(await amountsOf(bytes, { sheetColumn: 'from', sheet }), expected);
    }
  });

  test('have their titles skipped, and their grouped and hidden rows read, under any prefix', async () => {
    const rows = [
      `<table:shapes><draw:frame><table:table>${row(['x', 'y'])}</table:table></draw:frame></table:shapes>`,
      [cell('table:number-columns-spanned="2"', 'Prices'), covered()],
      row([blanks(2)], times(3)),
      `<table:table-header-rows>${row(header)}</table:table-header-rows>`,
      `<table:table-row-group>${row(['a', 1], 'table:visibility="collapse"')}</table:table-row-group>`,
    ];
    const content = odsContent({ S: rows });
    for (const bytes of [odsFile(content), odsFile(content.replace(/\b(?:table|office):/g, 'ns0:'))]) {
      assert.deepEqual(await rowsOf(bytes), [{ sku: 'a', amount: 1 }]);
      assert.deepEqual((await readingOf(bytes)).lines, [6]);
    }
  });

  test('may be grids, with merged headers and repeated dashes', async () => {
    const dashes = cell('table:number-columns-repeated="2"', '-');
    const rows = [
      [null, cell('table:number-columns-spanned="2"', 'Roller'), covered(), blanks(16_000)],
      ['drop', 60, 90],
      [100, float(20, 'table:number-columns-repeated="2"')],
      [150, dashes],
      [200, '-', 35],
    ];
    const options = { sheetColumn: 'fabric', grid: { down: ['drop'], across: ['kind', 'width'] } };
    const read = await rowsOf(ods({ Linen: rows }), options);
    assert.deepEqual(
      read.map(({ fabric, kind, drop, width, amount }) => `${fabric} ${kind} ${drop} ${width} ${amount}`),
      ['Linen Roller 100 60 20', 'Linen Roller 100 90 20', 'Linen Roller 200 90 35'],
    );
  });

  test('are refused, with the cause, where there are none to read', async () => {
    await refused(odsFile('<document-content><body><text/></body></document-content>'), {
      message: /no spreadsheet/,
    });
    const manifest = '<manifest><file-entry><manifest:encryption-data/></file-entry></manifest>';
    await refused(odsFile('\x01', { 'META-INF/manifest.xml': manifest }), { message: /has a password/ });
    await refused(odsFile(odsContent({ S: list(1) }).slice(0, -60)), { message: /broken XML/ });
    await refused(ods({ S: list(1) }).subarray(0, -30), { message: /cut short or damaged/ });
    await refused(ods({ S: [header, row(['a', 1], times(-1))] }), { message: /damaged/, line: 2 });
    await refused('a,b\n', { message: /not a workbook/ }, { format: 'ods' });
  });
});

describe('repeats in an ods file', () => {
  test('cost nothing where they are empty', async () => {
    const padding = row(
      [cell('office:value-type="string" table:number-columns-repeated="999999999999"', ' ')],
      times(1e6),
    );
    const rows = [
      [...header, blanks(16_382)],
      ['a', 1, blanks(1e14)],
      padding,
      ['b', 2],
      row([blanks(16_384)], times(1e14)),
    ];
    assert.deepEqual((await readingOf(ods({ S: rows }))).lines, [2, 1_000_003]);
  });

  test('are spelt out in batches where they are filled', async () => {
    const rows = [['a', 'b', 'c'], row(['x', float(5, 'table:number-columns-repeated="2"')], times(30_000))];
    const batches = await collect(readTable(ods({ S: rows })).batches());
    assert.ok(batches.every((batch) => batch.rows.length < 10_000));
    assert.deepEqual(
      batches.flatMap((batch) => batch.rows),
      Array(30_000).fill(['x', 5, 5]),
    );
  });

  test('stay within the limits', async () => {
    const wide = (count) => cell(`table:number-columns-repeated="${count}"`, 'x');
    for (const [written, message] of [
      [[wide(16_000)], /1024 columns/],
      [[blanks(16_000), 1], /1024 columns/],
      [row(['x'.repeat(1000), 1], times(1e9)), /250 times/],
      [row([blanks(1)], times(5e7)) + row(['a', 1]), /50000000 rows/],
      [[cell('', 'a<text:s text:c="70000"/>b')], /65536 characters/],
      [[cell('', '<text:s text:c="2000000000"/>')], /row is longer/],
    ])
      await refused(ods({ S: [header, ['a', 1], written] }), tooLarge(message));
  });
});
