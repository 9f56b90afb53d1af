// Draws rows, lays them out as a person would, and expects to read the same rows back.
import assert from 'node:assert/strict';
import { readTable } from 'ratebook/build';
import { refusal } from '../../support/building.js';
import { parquet } from '../../support/parquet.js';
import { given, seededTest, times } from '../../support/random.js';
import { readingOf, rowsOf } from '../../support/rows.js';
import { asCsv, covered, pastedOptions, workbookWriters } from '../../support/sheets.js';

const leafNames = [
  ['1 DAY', '2-3 DAYS', '4-13 DAYS', '14+ DAYS'],
  [60, 90, 120, 150],
  ['Zone 1', 'Zone 2', 'Zone 3', 'Zone 4'],
];

/** The headings of each column, from the top row down. */
function drawHeadings(height, leaves) {
  if (height === 1) return leaves.map((leaf) => [leaf]);
  const groups = times(2, (group) => `${height === 2 ? 'Season' : 'Region'} ${'AB'[group]}`);
  return groups.flatMap((group) => drawHeadings(height - 1, leaves).map((below) => [group, ...below]));
}

function drawShape(random) {
  const [depth, height] = [random.int(1, 2), random.int(1, 3)];
  const grid = { down: ['kind', 'size'].slice(-depth), across: ['region', 'season', 'band'].slice(-height) };
  const fillDown = depth === 2 && random.chance(0.5) ? ['kind'] : undefined;
  return { grid, fillDown };
}

/** A sheet, and the rows that it means, each with its line. */
function drawSheet(random, { grid, fillDown }, length = random.int(3, 9)) {
  const [depth, height] = [grid.down.length, grid.across.length];
  const leaves = random.pick(leafNames).slice(0, random.int(2, height === 3 ? 2 : 4));
  const headings = drawHeadings(height, leaves);
  const hasSpacers = height > 1 && random.chance(0.4);
  const margin = random.chance(0.3) ? [null] : [];
  const lay = (labels, cells) => [
    ...margin,
    ...labels,
    ...cells.flatMap((cell, at) => (hasSpacers && at === headings.length / 2 ? [null, cell] : [cell])),
  ];
  const rest = random.pick([() => covered, () => null, (name) => name]);
  const hasCorner = random.chance(0.7);
  const header = times(height, (level) => {
    const continues = (at) =>
      at > 0 && headings[at].slice(0, level + 1).join() === headings[at - 1].slice(0, level + 1).join();
    const corner = grid.down.map((name) => (hasCorner && level === height - 1 ? `The ${name}` : null));
    return lay(
      corner,
      headings.map((names, at) => (continues(at) ? rest(names[level]) : names[level])),
    );
  });
  const note = (text) => [...margin, text, ...times(random.pick([0, headings.length]), () => covered)];
  const rows = times(random.int(0, 2), (at) => [
    note(`Rates, part ${at}`),
    ...times(random.int(0, 1), () => []),
  ]).flat();
  const headerRow = rows.length + 1;
  rows.push(...header);
  const meant = [];
  for (let index = 0; index < length; index++) {
    if (index > 1 && random.chance(0.1)) rows.push([]);
    if (index > 1 && random.chance(0.15)) rows.push(...header.slice(random.pick([0, height - 1])));
    if (index > 1 && !fillDown && random.chance(0.1)) rows.push(note('More sizes'));
    const labels = [`Kind ${'xyz'[Math.floor(index / 3) % 3]}`, 1000 + index].slice(-depth);
    const amount = () => random.int(200, 900) + 0.25;
    const cells = headings.map(() =>
      index === 0 || random.chance(0.7) ? amount() : random.pick(['-', '–', null, 'POA']),
    );
    rows.push(lay(fillDown && index % 3 > 0 ? [null, labels[1]] : labels, cells));
    for (const [at, cell] of cells.entries())
      if (typeof cell === 'number' || cell === 'POA')
        meant.push({ cells: [...labels, ...headings[at], cell], line: rows.length });
  }
  rows.push(...times(random.int(0, 2), () => note('* Prices exclude tax')));
  return { rows, meant, headerRow };
}

const asText = (rows) => rows.map((cells) => cells.join(' | '));
const filesOf = (rows) => [
  asCsv(rows),
  ...Object.values(workbookWriters).map((write) => write({ Rates: rows })),
];
const shown = (rows) => asCsv(rows).toString();

seededTest('a grid gives its cells, on their lines, in CSV, xlsx and ods', 60, async (random, seed) => {
  const shape = drawShape(random);
  // The long ones are read in several stretches.
  const { rows, meant, headerRow } = drawSheet(random, shape, seed % 60 === 0 ? 1500 : undefined);
  const options = { ...shape, ...(random.chance(0.3) && { headerRow }) };
  for (const file of filesOf(rows)) {
    const [read, { lines, warnings }] = [await rowsOf(file, options), await readingOf(file, options)];
    given([options, shown(rows.slice(0, 30))], () => {
      assert.deepEqual(asText(read.map(Object.values)), asText(meant.map(({ cells }) => cells)));
      assert.deepEqual(
        lines,
        meant.map(({ line }) => line),
      );
      assert.deepEqual(
        warnings.filter((warning) => !warning.includes('skipped the rows above')),
        [],
      );
    });
  }
});

seededTest('a workbook gives the grid of each sheet, and nothing of its notes', 30, async (random) => {
  const shape = drawShape(random);
  const sheets = times(random.int(1, 3), (at) => [`Fabric ${at}`, drawSheet(random, shape)]);
  const notes = random.pick([
    [['Read me'], ['Prices exclude tax']],
    [
      ['Updated', '2027-01-04'],
      ['Contact', 'Sales'],
    ],
  ]);
  const entries = sheets
    .map(([name, { rows }]) => [name, rows])
    .toSpliced(random.int(0, 3), 0, ['Notes', notes]);
  const meant = sheets.flatMap(([name, sheet]) => sheet.meant.map(({ cells }) => [name, ...cells]));
  for (const write of Object.values(workbookWriters)) {
    const read = await rowsOf(write(Object.fromEntries(entries)), { ...shape, sheetColumn: 'fabric' });
    assert.deepEqual(asText(read.map(Object.values)), asText(meant));
  }
});

seededTest('the error for a grid gives options that read it', 60, async (random) => {
  const { rows, meant } = drawSheet(random, { grid: drawShape(random).grid });
  const file = random.pick(filesOf(rows));
  const { message } = await refusal({ prices: { source: readTable(file) }, onWarning() {} });
  const read = await rowsOf(
    file,
    given(shown(rows), () => pastedOptions(message)),
  );
  given([message, shown(rows)], () =>
    assert.deepEqual(asText(read.map(Object.values)), asText(meant.map(({ cells }) => cells))),
  );
});

seededTest(
  'lastRow, skipColumns, fillDown and round agree with plain loops in every format',
  40,
  async (random) => {
    const names = ['a', 'b', 'c', 'amount'];
    const units = times(random.int(2, 12), () => random.int(-5_000_000, 5_000_000));
    const table = units.map((unit, at) => [
      `r${at}`,
      ...times(2, () => random.pick(['x', 'y', null])),
      unit / 1e5,
    ]);
    const [kept, round] = [random.int(1, table.length), random.int(0, 6)];
    const options = {
      skipColumns: random.some(['a', 'c'], 0, 2),
      fillDown: random.some(['B'], 0, 1),
      round,
      decimal: '.',
    };
    const step = 10 ** Math.max(5 - round, 0);
    let above = null;
    const meant = table.slice(0, kept).map(([a, b, c], at) => {
      above = b ?? (options.fillDown.length > 0 ? above : null);
      const amount = (Math.sign(units[at]) * Math.floor(Math.abs(units[at]) / step + 0.5) * step) / 1e5 + 0;
      return Object.fromEntries(
        Object.entries({ a, b: above, c, amount }).filter(([name]) => !options.skipColumns.includes(name)),
      );
    });
    const objects = table.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
    const columns = Object.fromEntries(
      names.map((name, at) => [
        name,
        { data: table.map((row) => row[at]), type: at < 3 ? 'STRING' : 'DOUBLE' },
      ]),
    );
    const withHeader = [...filesOf([names, ...table]), JSON.stringify([names, ...table])];
    const without = [
      JSON.stringify(objects),
      objects.map((row) => JSON.stringify(row)).join('\n'),
      parquet(columns),
    ];
    for (const file of [...withHeader, ...without]) {
      const read = await rowsOf(file, { ...options, lastRow: withHeader.includes(file) ? kept + 1 : kept });
      assert.deepEqual(
        read.map((row) => ({ ...row, amount: Number(row.amount) + 0 })),
        meant,
      );
    }
  },
);
