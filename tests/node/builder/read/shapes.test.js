import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { readTable } from 'ratebook/build';
import { built, csv, places, refusal } from '../../support/building.js';
import { parquet } from '../../support/parquet.js';
import { collect, readingOf, refused, rowsOf } from '../../support/rows.js';
import { asXlsx, covered, pastedOptions, workbookWriters } from '../../support/sheets.js';
import { workbook } from '../../support/workbook.js';

const grid = { down: ['drop'], across: ['width'] };
const text = (...lines) => `${lines.join('\n')}\n`;
const cellsOf = async (content, options) =>
  (await rowsOf(content, options)).map((row) => Object.values(row).join(' '));
const warningsOf = async (content, options) => (await readingOf(content, options)).warnings.join('\n');
const failure = (source, more) => refusal({ prices: { source, ...more }, onWarning() {} });

describe('grids', () => {
  test('another grid below or beside the first has its own headings and labels', async () => {
    const below = text('Drop,60,90', '100,1,2', 'Drop,120,150', '100,3,4');
    const beside = text('Drop,60,90,,Drop,120', '100,1,2,,110,3');
    assert.deepEqual(await cellsOf(below, { grid }), ['100 60 1', '100 90 2', '100 120 3', '100 150 4']);
    assert.deepEqual(await cellsOf(beside, { grid }), ['100 60 1', '100 90 2', '110 120 3']);
  });

  test('a grid to the right may repeat only its first label', async () => {
    const options = { grid: { down: ['car', 'size'], across: ['days'] } };
    assert.deepEqual(await cellsOf(text('Car,Size,7,Car,14,21', 'Van,L,1,Bus,2,3'), options), [
      'Van L 7 1',
      'Bus L 14 2',
      'Bus L 21 3',
    ]);
  });

  test('the header is found below a list of fees and a caption', async () => {
    const rows = (count, make) => Array.from({ length: count }, (_, at) => make(at));
    const file = text(
      ...rows(12, (at) => `Box ${at},9.85`),
      'Weight,Zones',
      ',1,2,3',
      ...rows(30, (at) => `${at},5,6,7`),
    );
    const cells = await cellsOf(file, { grid });
    assert.deepEqual([cells.length, cells[0]], [90, '0 1 5']);
  });

  test('a cell that is merged across two columns of one heading is one row', async () => {
    const rows = [
      ['Drop', 'narrow', covered, 'wide'],
      [100, 1, covered, 2],
      [150, null, 3, 4],
    ];
    assert.deepEqual(await cellsOf(asXlsx({ rows }), { grid }), [
      '100 narrow 1',
      '100 wide 2',
      '150 narrow 3',
      '150 wide 4',
    ]);
    assert.equal(await warningsOf(asXlsx({ rows }), { grid }), '');
    assert.match(
      await warningsOf(asXlsx({ rows: [...rows, [200, 5, 6]] }), { grid }),
      /line 4, column "narrow": two columns/,
    );
  });

  test('a header that comes again may name other groups', async () => {
    const months = text(
      ',Jan,,Feb,',
      'Car,1 day,2+ days,1 day,2+ days',
      'Van,1,-,-,2',
      ',Mar,,Apr,',
      'Car,1 day,2+ days,1 day,2+ days',
      'Van,3,-,-,4',
    );
    assert.deepEqual(await cellsOf(months, { grid: { down: ['car'], across: ['month', 'days'] } }), [
      'Van Jan 1 day 1',
      'Van Feb 2+ days 2',
      'Van Mar 1 day 3',
      'Van Apr 2+ days 4',
    ]);
  });

  test('amounts that equal the headings are amounts, with a warning', async () => {
    const file = text('From,1,2,3', 'A,1,2,3');
    assert.deepEqual(await cellsOf(file, { grid }), ['A 1 1', 'A 2 2', 'A 3 3']);
    assert.match(await warningsOf(file, { grid }), /line 2: this row is read as amounts/);
  });

  test('the cells may be words, under a name of their own', async () => {
    const rows = await rowsOf(text('from,A,B', 'A,A,A', 'B,C,-'), {
      grid: { down: ['from'], across: ['to'], value: 'zone' },
    });
    assert.deepEqual(rows, [
      { from: 'A', to: 'A', zone: 'A' },
      { from: 'A', to: 'B', zone: 'A' },
      { from: 'B', to: 'A', zone: 'C' },
    ]);
  });

  test('a blank heading does not reach into the next larger group', async () => {
    const file = text(',North,,South', ',Low,,', 'Drop,60,90,60', '100,1,2,3');
    const options = { grid: { down: ['drop'], across: ['region', 'season', 'width'] } };
    assert.deepEqual(
      (await rowsOf(file, options)).map(({ season }) => season),
      ['Low', 'Low', null],
    );
    assert.match(
      await warningsOf(file, options),
      /column "South \/ 60": this column has no heading for "season"/,
    );
  });

  test('skipColumns takes a heading, a group, a leading column, a position or one of the names', async () => {
    const file = text(',,Net,,Gross,,', 'No,Drop,60,90,60,90,', '1,100,1,2,3,4,x');
    const [across, skipped] = [
      ['kind', 'width'],
      ['Gross', 'column_7'],
    ];
    const read = (down, more) =>
      cellsOf(file, { grid: { down, across }, skipColumns: [...skipped, ...more] });
    assert.deepEqual(await read(['drop'], ['no', '90']), ['100 Net 60 1']);
    assert.deepEqual(await read(['no', 'drop'], ['no', 'kind']), ['100 60 1', '100 90 2']);
  });

  test('fillDown takes a label from the heading of a section, or a row with no amounts', async () => {
    const rows = [
      ['Class', 'Car', 'Day', 'Week'],
      ['Small', covered, covered, covered],
      [null, 'Mini', 1, 2],
      ['Large', 'Bus', '-', '-'],
      [null, 'Van', 3],
    ];
    const options = { grid: { down: ['class', 'car'], across: ['term'] }, fillDown: ['class'] };
    assert.deepEqual(await cellsOf(asXlsx({ Cars: rows }), options), [
      'Small Mini Day 1',
      'Small Mini Week 2',
      'Large Van Day 3',
    ]);
  });

  test('a blank label gets a warning, and the open end of a range none', async () => {
    const options = { grid: { down: ['from', 'to'], across: ['zone'] } };
    assert.equal(await warningsOf(text('from,to,A,B', ',5,1,2', '5,,3,4'), options), '');
    const dated = { grid: { down: ['from', 'to', 'size'], across: ['zone'] } };
    assert.equal(await warningsOf(text('from,to,size,A', '1,5,S,1', '6,,S,2', '6,,L,3'), dated), '');
    assert.deepEqual(pastedOptions(await warningsOf(text('from,to,A,B', 'x,5,1,2', ',6,3,4'), options)), {
      fillDown: ['from'],
    });
  });

  test('a header with more rows than names gets a warning', async () => {
    assert.match(
      await warningsOf(text(',Low,,High,', 'Drop,60,90,60,90', '100,1,2,3,4'), { grid, headerRow: 2 }),
      /column "60": two columns have this heading/,
    );
    assert.match(
      await warningsOf(text(',Low,High', ',60,90', '100,1,2'), { grid }),
      /line 2.*if the header has more rows/,
    );
  });

  test('rows that are shifted, short, broken or sums are faults', async () => {
    const file = text(
      'Drop,60,90',
      '100,1,250.00,2',
      '110,1',
      '120,1,2',
      '130,"1"x",2',
      'Total,3,4',
      '140,1,250.00,',
    );
    const { faults, lines } = await readingOf(file, { grid });
    assert.deepEqual(faults.map(({ line, column }) => `${line}:${column}`).sort(), [
      '2:column_4',
      '3:90',
      '5:60',
      '6:undefined',
      '7:90',
    ]);
    assert.deepEqual(lines, [4, 4]);
    assert.deepEqual(
      await cellsOf(text('Drop,60,90', '110,1', 'Total,1,0'), { grid, shortRows: true, totalRow: 'skip' }),
      ['110 60 1'],
    );
  });

  test('a fault is where the user sees it, once for each cell', async () => {
    const rows = [
      ['Rates'],
      [null, 'Low', covered],
      ['Drop (cm)', 60, 'wide'],
      [100, 1, 'POA'],
      ['tall', 3, 4],
    ];
    const options = { name: 'b.xlsx', grid: { down: ['drop'], across: ['season', 'width'] } };
    const error = await failure(readTable(asXlsx({ Linen: rows }), options), {
      fields: { drop: 'integer', width: 'integer' },
    });
    assert.deepEqual(places(error), ['3:Low / wide', '4:Low / wide', '5:Drop (cm)']);
    assert.match(
      error.message,
      /^b\.xlsx, sheet "Linen", line 3, column "Low \/ wide": "wide" is not a number/,
    );
    assert.equal(error.sheet, 'Linen');
  });

  test('% cells are percentages in a grid of adjustments', async () => {
    const percent = (value) => ({ value, format: '0.0%' });
    const file = workbook({
      Discounts: [
        ['Group', 'blind', 'pole'],
        ['trade', percent(0.1234567890123456), 5],
      ],
    });
    const source = readTable(file, { grid: { down: ['group'], across: ['item'] }, round: 1 });
    const { book } = await built({
      prices: { source: [{ amount: 200 }] },
      adjustments: [{ name: 'trade', kind: 'discount', source }],
    });
    const total = (item) => book.total({ lines: [{ facts: { group: 'trade', item } }] }).total;
    assert.deepEqual([total('blind'), total('pole')], ['175.40', '195.00']);
  });

  test('JSON and Parquet may hold a grid', async () => {
    const files = [
      ['[{"drop":100,"60":1,"90":"-"},{"drop":150,"90":2}]'],
      ['[["drop",60,90],[100,1,null],[150,null,2]]'],
      ['{"100":{"60":1},"150":{"90":2}}', { keyed: 'drop' }],
      [parquet({ drop: [100, 150], 60: [1, null], 90: [null, 2] })],
    ];
    for (const [file, options] of files)
      assert.deepEqual(await cellsOf(file, { grid, ...options }), ['100 60 1', '150 90 2']);
    await refused('[{"size":1,"60":2}]', { message: /goes down "drop", which is not a column/ }, { grid });
  });

  test('a grid keeps the limit on columns, and needs amounts', async () => {
    await refused(
      text(`${Array.from({ length: 1025 }, (_, at) => at)}`, '1'),
      { code: 'LIMIT_EXCEEDED' },
      { grid },
    );
    await refused(text('drop', '100'), { message: /no column of amounts/ }, { grid });
    await refused(text('a,b'), { message: /ends before/ }, { grid: { down: ['a'], across: ['b', 'c'] } });
  });
});

for (const [format, write] of Object.entries(workbookWriters)) {
  describe(`the sheets of an ${format} file`, () => {
    const sheets = {
      Contacts: [
        ['Name', 'Phone'],
        ['Ann', 5550100],
      ],
      Linen: [
        ['size', 'colour', 'price'],
        ['S', 'red', 1],
        ['L', null, 2],
      ],
      Help: [['Prices exclude tax']],
      Silk: [
        ['Price', 'Colour', 'Size', 'note'],
        [3, null, 'S', 'new'],
      ],
    };
    const options = { sheetColumn: 'fabric', name: 'f' };

    test('are joined by their names, and each is filled down on its own', async () => {
      assert.deepEqual(
        await cellsOf(write(sheets), { ...options, fillDown: ['colour'], skipColumns: ['note'] }),
        ['Linen S red 1', 'Linen L red 2', 'Silk S  3'],
      );
    });

    test('leave out a table that is unlike them with a warning, which a list settles', async () => {
      assert.match(await warningsOf(write(sheets), options), /^f: left out "Contacts", /);
      assert.deepEqual(await readingOf(write(sheets), { ...options, sheet: ['silk', 2] }), {
        lines: [2, 2, 3],
        warnings: [],
        faults: [],
      });
    });

    test('are named in faults, in order', async () => {
      const file = write({
        A: [
          ['id', 'price'],
          ['a', 1],
          ['b', 'x'],
        ],
        B: [
          ['id', 'price'],
          ['c', 'y'],
          ['a', 2],
        ],
      });
      const { faults, message } = await failure(readTable(file, options));
      assert.deepEqual(
        faults.map(({ sheet, line }) => `${sheet}${line}`),
        ['A3', 'B2', 'B3'],
      );
      assert.match(message, /first used on line 2 of f, sheet "A"/);
      await refused(file, { message: /has this column already/ }, { sheetColumn: 'ID' });
    });

    test('give the option that reads them all', async () => {
      assert.deepEqual(
        pastedOptions((await failure(readTable(write({ A: sheets.Linen, B: sheets.Silk })))).message),
        { sheetColumn: 'sheet' },
      );
    });

    test('give lastRow for a footnote, merged or not', async () => {
      for (const note of [['* Tax is extra'], ['* Tax is extra', covered, covered]]) {
        const { message } = await failure(readTable(write({ A: [...sheets.Linen, [], note] })));
        assert.deepEqual(pastedOptions(message), { lastRow: 3 });
      }
    });
  });
}

describe('plain tables', () => {
  test('reading stops at lastRow', async () => {
    let pieces = 0;
    async function* endless() {
      for (yield 'a,b\n'; ; pieces++) yield '1,2\n'.repeat(20_000);
    }
    assert.equal((await collect(readTable(endless(), { lastRow: 3 }))).length, 2);
    assert.ok(pieces < 10);
  });

  test('nothing below lastRow is a fault or gets a warning', async () => {
    const sheet = workbook({
      S: [
        ['a', 'b'],
        [1, 2],
        [{ type: 'e', xml: '<v>#N/A</v>' }, 1, 2],
      ],
    });
    for (const file of [text('a,b', '1,2', '"open', '1,2,3'), sheet])
      assert.deepEqual(await readingOf(file, { lastRow: 2 }), { lines: [2], warnings: [], faults: [] });
  });

  test('skipped columns may share a name, or have none', async () => {
    const [file, options] = [text('a,Note,,note,Note', '1,x,y,z,w'), { skipColumns: ['NOTE', 'column_3'] }];
    assert.deepEqual([await rowsOf(file, options), await warningsOf(file, options)], [[{ a: '1' }], '']);
  });

  test('a name that no column has is an error', async () => {
    await refused(
      text('Title,b', 'x,1'),
      { message: /fillDown names "Titel".*Did you mean "Title"/ },
      { fillDown: ['Titel'] },
    );
    await refused('[{"a":1}]', { message: /skipColumns names "b"/ }, { skipColumns: ['b'] });
  });

  test('options that cannot be used are refused', async () => {
    const wrong = [
      { grid: { down: ['a'] } },
      { grid: { ...grid, acros: [] } },
      { grid: { down: ['Amount'], across: ['b'] } },
      { grid, columns: ['a'] },
      { grid, sheetColumn: 'drop' },
      { sheet: ['a'] },
      { round: 13 },
      { round: 1.5 },
      { lastRow: 0 },
      { lastRow: 2, headerRow: 3 },
      { fillDown: 'a' },
      { keyed: '' },
    ];
    for (const options of wrong)
      assert.throws(() => readTable('a.csv', options), { code: 'INVALID_INPUT' }, JSON.stringify(options));
    for (const option of ['keyed', 'sheetColumn'])
      await refused(text('a,b', '1,2'), { message: /this is a text file/ }, { [option]: 'c' });
  });
});

describe('round', () => {
  const roundedCells = (cells, options) =>
    cellsOf(text('n', ...cells), { delimiter: '\t', headerRow: 1, ...options });

  test('rounds the digits of text exactly, and keeps what is around them', async () => {
    const cases = {
      1.005: '1.01',
      '-2.675': '-2.68',
      '-0.004': '0.00',
      9.999: '10.00',
      '1.5e-2': '0.02',
      '1e-300': '0.00',
      '$1,250.126': '$1250.13',
      '(3.14159)': '(3.14)',
      '12.3456%': '12.35%',
      '.125': '0.13',
      1.5: '1.5',
      '007.125': '007.125',
      '1.2.345': '1.2.345',
      '1.2.2027': '1.2.2027',
      'v1.234': 'v1.234',
      '10.0.100.125': '10.0.100.125',
    };
    assert.deepEqual(await roundedCells(Object.keys(cases), { round: 2 }), Object.values(cases));
    assert.deepEqual(await roundedCells(['1,255', '2,5 €', '1.250'], { round: 0 }), ['1', '3 €', '1250']);
  });

  test('leaves no three decimals that could be thousands', async () => {
    const { book } = await built({ prices: { source: csv(['id;amount', 'a;1,23456'], { round: 3 }) } });
    assert.equal(book.prices.get('a').amount, '1.235');
  });

  test('asks for the decimal mark where the result depends on it', async () => {
    await refused(text('a;b', 'x;1.255'), { column: 'b', message: /set decimal/ }, { round: 2 });
    await refused(
      text('a\tb', ...Array(20_000).fill('x\t1.255'), 'x\t2,5'),
      { message: /set decimal/ },
      { round: 2 },
    );
    assert.deepEqual(await cellsOf(text('a;b', 'x;1.255'), { round: 2, decimal: '.' }), ['x 1.26']);
  });

  test('rounds numbers that are too long for a double', async () => {
    assert.deepEqual(await cellsOf('[{"a":12345678901234.564999999}]', { round: 2 }), ['12345678901234.56']);
  });
});

describe('JSON', () => {
  test('keyed reads an object of objects, with the line of each', async () => {
    const file = text(
      '{',
      '"A": {"amount": 1, "tags": [{"x": 1}]},',
      '"__proto__": {"sku": "__proto__", "amount": 2},',
      '"C": {"SKU": "D"}, "E": 5',
      '}',
    );
    const { lines, faults } = await readingOf(file, { keyed: 'sku' });
    assert.deepEqual(
      [lines, faults.map(({ line }) => line)],
      [
        [2, 3],
        [4, 4],
      ],
    );
    assert.deepEqual(await cellsOf('{"7":{"amount":1},"5":{"amount":2}}', { keyed: 'sku' }), ['7 1', '5 2']);
    await refused('[{"a":1}]', { message: /have no keys/ }, { keyed: 'sku' });
  });

  test('sheetColumn reads each array', async () => {
    const file = '{"linen":[{"w":1},{"w":2}],"names":["x"],"silk":[["W"],["wide"]]}';
    assert.deepEqual(await cellsOf(file, { sheetColumn: 'fabric' }), ['linen 1', 'linen 2', 'silk wide']);
    assert.deepEqual(await cellsOf(file, { sheetColumn: 'fabric', lastRow: 1, sheet: ['linen'] }), [
      'linen 1',
    ]);
  });
});

describe('the option that an error gives mends it', () => {
  const rows = { A: { amount: 1 }, B: { amount: 2 } };
  const cases = {
    'a grid': [
      /be a grid/,
      text('Drop \\ Width,60,90,res', '100,1,2,9'),
      { grid: { down: ['Drop'], across: ['Width'] }, skipColumns: ['res'] },
    ],
    'a grid with no corner': [
      /be a grid/,
      text(',60,90', 'a,1,2'),
      { grid: { down: ['row'], across: ['column'] } },
    ],
    'a grid of words': [
      /If it is a grid/,
      text('room,low,high', 'a,1,2'),
      { grid: { down: ['room'], across: ['column'] } },
    ],
    'two header rows': [
      /two header rows/,
      text('sku,price', ',net', 'a,1'),
      { headerRow: 2, columns: ['sku', 'price net'] },
      { amount: 'price' },
      { amount: 'price net' },
    ],
    footnotes: [/footnotes/, text('sku,price', 'a,1', '', 'Prices exclude tax', '1,2,3'), { lastRow: 2 }],
    'long decimals': [/decimals/, text('sku,price', 'a,0.33333333333333'), { round: 6 }],
    'decimals that crowd out digits': [
      /decimals/,
      text('sku,price', 'a,0.333333333333', 'b,123456789'),
      { round: 6 },
    ],
    'an object of objects': [/object of objects/, JSON.stringify(rows, null, 1), { keyed: 'key' }],
    'one on a line': [/object of objects/, JSON.stringify(rows), { keyed: 'key' }],
    'one further in': [
      /object of objects/,
      JSON.stringify({ v: 1, plans: rows }, null, 1),
      { keyed: 'key', sheet: 'plans' },
    ],
    'two arrays': [/hold rows/, JSON.stringify({ a: [rows.A], b: [rows.B] }), { sheetColumn: 'sheet' }],
  };
  for (const [name, [shape, file, options, before, after]] of Object.entries(cases)) {
    test(name, async () => {
      const { message } = await failure(readTable(Buffer.from(file)), before);
      assert.match(message, shape);
      assert.deepEqual(pastedOptions(message), options);
      await built({ prices: { source: readTable(Buffer.from(file), options), ...after } });
    });
  }

  test('blanks that mean "as above"', async () => {
    const lines = ['item,size,price', 'pot,S,1', ',L,2', 'lamp,S,3', ',L,4'];
    const { message } = await refusal({ prices: { source: csv(lines) }, strict: true });
    await built({ prices: { source: csv(lines, pastedOptions(message)) }, strict: true });
  });

  test('a heading between rows, or a file that is cut short, is no footnote', async () => {
    for (const lines of [
      ['a,b,price', 'x,y,1', 'More items', 'z,y,2'],
      ['a,b,price', 'x,y,1', 'z,y'],
    ])
      assert.doesNotMatch((await failure(csv(lines))).message, /lastRow/);
  });
});

describe('concat', () => {
  const first = () => csv(['id,Size,price', 'a,S,1'], { name: 'a.csv' });

  test('joins files, objects and other joins by the names of their columns', async () => {
    const second = csv(['Drop,L', 'b,2'], { grid: { down: ['ID'], across: ['size'], value: 'Price' } });
    const source = { concat: [first(), { concat: [second, [{ price: 3, id: 'c' }]] }] };
    const { book, warnings } = await built({ prices: { source }, resources: { source } });
    assert.deepEqual(
      ['a', 'b', 'c'].map((id) => book.resources.get(id)),
      [
        { id: 'a', Size: 'S', price: 1 },
        { id: 'b', Size: 'L', price: 2 },
        { id: 'c', Size: null, price: 3 },
      ],
    );
    assert.deepEqual(warnings, []);
  });

  test('a fault names its own source', async () => {
    const sheet = readTable(
      asXlsx({
        Rates: [
          ['id', 'price'],
          ['b', 1],
          ['c', 'x'],
        ],
      }),
      { name: 'b.xlsx' },
    );
    const { message } = await failure({ concat: [first(), sheet, [{ id: 'a', price: 1 }, 7]] });
    assert.deepEqual(
      message.split('\n').map((line) => line.split(':')[0]),
      [
        'b.xlsx, sheet "Rates", line 3, column "price"',
        'prices, concat[2], row 1, column "id"',
        'prices, concat[2], row 2',
      ],
    );
    assert.match(message, /first used on line 2 of a\.csv/);
  });

  test('a column that may have been renamed gets a warning', async () => {
    const { warnings } = await built({
      prices: { source: { concat: [first(), [{ id: 'b', sizes: 'L', price: 2 }]] } },
    });
    assert.match(warnings[0].message, /^prices, concat\[1\]: .*"sizes".*"Size"/);
  });

  test('the files share one decimal mark', async () => {
    const marked = (decimal) => csv(['price', '1.250'], { decimal, name: `${decimal}.csv` });
    assert.match((await failure({ concat: [marked('.'), marked(',')] })).message, /Save them alike/);
    const { warnings } = await built({ prices: { source: { concat: [marked(','), marked(undefined)] } } });
    assert.deepEqual(
      warnings.map(({ file }) => file),
      ['undefined.csv'],
    );
  });

  test('needs a list of other sources, and nothing beside it', async () => {
    const circle = { concat: [] };
    circle.concat.push(circle);
    for (const source of [
      { concat: [] },
      { concat: 'a.csv' },
      circle,
      { concat: [first()], round: 2 },
      { concat: [5] },
    ])
      assert.match((await failure(source)).message, /concat/);
  });
});
