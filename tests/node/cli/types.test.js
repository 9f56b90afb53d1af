import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'ratebook/build';
import ts from 'typescript';
import { packageRoot, workFolder } from '../support/command.js';

const hostile = 'x": 1 }; export const injected = 1; /* \u2028\n*/ `\\';
const row = {
  id: 'p',
  country: 'DE|AT',
  term: 12,
  start: '2027-01-01',
  or: true,
  [hostile]: 'x',
  amount: '9.50',
};
const conditions = [{ name: 'country', rules: true }, 'term', { name: 'date', from: 'start' }];

const { run, path, write } = workFolder({
  'package.json': '{ "type": "module" }',
  shop: await build({
    prices: { source: [row], conditions },
    resources: { source: [{ id: 'r', beds: 2 }] },
    calendar: { from: '2027-01-01', to: '2028-01-01', reservations: { fields: { guest: 'string' } } },
  }),
  till: await build({
    prices: { source: [{ size: 'M', amount: 1 }] },
    lookups: [{ name: 'zones', source: [{ country: 'GB', zone: 1 }], gives: ['zone'] }],
    adjustments: [
      { name: 'small order', kind: 'charge', source: [{ zone: 1, amount: 5 }], times: { fact: 'parcels' } },
    ],
  }),
  bare: await build({ prices: { source: [{ amount: 1 }] } }),
});
mkdirSync(path('node_modules'));
symlinkSync(packageRoot, path('node_modules/ratebook'));

const good = [
  "const found = book.prices.find({ country: ['DE', 'AT'], term: 12, date: new Date() });",
  "if (found.status === 'found') found.price.amount satisfies string;",
  "book.prices.list({ where: { term: { gte: '12' }, '.or': true, or: [{ amount: { lt: 10 } }] } })[0]?.term satisfies number | null | undefined;",
  `book.prices.get('p')?.[${JSON.stringify(hostile).replace('\u2028', '\\u2028')}]?.length;`,
  "book.prices.upsert([{ id: 'q', country: { in: ['FR'] }, amount: '1' }]);",
  "book.resources.search({ where: { beds: 2 }, orderBy: [{ field: 'beds' }], free: { from: '2027-01-01', to: '2027-01-02' } });",
  "book.calendar.reserve({ resource: 'r', from: '2027-01-01', to: '2027-01-02', guest: 'Ada' }).seats satisfies number;",
  "import { openShelf } from 'ratebook/shelf'; const part = await (await openShelf<Shop>('shop')).open({ only: ['DE'] }); part.prices.options({ term: 12 }).term[0]!.count satisfies number | null;",
  "(await open<Bare>('bare')).prices.find();",
  "interface Row { id: string; resource: string; from: string; to: string } declare const row: Row; const untyped = await open('shop');",
  'untyped.prices.upsert([row]); untyped.prices.find(row); untyped.resources.count({ where: row }); untyped.calendar.reserve(row);',
  "import type { Till } from './till.js'; const till = await open<Till>('till');",
  "till.total({ facts: { country: 'GB', parcels: 2 }, lines: [{ facts: { size: 'M' }, quantity: 2 }] }).lines[0]?.price.size satisfies string | null | undefined;",
  "till.tables.zones.get('1')?.zone satisfies number | null | undefined; till.tables['small order'].upsert([{ id: 2, amount: '5%' }]);",
];
const bad = [
  'book.prices.find({ trem: 12 });',
  'part.prices.find({ trem: 12 });',
  'part.prices.options({}).term[0]!.count satisfies number;',
  "book.prices.find({ term: 'twelve' });",
  'book.prices.find({ country: 49 });',
  'book.prices.search({ where: { amout: 1 } });',
  'book.resources.count({ where: { beds: { gte: true } } });',
  "book.resources.list({ orderBy: [{ field: 'bed' }] });",
  "book.prices.list({ select: ['id'] })[0]?.amount;",
  "book.prices.get('p')?.country?.toUpperCase();",
  "book.calendar.reserve({ resource: 'r', from: '2027-01-01', to: '2027-01-02', gest: 'Ada' });",
  "till.total({ facts: { contry: 'GB' }, lines: [] });",
  'till.total({ lines: [{ facts: { parcels: true } }] });',
  'till.tables.zone.count();',
  "till.tables.zones.find({ size: 'M' });",
  "till.prices.find({ country: 'GB' });",
];

test('with the written types, good use compiles and each mistake does not', () => {
  assert.equal(run('types shop -o shop.ts').status, 0);
  write('bare.ts', run('types bare --name Bare').stdout);
  write('till.ts', run('types till --name Till').stdout);
  const opening =
    "import { open } from 'ratebook'; import type { Shop } from './shop.js'; import type { Bare } from './bare.js';";
  const lines = [opening, "const book = await open<Shop>('shop');", ...good, ...bad];
  write('use.ts', lines.join('\n'));
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const program = ts.createProgram([path('use.ts')], options);
  const refused = ts.getPreEmitDiagnostics(program).map(({ file, start }) => {
    return file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
  });
  assert.deepEqual([...new Set(refused)], bad);
  const kinds = program.getSourceFile(path('shop.ts')).statements.map(({ kind }) => kind);
  assert.deepEqual(kinds, [ts.SyntaxKind.InterfaceDeclaration]);
});

test('the name of the interface cannot be code', () => {
  for (const name of ['A {} //', 'class', 'Date', '']) {
    const { status, stdout } = run('types shop --name', name);
    assert.deepEqual([status, stdout], [2, '']);
  }
});

test('--json prints the declarations as a string, also beside a file', () => {
  const { stdout: source } = run('types shop');
  assert.match(source, /interface Shop/);
  assert.equal(JSON.parse(run('types shop --json').stdout), source);
  assert.equal(JSON.parse(run('types shop --json -o both.ts').stdout), source);
  assert.equal(readFileSync(path('both.ts'), 'utf8'), source);
});
