import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { workFolder } from '../support/command.js';
import { workbook } from '../support/workbook.js';

const table = [
  ['sku', 'amount'],
  ['a', 1],
];
const titled = 'Summer tariff\nsku,amount\na,1\n';
const hotel = {
  prices: { source: [{ room: 'loft', date: '2027-03-01', amount: 80 }] },
  resources: { source: [{ id: 'loft' }] },
  calendar: { from: '2027-01-01', to: '2028-01-01' },
};
const configs = {
  plain: { prices: { source: 'titled.csv' } },
  strict: { strict: true, prices: { source: 'titled.csv' } },
  zone: { timeZone: 'Mars/Base' },
  amount: { prices: { amount: 'fare' } },
  row: { prices: { source: { path: 'clean.csv', headerRow: 9 } } },
  two: { prices: { source: 'two.csv' } },
  rooms: { prices: { source: 'clean.csv' }, resources: { source: 'rooms.csv' } },
  hotel: { ...hotel, stays: { resource: 'room', date: 'date' } },
  'no-stays': hotel,
};
const { run, path } = workFolder({
  'clean.csv': 'sku,amount\na,1\n',
  'titled.csv': titled,
  'set sheet or timeZone.csv': titled,
  'marks.csv': 'sku;amount\na;1.500\n',
  'dates.csv': 'day,amount\n01/02/2027,1\n',
  'short.csv': 'sku,amount,note\na,1,x\nb,2,y\nc,3\n',
  'total.csv': 'sku,amount\na,1\nb,2\nTotal,3\n',
  'twice.csv': 'sku,sku,amount\na,b,1\n',
  'two.csv': 'sku,price,rate\na,1,2\n',
  'ranked.csv': 'sku,priority,amount\na,1,2\n',
  'latin.csv': Buffer.from('city,amount\nK\xf6ln,1\n', 'latin1'),
  'sizes.csv': "Kid's size,amount\n01/02/2027,1\n",
  'packs.csv': 'qty,amount\n1,5\n10,4\n',
  'rooms.csv': 'id,opened\nloft,01/02/2027\n',
  'cells.csv': 'sku,amount\na,set the option headerRow\nb,"say ""timeZone"" or prices.amount"\n',
  'twins.xlsx': workbook({ Old: table, New: table }),
  ...Object.fromEntries(
    Object.entries(configs).map(([name, config]) => [`${name}.json`, JSON.stringify(config)]),
  ),
});
for (const name of ['hotel', 'no-stays']) run(`build -c ${name}.json -o ${name}`);

const optionName =
  /the (reader )?option|headerRow|dateOrder|shortRows|totalRow|timeZone|orderBy|prices\.|build\(\)|\(--/i;

function assertSays(cases, never) {
  for (const [line, message] of Object.entries(cases)) {
    const { stderr } = run(line.startsWith('build') ? `${line} -o out` : line);
    assert.match(stderr, message, line);
    if (never) assert.doesNotMatch(stderr, never, line);
  }
}

test("build's errors and warnings name the flag to type", () => {
  assertSays(
    {
      'build titled.csv': /Warning: titled\.csv, line 2: .* set --header-row/,
      'build marks.csv': /set --decimal to "\." or ","/,
      'build dates.csv': /set --date-order to "dmy" or "mdy"/,
      'build short.csv': /set --short-rows/,
      'build total.csv': /set --total-row to "skip"/,
      'build twice.csv': /set --columns to all the names and --header-row to 1/,
      'build two.csv': /Set --amount to one of them/,
      'build ranked.csv': /set --priority/,
      'build latin.csv': /set --encoding/,
      'build clean.csv --format xlsx': /: --format is "xlsx", but/,
      'build twins.xlsx': /the sheets .* choose one with --sheet/,
      'build sizes.csv': /--fields 'Kid'\\''s size=string'/,
      'build clean.csv --decimal x': /: --decimal is "x"/,
      'build clean.csv --header-row 0': /: --header-row is 0; .* pass --columns instead/,
      'build clean.csv --time-zone Mars/Base': /: --time-zone: /,
      'build clean.csv --id code': /\(see --id\)/,
      'build clean.csv --conditions size': /\(see --conditions\)/,
      'build clean.csv --prefer newest': /: --prefer: "newest" is not/,
      'build clean.csv --fields sku=word': /: --fields "sku": "word" is not a type/,
      'build clean.csv --fields amount=date': /: --fields: .* Leave it out of --fields\./,
    },
    optionName,
  );
  assert.match(JSON.parse(run('build titled.csv -o out --json').stdout).warnings[0], /--header-row/);
});

test('so do the errors of queries', () => {
  const stay = '--from 2027-03-01 --to 2027-03-02';
  const cursor = JSON.parse(run('search hotel --json').stdout).pageInfo.endCursor;
  assertSays(
    {
      'free hotel --from soon --to 2027-03-01': /: --from: "soon" is not a date/,
      'free hotel --from 2027-03-01 --to to': /: --to: "to" is not a date/,
      'free hotel --from 2027-03-02 --to 2027-03-01': /: --to \(.*\) must come after --from \(/,
      [`free hotel ${stay} --seats 0`]: /: --seats must be/,
      [`stays hotel ${stay} --nights 0`]: /: --nights must be/,
      'stays hotel --from 2027-03-01T09:00 --to 2027-03-01T10:00':
        /--to must be on a later day than --from\./,
      [`stays no-stays ${stay}`]: /Add stays to its config/,
      [`search hotel --order-by amount --after ${cursor}`]: /Pass the same --order-by/,
      'check hotel --limit 0': /: --limit must be/,
    },
    optionName,
  );
});

test('an option that a config sets, or would set, is named as the config spells it', () => {
  assertSays(
    {
      'build -c plain.json': /set headerRow/,
      'build packs.csv': /in prices\.conditions, write \{/,
      'build -c two.json': /Set prices\.amount to one of them/,
      'build clean.csv -c zone.json': /: timeZone: /,
      'build clean.csv -c amount.json': /\(see prices\.amount\)/,
      'build -c row.json --header-row 1': /the option headerRow names this line/,
      'build -c rooms.json --fields sku=string':
        /rooms\.csv.* dateOrder to .* fields: \{ "opened": "string" \}/,
    },
    /--/,
  );
});

test('beside a config, what was typed is still named by its flag', () => {
  assertSays({
    'build -c plain.json --header-row 9': /--header-row names this line/,
    'build -c plain.json --amount fare': /\(see --amount\)/,
    'build dates.csv -c plain.json': /set --date-order/,
    'build titled.csv -c plain.json': /set --header-row/,
  });
});

test("the user's own text is never reworded", () => {
  assertSays({
    'build cells.csv': /"set the option headerRow".*\n.*"say \\"timeZone\\" or prices\.amount"/,
    'search hotel orderBy=1': /"orderBy" is not a field/,
    'search hotel orderBy>': /: orderBy> has no value/,
    'free hotel --from 2027-03-01 --to 2027-03-02 from=1': /: "from" is not a field/,
  });
  assert.match(
    run('build -o out', 'set sheet or timeZone.csv').stderr,
    /: set sheet or timeZone\.csv, line 2/,
  );
});

test('a flag is suggested only for a near miss', () => {
  assert.match(run('build clean.csv --headerRow 1').stderr, /Did you mean --header-row\?/);
  assert.match(run('build clean.csv --verbose').stderr, /flag of build\. See ratebook build --help/);
});

test('a strict build fails on a warning, tells it once and writes nothing', () => {
  for (const line of ['build titled.csv --strict', 'build -c plain.json --strict', 'build -c strict.json']) {
    const { status, stderr } = run(`${line} -o strict.ratebook`);
    assert.deepEqual([status, stderr.match(/line 2/g).length], [2, 1], line);
    assert.ok(!existsSync(path('strict.ratebook')));
  }
  assert.equal(run('build titled.csv -o out').stderr.match(/line 2/g).length, 1);
  assert.equal(run('build titled.csv --strict --header-row 2 -o strict.ratebook').status, 0);
});
