import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';
import { commandPath, workFolder } from '../support/command.js';

const prices = 'plan,term,price\nbasic,12,10.00\nbasic,24,9.50\n';

test('build says on standard error what it inferred', async () => {
  const { run, path } = workFolder({ 'prices.csv': prices });
  const { status, stdout, stderr } = run('build prices.csv -o shop.ratebook');
  assert.deepEqual([status, stdout], [0, '']);
  const said = [
    /prices: 2 rows/,
    /id +id/,
    /amount +price/,
    /conditions +plan\s+term/,
    /term +integer/,
    /Wrote shop\.ratebook, \d/,
  ];
  for (const part of said) assert.match(stderr, part);
  assert.equal((await open(path('shop.ratebook'))).prices.find({ term: 24 }).price.price, '9.50');
});

test('flags set the roles and settle what cannot be detected', async () => {
  const { run, path } = workFolder({ 'prices.txt': 'p1\t10115\t01/02/2027\t1,250\tx\n' });
  const flags =
    '--columns sku,zip,day,net,note --delimiter tab --id sku --amount net --conditions zip,day --fields zip=string';
  const refused = run(`build prices.txt -o shop.gz ${flags}`);
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /line 1.*--decimal[\s\S]*line 1.*--date-order/);
  const { stdout } = run(`build prices.txt -o shop.gz ${flags} --decimal , --date-order dmy --json`);
  assert.equal(JSON.parse(stdout).bytes, readFileSync(path('shop.gz')).length);
  const expected = { sku: 'p1', zip: '10115', day: '2027-02-01', net: '1.250', note: 'x' };
  assert.deepEqual((await open(path('shop.gz'))).prices.get('p1'), expected);
});

test("a config's paths are relative to it, and its sources take reader options", async () => {
  const config = {
    prices: { source: { path: 'data/prices.csv', decimal: '.' } },
    calendar: { from: '2027-01-01', to: '2027-02-01', ical: [{ resource: 'r', source: 'data/r.ics' }] },
  };
  const { run, path } = workFolder({
    'site/config.json': `\ufeff${JSON.stringify(config)}`,
    'site/data/prices.csv': 'plan,price\na,"1,250"\n',
    'site/data/r.ics':
      'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:u\nDTSTART;VALUE=DATE:20270105\nEND:VEVENT\nEND:VCALENDAR\n',
  });
  const { status, stderr } = run('build --config site/config.json -o shop.ratebook');
  assert.equal(status, 0, stderr);
  const book = await open(path('shop.ratebook'));
  assert.deepEqual([book.prices.get('1').price, book.calendar.reservations.count()], ['1250', 1]);
});

test('- reads standard input', async () => {
  const { folder, path } = workFolder({});
  spawnSync(process.execPath, [commandPath, 'build', '-', '-o', 'shop.ratebook'], {
    cwd: folder,
    input: prices,
  });
  assert.equal((await open(path('shop.ratebook'))).prices.count(), 2);
});

test('a failed or interrupted build leaves the old snapshot, and nothing else', async () => {
  const { run, path, folder } = workFolder({ 'bad.csv': `${prices}basic,36,free\n`, 'shop.ratebook': 'old' });
  const failed = run('build bad.csv -o shop.ratebook');
  assert.equal(failed.status, 2);
  assert.match(failed.stderr, /INVALID_INPUT: bad\.csv, line 4, column "price"/);

  const child = spawn(process.execPath, [commandPath, 'build', '-', '-o', 'shop.ratebook'], { cwd: folder });
  // More than a pipe holds, so the build is under way once this is written.
  await new Promise((resolve) => child.stdin.write(prices + 'basic,1,1.00\n'.repeat(100_000), resolve));
  child.kill('SIGINT');
  await once(child, 'close');
  assert.equal(readFileSync(path('shop.ratebook'), 'utf8'), 'old');
  assert.deepEqual(readdirSync(folder).sort(), ['bad.csv', 'shop.ratebook']);
});

test('a link at the output path stays a link', async () => {
  const { run, path } = workFolder({ 'prices.csv': prices, 'v1.ratebook': 'old' });
  symlinkSync('v1.ratebook', path('shop.ratebook'));
  run('build prices.csv -o shop.ratebook');
  assert.ok(lstatSync(path('shop.ratebook')).isSymbolicLink());
  assert.equal((await open(path('v1.ratebook'))).prices.count(), 2);
});

test('what cannot work is an error that says why', () => {
  const { run, path } = workFolder({
    'prices.csv': prices,
    'broken.json': '{\n"prices": {},\n}',
    'empty.json': '{}',
  });
  const cases = [
    ['build prices.csv', /needs --output/],
    ['build -o x', /needs a file/],
    ['build missing.csv -o x', /missing\.csv: there is no such file/],
    ['build prices.csv -o ./prices.csv', /it is the input/],
    ['build prices.csv -o nowhere/x', /folder does not exist/],
    ['build prices.csv -o .', /is a folder/],
    ['build prices.csv -o x --amont price', /Did you mean --amount/],
    ['build prices.csv -o x --amount --id plan', /--amount needs a value/],
    ['build prices.csv -o x --conditions trem', /Did you mean "term"/],
    ['build --config broken.json -o x', /broken\.json: this is not valid JSON on line 3/],
    ['build --config empty.json -o x', /nothing to build/],
  ];
  for (const [line, message] of cases) {
    const { status, stderr } = run(line);
    assert.equal(status, 2, line);
    assert.match(stderr, message);
  }
  assert.equal(readFileSync(path('prices.csv'), 'utf8'), prices);
});
