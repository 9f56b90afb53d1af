import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { homes, step } from '../builder/totals/shop.js';
import { workFolder } from '../support/command.js';

const config = {
  prices: { source: 'blinds.csv', conditions: ['fabric'], currency: 'GBP' },
  lookups: [{ name: 'zones', source: { path: 'zones.txt', delimiter: '/' }, gives: ['zone'] }],
  adjustments: [
    step('extras', 'charge', 'extras.csv', { per: 'unit', match: 'all' }),
    step('trade', 'discount', [{ group: 'trade', amount: '12.5%' }]),
    step('delivery', 'charge', 'delivery.csv', { per: 'order', required: true }),
    step('vat', 'tax', 'vat.csv'),
  ],
};
const basket = {
  facts: { country: 'GB' },
  lines: [{ facts: { fabric: 'linen' }, quantity: 2 }, { facts: { fabric: 'linen', extra: ['motor'] } }],
};
const { run, path, write } = workFolder({
  'data/config.json': JSON.stringify(config),
  'data/blinds.csv': 'fabric,class,amount\nlinen,standard,120.00\nsilk,luxury,300.00\n',
  'data/zones.txt': 'country/zone\nGB/home\nFR/eu\n',
  'data/extras.csv': 'extra,amount\nmotor,80\nremote,15\n',
  'data/delivery.csv': 'id,zone,amount\nd1,home,9.99\nd2,eu,20\nd3,eu,25\n',
  'data/vat.csv': 'class,rate\nstandard,20%\n',
  'basket.json': JSON.stringify(basket),
  'stay.json': JSON.stringify({ stay: { resource: '1', from: '2027-07-02', to: '2027-07-05' } }),
  'list.json': '[]',
  'tiers.csv': 'plan,up_to,fee,amount\npro,10,2,10\npro,20,3,5\npro,Inf,3,5\n',
  'data.csv': 'amount\n2.50\n',
  homes: await build(
    homes([
      step('pets', 'charge', [{ pet: true, amount: '25' }]),
      step('vat', 'tax', [{ rate: 7 }], { included: true }),
    ]),
  ),
});
const building = run('build -c data/config.json -o shop --strict');
const json = (line) => JSON.parse(run(`${line} --json`).stdout);

describe('build', () => {
  test('finds the files of lookups and adjustments beside the config, and describes them', () => {
    assert.equal(building.status, 0, building.stderr);
    assert.match(building.stderr, /^zones \(lookup\): 2 rows\n[^:]*gives +zone$/m);
    assert.match(building.stderr, /^extras \(charge\): 2 rows\n[^:]*per +unit\n +match +all$/m);
    assert.match(building.stderr, /steps +base, extras, trade, delivery, vat/);
    assert.equal(run('build -c data/config.json -o data/vat.csv').status, 2);
  });

  test('has flags for tiers, and keeps the default conditions beside --up-to', () => {
    const { stderr } = run(
      'build tiers.csv -o tiers --up-to seats=up_to --quantity-condition seats --tiers graduated --flat fee --pool plan --currency EUR',
    );
    assert.match(stderr, /conditions +plan\n +seats \(lowest up_to not exceeded\)/);
    const { total, currency } = json('total tiers plan=pro seats=21');
    assert.deepEqual([total, currency], ['163.00', 'EUR']);
  });

  test('takes quantity=3 for the quantity, whether or not a table reads it', () => {
    write('counts.csv', 'quantity,amount\n3,2.00\n');
    for (const name of ['data', 'counts']) run(`build ${name}.csv -o ${name}.book`);
    assert.equal(json('total data.book quantity=3').total, '7.50');
    assert.equal(json('total counts.book quantity=3').total, '6.00');
    assert.deepEqual(
      json('total shop fabric=linen country=GB quantity=3'),
      json('total shop fabric=linen country=GB --quantity 3'),
    );
  });

  test('has flags for a factor', () => {
    run('build data.csv -o packs --per line --times gb --times-above 5 --times-pack 10');
    assert.equal(json('total packs gb=26 --quantity 4').total, '7.50');
    assert.match(run('build data.csv -o x --times-above 5').stderr, /Name it with --times/);
  });

  test("names the flags of the prices, and the options of the config's other tables", () => {
    assert.match(
      run('build tiers.csv -o x --tiers graduated').stderr,
      /--tiers needs .* upTo: .*--quantity-condition/,
    );
    assert.match(run('build tiers.csv -o x --up-to seats=upto').stderr, /see --up-to.*Did you mean "up_to"/);
    write(
      'bad.json',
      JSON.stringify({ adjustments: [step('fee', 'charge', [{ zone: '1,250', amount: 1 }])] }),
    );
    assert.match(run('build data.csv -c bad.json -o x').stderr, /adjustment "fee", row 1.* fields: \{/);
  });
});

describe('total', () => {
  test('prints each step of a line with its rows', () => {
    const { status, stdout } = run(
      'total shop fabric=linen extra=motor extra=remote group=trade country=GB --quantity 2',
    );
    assert.equal(status, 0);
    assert.deepEqual(
      stdout
        .trimEnd()
        .split('\n')
        .map((line) => line.trim().replace(/ +/g, ' ')),
      [
        'Line 1, quantity 2',
        'base 240.00 row 1',
        'extras 190.00 rows 1, 2',
        'trade -53.75 row 1',
        'delivery 9.99 row d1',
        'vat 77.25 row 1',
        '',
        'Net 386.24',
        'Tax 77.25',
        'Total 463.49 GBP',
      ],
    );
  });

  test("reads an order, adds facts to it, and gives the library's result", async () => {
    const order = { ...basket, facts: { ...basket.facts, group: 'trade' } };
    const expected = (await open(path('shop'))).total(order, { scale: 0, rounding: 'up' });
    assert.deepEqual(json('total shop --order basket.json group=trade --scale 0 --rounding up'), expected);
    assert.match(
      run('total shop --order basket.json').stdout,
      /^Line 2,.*line total.*^All lines\n +base +360\.00$/ms,
    );
  });

  test('prices a stay, as stays does with the same facts', () => {
    assert.match(
      run('total homes --order stay.json pet=true').stdout,
      /nights: 3\n.*vat +21\.26 +included, row 1\n.*Total +325\.00/s,
    );
    assert.equal(
      json('stays homes --from 2027-07-02 --to 2027-07-05 --fact pet=true').edges[0].node.total,
      '325.00',
    );
  });

  test('exits with 1 where there is no price, and with 2 for a mistake', () => {
    for (const [words, status, message] of [
      ['fabric=silk country=GB', 1, /NO_PRICE: .*vat/],
      ['fabric=linen contry=GB', 2, /UNKNOWN_FIELD: .*Did you mean "country"/],
      ['fabric=linen country=GB --quantity -1', 2, /INVALID_QUERY/],
      ['fabric=linen country=GB --rounding nearest', 2, /--rounding/],
      ['--order basket.json --quantity 2', 2, /--quantity is for a single line/],
      ['--order list.json', 2, /list\.json: an order is a JSON object/],
    ]) {
      const result = run(`total shop ${words}`);
      assert.deepEqual([result.status, result.stdout], [status, ''], words);
      assert.match(result.stderr, message);
    }
  });
});

test('check covers every table, and prices that a required one has no row for', () => {
  const { status, stdout } = run('check shop');
  assert.equal(status, 1);
  assert.match(stdout, /^Tie between the rows d2, d3 of delivery\n {2}facts: zone=eu$/m);
  assert.match(stdout, /^No row of vat for the price 2\n {2}facts: .*class=luxury/m);
  assert.equal(run('check homes').status, 0);
});

test('find and search reach lookups and adjustments', () => {
  assert.equal(json('find shop --table zones country=FR').price.zone, 'eu');
  assert.equal(json('search shop --table delivery --fact zone=eu amount>20 --count'), 1);
  assert.match(run('find shop --table zone').stderr, /Did you mean "zones"/);
  assert.match(run('find homes --table resources').stderr, /is for prices, lookups and adjustments/);
});
