import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv } from '../support/building.js';
import { seededTest, times } from '../support/random.js';

const prices = (lines, more) => ({ prices: { source: csv(lines), ...more } });
const assertQuiet = async (options) => assert.deepEqual((await built(options)).warnings, []);

/** The one warning of a build is at `line:column`, and matches. Returns the book. */
async function assertWarned(options, place, pattern) {
  const { book, warnings } = await built(options);
  assert.deepEqual(
    warnings.map(({ line, column }) => `${line}:${column}`),
    [place],
  );
  assert.match(warnings[0].message, pattern);
  return book;
}

describe('blanks that may mean "as above"', () => {
  const rooms = ['room,season,amount', 'Loft,low,80', ',high,95', 'Barn,low,60', ',high,70'];

  test('stay any, with a warning that fields or a star settles', async () => {
    const book = await assertWarned(prices(rooms), '3:room', /not "Loft".*fields: \{ "room": "string" \}/);
    assert.equal(book.prices.find({ room: 'Loft', season: 'high' }).status, 'ambiguous');
    await assertQuiet(prices(rooms, { fields: { room: 'string' } }));
    await assertQuiet(prices(rooms.map((line) => line.replace(/^,/, '*,'))));
  });

  test('are found after ids and constants, in rules and ranges, and where values come again', async () => {
    const led = rooms.map((line, at) => `${at || 'id'},${at ? 'EUR' : 'currency'},${line}`);
    await assertWarned(prices(led), '3:room', /as above/);
    await assertWarned(
      prices(rooms, { conditions: ['season', { name: 'room', rules: true }] }),
      '3:room',
      /as above/,
    );
    await assertWarned(prices([...rooms, 'Loft,fair,99', ',xmas,120']), '3:room', /as above/);
    const dated = ['since,room,amount', '2027-01-01,Loft,80', ',Barn,60', '2027-06-01,Loft,95', ',Barn,70'];
    const conditions = [{ name: 'date', from: 'since' }, 'room'];
    await assertWarned(prices(dated, { conditions }), '3:since', /"since": "date"/);
  });

  test('are found beside a key that repeats, and named in one warning', async () => {
    const single = times(9, (n) => `h${n},Title ${n},Acme,one,5`);
    const shop = [
      'handle,title,vendor,size,price',
      'cup,Cup,Acme,S,4',
      'cup,,,L,6',
      ...single,
      'jar,Jar,Bolt,S,4',
      'jar,,,L,6',
    ];
    await assertWarned(prices(shop), '3:title', /"vendor".*"title": "string", "vendor": "string"/);
    await assertWarned(prices(shop, { conditions: ['title', 'size'] }), '3:title', /"Cup"/);
    await assertWarned(prices(shop.slice(0, -2)), '3:title', /"Cup"/);
    await assertQuiet(prices(shop, { conditions: ['handle', 'size'] }));
  });

  test('are not seen in fallbacks, open ends or scattered blanks', async () => {
    for (const lines of [
      ['country,amount', 'DE,10', 'AT,11', ',15'],
      ['group,plan,amount', 'member,fibre,39', ',fibre,49', 'staff,dsl,19', ',dsl,24'],
      ['plan,group,amount', 'fibre,member,39', 'fibre,,49', 'dsl,staff,19', 'dsl,,24'],
      ['group,plan,amount', ',fibre,49', 'member,dsl,19', ',tv,9', 'staff,dsl,15', ',dsl,24'],
      ['sku,coupon,amount', 'a,SPRING,1', 'b,,2', 'c,WELCOME,3', 'd,,4'],
      ['country,sku,amount', 'DE,a,1', 'DE,b,2', ',c,3', 'AT,a,1', 'AT,b,2', ',d,3'],
    ])
      await assertQuiet(prices(lines));
    const tiers = ['sku,min,max,amount', 'a,1,9,5', 'a,10,,4', 'b,1,19,7', 'b,20,,6'];
    await assertQuiet(
      prices(tiers, { conditions: ['sku', { name: 'quantity', from: 'min', through: 'max' }] }),
    );
  });

  seededTest(
    'a list warns when its headings are written once, and not when they are filled in',
    20,
    async (random) => {
      const rows = times(random.int(2, 8), (product) =>
        random.some(['S', 'M', 'L', 'XL'], 2, 4).map((size, at) => ({ product: `p${product}`, size, at })),
      ).flat();
      const lines = (isShown) => [
        'product,size,amount',
        ...rows.map((row) => `${isShown(row) ? row.product : ''},${row.size},5`),
      ];
      await assertWarned(prices(lines(({ at }) => at === 0)), '3:product', /"p0"/);
      await assertQuiet(prices([...lines(() => true), ',S,9', ',M,9']));
    },
  );
});

describe('an equals condition on quantities', () => {
  const cards = (name) => [`sku,${name},amount`, 'card,1,0.50', 'card,100,19.00', 'card,250,29.00'];

  test('gets a warning under each usual name', async () => {
    for (const name of ['quantity', 'Qty', 'min_qty', 'Menge'])
      await assertWarned(prices(cards(name)), `3:${name}`, /exactly 100.*multiplies/);
    const conditions = ['sku', { name: 'quantity', field: 'run' }];
    await assertWarned(prices(cards('run'), { conditions }), '3:run', /field: "run", rules: true/);
  });

  test('is settled by each condition that the warning offers', async () => {
    const { warnings } = await built(prices(cards('quantity')));
    const offered = warnings[0].message
      .match(/\{.*?\}/g)
      .map((text) => JSON.parse(text.replace(/(\w+):/g, '"$1":')));
    const lines = [{ facts: { pack: 100 } }, { quantity: 120 }, { quantity: 100 }];
    const totals = [];
    for (const [at, condition] of offered.entries()) {
      const { book } = await built({
        strict: true,
        ...prices(cards('quantity'), { conditions: [condition] }),
      });
      totals.push(book.prices.quote([lines[at]]).total);
    }
    assert.deepEqual(totals, ['19.00', '2280.00', '1900.00']);
  });

  test('is not seen in other numbers, or in a column that is no condition', async () => {
    await assertQuiet(prices(cards('pack_size')));
    await assertQuiet(prices(cards('quantity'), { conditions: ['sku'] }));
    await assertQuiet(prices(['sku,quantity,amount', 'a,1,5', 'b,,6']));
  });
});

describe('digits that cannot be kept', () => {
  const long = '2.5000000000000000007';

  test('get a warning in amounts, bounds, rules and other numbers, which fields settles', async () => {
    const cases = [
      ['amount', ['amount', '1', long, `${long}1`]],
      ['kg', ['kg,amount', '1,1', `${long},2`], [{ name: 'weight', from: 'kg' }]],
      ['kg', ['kg,amount', '1,1', `>=${long},2`], [{ name: 'kg', rules: true }]],
      ['cost', ['cost,amount', '1,1', `${long},2`], []],
      ['amount', ['sku;amount', 'a;1', `b;${long.replace('.', ',')} €`]],
    ];
    for (const [column, lines, conditions] of cases) {
      await assertWarned(prices(lines, { conditions }), `3:${column}`, /5000000000000000007.*read as 2\.5;/);
      await assertQuiet(prices(lines, { conditions, fields: { [column]: 'decimal' } }));
    }
  });

  test('get a warning in JSON numbers, and in a column of whole numbers', async () => {
    await assertWarned(prices([`[{"amount":${long}}]`], { conditions: [] }), '1:amount', /"2\.50+7"/);
    const rule = [`[{"amount":1,"kg":{"gte":${long}}}]`];
    await assertWarned(prices(rule, { conditions: [{ name: 'kg', rules: true }] }), '1:kg', /"2\.50+7"/);
    const source = [{ id: 'a', beds: '2.0000000000000000007' }];
    await assertWarned({ resources: { source, fields: { beds: 'integer' } } }, '1:beds', /read as 2;/);
  });

  test('are not the noise of a double, or zeros', async () => {
    await assertQuiet(
      prices(['amount', '0.30000000000000004', '19.989999999999998', '1.50000000000000000000']),
    );
    await assertQuiet({ prices: { source: [{ amount: 0.1 + 0.2 }] } });
  });
});

describe('a price for a resource that does not exist', () => {
  const year = { from: '2027-01-01', to: '2028-01-01' };
  const hotel = (cells, more, rules = false) => ({
    ...prices(['room,date,amount', ...cells.map((cell) => `${cell},2027-03-01,80`)], {
      conditions: [{ name: 'room', rules }, 'date'],
      ...more,
    }),
    resources: { source: [{ id: 'loft' }, { id: '7' }] },
    calendar: year,
    stays: { resource: 'room', date: 'date' },
  });

  test('gets one warning, which fields settles', async () => {
    const cells = ['loft', 'Loft', 'barn', 'Loft'];
    await assertWarned(hotel(cells), '3:room', /"Loft", nor for 1 more.*write "loft".*"room": "string"/);
    await assertQuiet(hotel(cells, { fields: { room: 'string' } }));
  });

  test('is found in rules', async () => {
    for (const cell of ['loft|barn', '!barn'])
      await assertWarned(hotel(['7', cell], {}, true), '3:room', /"barn"/);
  });

  test('is found where the calendar names the resources', async () => {
    const source = [{ id: 'b', resource: 'loft', from: '2027-02-01', to: '2027-02-03' }];
    const implied = { resources: undefined, calendar: { ...year, reservations: { source } } };
    await assertWarned({ ...hotel(['loft', 'barn']), ...implied }, '3:room', /"barn"/);
    await assertQuiet({ ...hotel(['loft']), ...implied });
  });

  test('is found where the ids of the prices name the resources', () =>
    assertWarned(hotel(['loft', 'barn'], { id: 'room' }), '3:room', /"barn"/));

  test('is not seen in any-cells, numbers or spans, or without stays', async () => {
    await assertQuiet(hotel(['loft', '7', '*', '']));
    await assertQuiet(hotel(['loft|7', '1..9'], {}, true));
    await assertQuiet({ ...hotel(['barn']), stays: undefined });
  });
});

test('a column named priority that ranks nothing is settled by fields', async () => {
  const lines = ['zone,priority,rate', 'north,1,5', 'south,2,6'];
  assert.match(
    (await built(prices(lines, { conditions: ['zone'] }))).warnings[0].message,
    /priority.*fields/,
  );
  await assertQuiet(prices(lines, { conditions: ['zone'], fields: { priority: 'integer' } }));
});

test('a header that comes again and again gets one warning', () =>
  assertWarned(prices(times(3, (n) => `sku,amount\ns${n},5`)), '3:undefined', /repeat of the header/));
