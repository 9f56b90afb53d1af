import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { openShelf } from 'ratebook/shelf';
import { workFolder } from '../support/command.js';

const prices = 'plan;term;net\nbasic;12;10,00\nbasic;24;9,50\npro;12;20,00\n';
const config = {
  split: 'city',
  prices: {
    source: [
      { room: 'a', date: '2027-07-02', amount: 80 },
      { room: 'b', date: '2027-07-02', amount: 60 },
    ],
  },
  resources: { source: 'rooms.csv' },
  calendar: { from: '2027-07-01', to: '2027-08-01' },
  stays: { resource: 'room', date: 'date' },
};
const rooms = { 'rooms.csv': 'id,city,beds\na,Rome,2\nb,Oslo,3\n', 'rooms.json': JSON.stringify(config) };

test('publish takes the flags of build, and says what it wrote', async () => {
  const { run, path } = workFolder({ 'prices.csv': prices });
  const flagsOf = (command) => run(`${command} --help`).stdout.match(/(?<=^ +(-\w, )?)--[\w-]+/gm);
  assert.deepEqual(flagsOf('publish').toSpliced(1, 1), flagsOf('build'));

  const { status, stdout, stderr } = run(
    'publish prices.csv --amount net --decimal , --split plan -o public/shop --json',
  );
  const { version, parts, bytes } = (await openShelf(path('public/shop'))).info;
  const { info, ...printed } = JSON.parse(stdout);
  assert.deepEqual([status, printed], [0, { output: 'public/shop', version, parts, bytes, warnings: [] }]);
  assert.equal(info.tables.prices.rows, 3);
  assert.match(
    stderr,
    /prices: 3 rows[\s\S]*split by plan \(2 values\).*\nPublished version \w+ to public\/shop\.\n$/,
  );
});

test("a config's split yields to the flag, and build ignores it", async () => {
  const { run, path } = workFolder(rooms);
  for (const [flags, split] of [
    ['', 'city'],
    ['--split beds', 'beds'],
  ]) {
    assert.equal(run(`publish -c rooms.json -o site ${flags}`).status, 0);
    assert.equal((await openShelf(path('site'))).info.split, split);
  }
  assert.equal(run('build -c rooms.json -o rooms.ratebook').status, 0);
});

test('a faulty command line writes nothing', () => {
  const { run, path } = workFolder({
    'prices.csv': prices,
    'empty.json': '{"split":"plan"}',
    'typo.json': '{"price":{}}',
  });
  const faults = {
    'prices.csv --amount net --split plna -o site': /"plna".*"plan"/,
    'prices.csv --amount net': /publish needs --output/,
    'prices.csv --amount net -o prices.csv': /it is a file/,
    '-c empty.json -o site': /names nothing to build/,
    '-c typo.json -o site': /"price" is not an option.*"prices"/,
  };
  for (const [line, message] of Object.entries(faults)) {
    const { status, stderr } = run(`publish ${line}`);
    assert.match(stderr, message);
    assert.deepEqual([status, existsSync(path('site'))], [2, false]);
  }
});

test("every command that reads a snapshot takes a shelf's folder", () => {
  const { run } = workFolder(rooms);
  run('publish -c rooms.json -o site');
  const night = '--from 2027-07-02 --to 2027-07-03';
  const answers = {
    'find site room=b date=2027-07-02': /amount +60/,
    'search site/ --count': /^2\n/,
    [`free site/shelf.json ${night} city=Oslo`]: /b +Oslo/,
    [`stays site ${night}`]: /60[\s\S]*80/,
    'check site': /No ties/,
    'types site': /interface Shop/,
    'inspect site': /split by city \(2 values\)/,
    'inspect site --json': /"split": "city"/,
  };
  for (const [line, answer] of Object.entries(answers)) assert.match(run(line).stdout, answer, line);
  assert.match(run('inspect .').stderr, /LOAD_FAILED: Could not load the shelf's index/);
});
