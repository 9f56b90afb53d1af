import assert from 'node:assert/strict';
import { test } from 'node:test';
import { workFolder } from '../support/command.js';
import { asXlsx } from '../support/sheets.js';

const sheetOf = (amount) => [
  ['Kind', 'Drop', 60, 'res'],
  ['roller', 100, 1, 9],
  [null, 150, amount, 9],
  ['*', 'Tax', 'extra'],
];
const { run } = workFolder({
  'blinds.xlsx': asXlsx({ Linen: sheetOf(2), Silk: sheetOf(10 / 3), Wool: sheetOf(4) }),
  'grid.csv': 'Drop (cm),60,90\n100,1,2\n',
  'plans.json': '{ "basic": { "amount": 9 }, "pro": { "amount": 29 } }',
  'shop/a.csv': 'zone,amount\nA,1\nnot a row\n',
  'shop/b.csv': 'zone,amount\nB,2\n',
  'shop/zones.csv': 'country,zone\nDE,A\nFR,B\n',
  'shop/lookup.json': JSON.stringify({ lookups: [{ name: 'z', source: 'a.csv', conditions: ['zone'] }] }),
  'shop/rooms.json': JSON.stringify({ resources: { source: 'b.csv' } }),
  'shop/config.json': JSON.stringify({
    prices: {
      source: {
        concat: ['a.csv', { concat: [{ path: 'b.csv', decimal: '.' }] }, [{ zone: 'C', amount: 3 }]],
      },
    },
    lookups: [{ name: 'zones', source: 'zones.csv', conditions: ['country'] }],
  }),
});

/** Builds, and gives the rows of each table. */
function rowCounts(line, ...words) {
  const { status, stdout, stderr } = run(`build -o out.ratebook --json ${line}`, ...words);
  assert.equal(status, 0, stderr);
  return Object.values(JSON.parse(stdout).info.tables).map(({ rows }) => rows);
}

const found = (facts) => JSON.parse(run(`find out.ratebook --json ${facts}`).stdout).price;

test('each option for the shape of a sheet has a flag', () => {
  const grid = '--grid-down kind,drop --grid-across width --grid-value price --fill-down kind';
  const sheets = '--sheet-column fabric --sheet Linen --sheet Silk';
  assert.deepEqual(
    rowCounts(`blinds.xlsx ${grid} ${sheets} --last-row 3 --skip-columns res --round 2 --strict`),
    [4],
  );
  assert.equal(found('fabric=Silk kind=roller drop=150 width=60').price, '3.33');
  assert.deepEqual(rowCounts('plans.json --keyed plan'), [2]);
  assert.match(run('build grid.csv -o x --grid-down drop').stderr, /both --grid-down and --grid-across/);
});

test('an error gives the flags to paste', () => {
  const [, flags] = /\(or (--grid.*column)\)/.exec(run('build grid.csv -o x').stderr);
  assert.equal(flags, "--grid-down 'Drop (cm)' --grid-across column");
  assert.deepEqual(rowCounts('grid.csv --grid-across column --grid-down', 'Drop (cm)'), [2]);
});

test("a config joins files from its own folder, and a sheet's shape is that of the prices alone", () => {
  assert.deepEqual(rowCounts('-c shop/config.json --last-row 2'), [3, 2]);
});

test('--concat reads further files with the same flags', () => {
  assert.deepEqual(rowCounts('shop/a.csv --concat shop/b.csv --last-row 2'), [2]);
});

test('a flag for the prices is neither offered nor taken for another table', () => {
  assert.match(run('build shop/b.csv -c shop/lookup.json -o x').stderr, /"lastRow": 2\.$/m);
  assert.match(run('build -c shop/rooms.json -o x --last-row 2').stderr, /is for a file of prices/);
});
