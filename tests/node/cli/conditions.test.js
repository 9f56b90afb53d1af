import assert from 'node:assert/strict';
import { test } from 'node:test';
import { workFolder } from '../support/command.js';

const { run } = workFolder({
  'parcels.csv': 'Postcode,Weight,size,amount\nBT*,"0-2; 9",S,5\n*,0-2,L,3\nHeavy,,,\n*,2-8,M,POA\n',
  'taxi.csv': 'start,end,min,max,amount\n06:00,22:00,0,5,1\n22:00,06:00,0,5,2\n,,5,-1,3\n',
  'taxi.json': JSON.stringify({
    prices: {
      source: 'taxi.csv',
      conditions: [
        { name: 'time', from: 'start', to: 'end' },
        { name: 'km', above: 'min', through: 'max' },
      ],
    },
  }),
  'lists.csv': 'since,min,amount\n2026-01-01,1,10\n2026-01-01,100,8\n2027-01-01,1,11\n',
});

function succeed(line, ...words) {
  const { status, stdout, stderr } = run(line, ...words);
  assert.equal(status, 0, stderr + stdout);
  return stdout + stderr;
}
const amountOf = (line, ...words) => JSON.parse(succeed(`${line} --json`, ...words)).price.amount;

test('flags read prefixes, bands and rows with no price', () => {
  const said = succeed(
    'build parcels.csv -o parcels --prefix Postcode --bands kg=Weight --no-price keep --choices size=S,M,L',
  );
  assert.match(said, /1 row has no price/);
  assert.match(said, /conditions +Postcode \(prefix\)\n +kg \(bands, column Weight\)\n +size\n/);
  assert.match(succeed('find parcels Postcode=BT1 kg=9'), /Weight +9; 0\.\.2\n/);
  assert.equal(amountOf('find parcels Postcode=N1 kg>=1 kg<2'), '3');

  const unpriced = run('find parcels kg=5');
  assert.equal(unpriced.status, 1);
  assert.match(unpriced.stdout, /^unpriced: POA\n/);
  const total = run('total parcels kg=5 size=M');
  assert.equal(total.status, 1);
  assert.match(total.stdout + total.stderr, /POA/);

  const types = succeed('types parcels');
  assert.match(types, /amount: string \| null;\n +"\$note": string \| null;/);
  assert.match(types, /Weight: .*\[\] \| null;/);
});

test('the options that an error gives mend the build, with or without a config', () => {
  for (const [start, ...hints] of [
    [
      'build taxi.csv --from time=start --to time=end --above km=min --through km=max',
      '(or --from time=start --to time=end --cycle time=day)',
      '(or --above km=min --through km=max --open km=-1)',
    ],
    ['build -c taxi.json', '"cycle": "day" }.', '"open": [-1] }.'],
  ]) {
    const { stderr } = run(`${start} -o taxi`);
    for (const hint of hints) assert.ok(stderr.includes(hint), stderr);
    const said = succeed(`${start} -o taxi --cycle time=day --open km=-1`);
    assert.match(said, /time \(start <= time < end, every day\)\n +km \(min < km <= max\)/);
    assert.equal(amountOf('find taxi time=23:30 km=5'), '2');
  }
  assert.equal(amountOf('find taxi time=2027-03-01T12:00 km=6'), '3');
  assert.match(succeed('types taxi'), /time: string \| Date/);
});

test('check reports a row that outlives a newer list', () => {
  succeed('build lists.csv -o lists --conditions quantity,date --from date=since,quantity=min');
  const { status, stdout } = run('check lists');
  assert.equal(status, 1);
  assert.match(
    stdout,
    /The row 2 outlives the newer 3 in date\n {2}facts: .*\n0 ties, 0 gaps and 1 outlived row\./,
  );
});

test('a flag that cannot be used says why', () => {
  for (const [flags, message] of [
    ['--from time', /--from takes NAME=COLUMN/],
    ['--cycle time=week', /--cycle takes NAME=day or NAME=year/],
    ['--to a=end --to a=max', /--to is given twice for "a"/],
    ['--bands km=mix', /see --bands.*Did you mean/],
    ['--choices size', /--choices takes NAME=A,B/],
    ['--no-price drop', /--no-price: "drop" is not/],
  ]) {
    const { status, stderr } = run(`build taxi.csv -o x ${flags}`);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
