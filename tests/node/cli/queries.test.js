import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { csv } from '../support/building.js';
import { commandPath, packageRoot, workFolder } from '../support/command.js';

const clear = '\x1b[2J\x9b2J\u202e';
const shop = await build({
  prices: {
    source: csv([
      'id,plan,term,or,amount',
      'a,fibre,12,,59.90',
      'b,fibre,24,,49.90',
      'c,dsl,24,x,29.90',
      'd,dsl,36,,19.90',
    ]),
  },
});
const rooms = await build({
  prices: { source: csv(['room,date,price', 'attic,,80', 'barn,,100', 'barn,2027-07-03,150', 'cabin,,60']) },
  resources: { source: csv(['id,beds', 'attic,1', 'barn,4', 'cabin,2']) },
  calendar: {
    from: '2027-07-01',
    to: '2027-08-01',
    reservations: { source: csv(['id,resource,from,to', 'r1,cabin,2027-07-04,2027-07-06']) },
  },
  stays: { resource: 'room', date: 'date' },
});
const { run, folder } = workFolder({
  shop,
  rooms,
  faulty: await build({
    prices: {
      source: csv(['id,low,high,price', 'a,0,10,1', 'b,5,20,2', 'c,30,40,3']),
      conditions: [{ name: 'n', from: 'low', to: 'high' }],
    },
  }),
  ages: await build({
    prices: { source: csv(['age,price', '<18,1', '>65,2', '>65,3']), fields: { age: 'string' } },
  }),
  escapes: await build({
    prices: { source: [1, 2].map((n) => ({ id: `${clear}\n${n}`, [clear]: clear, amount: 1 })) },
  }),
  large: await build({
    resources: { source: Array.from({ length: 20_000 }, (_, id) => ({ id, note: 'x'.repeat(50) })) },
  }),
  'escapes.csv': `plan\x9b,price\na,${clear}\n`,
  'page.html': '<!doctype html><title>Not found</title>',
});
const json = (...args) => JSON.parse(run(...args, '--json').stdout);
const nodeIds = (page) => page.edges.map(({ node }) => node.id).join('');

test('find exits with 0 only for a single price', async () => {
  const found = run('find shop plan=fibre term=24');
  assert.equal(found.status, 0);
  assert.match(found.stdout, /amount +49\.90/);
  const incomplete = run('find shop plan=fibre');
  assert.equal(incomplete.status, 1);
  assert.match(incomplete.stdout, /incomplete: 2 prices.*Missing: term/);
  assert.equal(run('find shop plan=cable').status, 1);
  assert.match(run('find shop plan=fibre term=36 --explain').stdout, /Nearest:[\s\S]*term +a/);
  assert.deepEqual(json('find shop plan=fibre'), (await open(shop)).prices.find({ plan: 'fibre' }));
});

test('a repeated fact means any of its values, and an empty one means none', () => {
  assert.equal(json('find shop plan=fibre plan=cable term=12').price.id, 'a');
  assert.equal(json('find shop plan=dsl or=').price.id, 'd');
});

test('search takes every comparison', () => {
  const cases = {
    'term>=24': 'bcd',
    'term>12 term<36': 'bc',
    'amount<=29.9': 'cd',
    'term=12 term=36': 'ad',
    'plan!=dsl': 'ab',
    'plan<>dsl': 'ab',
    'plan==dsl': 'cd',
    'or<>': 'c',
    'or=x': 'c',
    'or=': 'abd',
  };
  for (const [filters, ids] of Object.entries(cases))
    assert.equal(nodeIds(json(`search shop ${filters}`)), ids, filters);
  assert.equal(nodeIds(json('search shop plan=dsl --where {"not":{"term":36}}')), 'c');
  assert.equal(run('search shop --fact or=y --count').stdout, '3\n');
  assert.equal(nodeIds(json('search rooms --table reservations resource=cabin')), 'r1');
});

test('a mistyped comparison does not become part of the value', () => {
  for (const sign of ['=>', '=<', '=!', '===', '!==', '=~', '><', '<<', '>==', '<=>']) {
    for (const command of ['search', 'find']) {
      const { status, stderr } = run(`${command} shop plan${sign}dsl`);
      assert.equal(status, 2, sign);
      assert.ok(stderr.includes(`"${sign}" is not a comparison`), stderr);
    }
  }
});

test('a value that starts with a sign follows a space, as check and the error show', () => {
  assert.match(run('find ages age=>65').stderr, /'age= >65'/);
  assert.match(run('check ages').stdout, /facts: 'age= >65'/);
  assert.equal(run('search ages --count', 'age= >65').stdout, '2\n');
});

test('search prints a table and the way to the next page', () => {
  const line = 'search shop --order-by term:desc,amount --select id,amount --first 2';
  const { stdout } = run(line);
  assert.match(stdout, /^id {2}amount\nd {4}19\.90\nc {4}29\.90\n\nShowing 2 of 4 matching rows/);
  assert.equal(nodeIds(json(`${line} ${/Next page: (.*)/.exec(stdout)[1]}`)), 'ba');
});

test('free and stays answer for a range', () => {
  const range = 'rooms --from 2027-07-02 --to 2027-07-05';
  assert.equal(nodeIds(json(`free ${range} beds>=2`)), 'barn');
  assert.match(run(`free ${range}`).stdout, /Free: 2 of 3 resources/);
  const totals = (more) =>
    json(`stays ${range} ${more}`).edges.map(({ node }) => `${node.resource.id} ${node.total}`);
  assert.deepEqual(totals(''), ['attic 240', 'barn 350']);
  assert.deepEqual(totals('total>300'), ['barn 350']);
  assert.deepEqual(totals('--nights 1 beds>1'), ['cabin 60', 'barn 100']);
  assert.match(run(`stays ${range}`).stdout, /240 +2027-07-02 +2027-07-05 +attic/);
});

test('inspect describes the book', async () => {
  assert.match(
    run('inspect rooms').stdout,
    /resources: 3 rows[\s\S]*beds +integer[\s\S]*calendar: 2027-07-01/,
  );
  assert.deepEqual(json('inspect rooms').tables, (await open(rooms)).info.tables);
});

test('check exits with 1 on a finding, whose facts show it to find', () => {
  assert.equal(run('check shop').status, 0);
  const { status, stdout } = run('check faulty');
  assert.equal(status, 1);
  assert.equal(
    json(`find faulty ${/Tie between the rows a, b\n +facts: (.*)/.exec(stdout)[1]}`).status,
    'ambiguous',
  );
  assert.equal(json(`find faulty ${/Gap in n.*\n +facts: (.*)/.exec(stdout)[1]}`).status, 'none');
});

test('errors exit with 2 and print nothing on standard output', () => {
  const cases = [
    ['serch shop', /Did you mean "search"/],
    ['constructor', /not a command/],
    ['find', /needs a snapshot/],
    ['find shop trem=24', /UNKNOWN_FIELD.*"term"/],
    ['find shop term>=24', /a band must lie within/],
    ['find shop term!=24', /A fact is a value, or a band/],
    ['search shop term', /NAME=VALUE/],
    ['search shop --first many', /whole number/],
    ['search shop --after -junk', /INVALID_CURSOR/],
    ['free shop --from 2027-07-01 --to 2027-07-02', /no calendar/],
    ['free rooms --from 2028-07-01 --to 2028-07-02', /OUT_OF_BOUNDS/],
    ['inspect page.html', /CORRUPT_SNAPSHOT/],
    ['inspect missing', /LOAD_FAILED/],
  ];
  for (const [line, message] of cases) {
    const { status, stdout, stderr } = run(line);
    assert.deepEqual([status, stdout], [2, ''], line);
    assert.match(stderr, message);
  }
});

test('terminal escapes in data, names and errors are shown, not sent', () => {
  const lines = [
    'search escapes',
    'search escapes --json',
    'find escapes',
    'inspect escapes',
    'check escapes',
    'types escapes',
  ];
  for (const line of [...lines, 'find escapes x=1', 'build escapes.csv -o x', `inspect ${clear}`]) {
    const { stdout, stderr } = run(line);
    assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u, line);
    assert.match(stdout + stderr, /\\u009b/, line);
  }
  assert.equal(json('search escapes').edges[0].node[clear], clear);
});

test('a long result arrives whole, and a reader that stops early is no error', async () => {
  assert.match(run('search large --first 15000 --select id').stdout, /Showing 15,000 of 20,000/);
  const child = spawn(process.execPath, [commandPath, 'search', 'large', '--first', '20000'], {
    cwd: folder,
  });
  child.stdout.once('data', () => child.stdout.destroy());
  const [[status], errors] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
  assert.deepEqual([status, errors], [0, []]);
});

test('every command has help with examples, and the manual has every flag', () => {
  const manual = readFileSync(join(packageRoot, 'docs/command.md'), 'utf8');
  const overview = run('--help').stdout;
  for (const name of ['build', 'find', 'search', 'free', 'stays', 'inspect', 'check', 'types']) {
    assert.match(overview, new RegExp(`^ {2}${name} `, 'm'));
    const { status, stdout } = run(`${name} --help`);
    assert.equal(status, 0);
    assert.match(stdout, new RegExp(`Examples:\\n {2}ratebook ${name} `));
    for (const [flag] of stdout.matchAll(/--[a-z-]+/g)) assert.ok(manual.includes(flag), flag);
  }
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
  assert.equal(run('--version').stdout, `${version}\n`);
});
