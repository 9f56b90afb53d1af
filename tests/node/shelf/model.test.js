// A book of some values gives what the whole book does, or throws NOT_LOADED.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { RatebookError } from 'ratebook';
import { publish } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import { asSource, SEASONS } from '../runtime/models/random-calendars.js';
import { SHEET_KINDS } from '../runtime/models/random-conditions.js';
import { randomPrices } from '../runtime/models/random-prices.js';
import { randomStays } from '../runtime/models/random-stays.js';
import { openBuilt } from '../support/books.js';
import { given, seededTest, times } from '../support/random.js';
import { randomBook } from '../totals/models/random-books.js';
import { line, rows, step } from '../totals/support.js';

const root = mkdtempSync(join(tmpdir(), 'ratebook-model-'));
after(() => rmSync(root, { recursive: true }));

async function shelfOf(options, split) {
  const folder = mkdtempSync(join(root, 'shelf-'));
  await publish({ ...options, split, onWarning() {} }, folder);
  return openShelf(folder);
}

function outcomeOf(call, book) {
  try {
    return { answer: call(book) };
  } catch (error) {
    if (!(error instanceof RatebookError)) throw error;
    return { code: error.code, message: error.message };
  }
}

/** Makes a call in both books, unless the part lacks something for it. That is a fault if it is `confined`. */
function twins(part, whole) {
  return (input, call, { confined = false, compare = assert.deepEqual } = {}) =>
    given({ input, call: String(call) }, () => {
      const own = outcomeOf(call, part);
      if (own.code === 'NOT_LOADED') return assert.ok(!confined, own.message);
      const expected = outcomeOf(call, whole);
      if (own.code || expected.code) assert.deepEqual(own, expected);
      else compare(own.answer, expected.answer);
    });
}

/**
 * Compares `options` or `facets`. The split lists every value, with no count unless it is loaded. Other fields list
 * what loaded rows name, so their bands may be cut in other places, but a choice that both have is the same.
 */
const sameChoices = (split, isLoaded, written) => (own, expected) => {
  assert.deepEqual(Object.keys(own), Object.keys(expected));
  for (const [name, choices] of Object.entries(own)) {
    const inWhole = ({ value }) => expected[name].find((other) => isDeepStrictEqual(other.value, value));
    if (name !== split) {
      for (const choice of choices.filter(inWhole)) assert.deepEqual(choice, inWhole(choice));
      continue;
    }
    const blank = (choice) => ({
      value: choice.value,
      count: null,
      ...('minAmount' in choice && { minAmount: null }),
    });
    const wanted = expected[name].map((choice) => (isLoaded(choice.value) ? choice : blank(choice)));
    // A write can cut a band of the whole book in two, or take the last rule that named another value.
    const known = (list) => list.filter(({ count }) => !written || count !== null);
    assert.deepEqual(known(choices), known(wanted));
  }
};

function comparePriceReads(random, both, made, { split, only, isLoaded, written, ids }) {
  const compare = sameChoices(split, isLoaded, written);
  const confined = only.length > 0 && random.chance(0.6);
  const within = () => (random.chance(0.7) ? random.pick(only) : random.some(only, 1, 3));
  const facts = () => ({ ...made.facts(), ...(confined && { [split]: within() }) });
  const [some, more, complete] = [facts(), facts(), random.chance(0.3)];
  both(some, (book) => book.prices.find(some, { complete }), { confined });
  both([some, more], (book) => book.prices.findMany([some, more], { complete }), { confined });
  both(some, (book) => book.prices.explain(some, { complete }));
  both(some, (book) => book.prices.options(some), { confined, compare });
  both(more, (book) => book.prices.options(more, { fields: [split] }), { confined: true, compare });
  const lines = [some, more].map((each) => ({ facts: each, quantity: random.pick([0, 1, 5, 12]) }));
  both(lines, (book) => book.prices.quote(lines), { confined });
  const tiered = {
    quantityCondition: random.pick(Object.keys(made.facts(1))),
    tiers: random.pick(['volume', 'graduated']),
  };
  const bare = lines.map((line) => ({
    ...line,
    facts: { ...line.facts, [tiered.quantityCondition]: undefined },
  }));
  both([bare, tiered], (book) => book.prices.quote(bare, tiered));

  const { orderBy, ...scope } = made.query();
  const byFact = random.chance(0.5);
  if (confined && byFact) scope.facts[split] = within();
  if (confined && !byFact)
    scope.where = {
      and: [
        scope.where,
        { or: [within(), within()].map((values) => ({ [split]: { in: [values].flat() } })) },
      ],
    };
  both(scope, (book) => book.prices.count(scope), { confined });
  both(scope, (book) => book.prices.list({ ...scope, orderBy, offset: 1 }), { confined });
  both(scope, (book) => [...book.prices.pages({ ...scope, orderBy, first: 40 })], { confined });
  both(scope, (book) => book.prices.facets(scope), { confined, compare });
  const id = random.pick(ids);
  both(id, (book) => book.prices.get(id));
  both(id, (book) => book.prices.list({ where: { id } }));
}

seededTest(
  'some values of a price list answer as the whole list does, through writes',
  84,
  async (random, seed) => {
    const size = [3, 12, 40, 150, 900][seed % 5];
    const isSheet = seed % 7 < 2;
    const made = randomPrices(random, size, {
      isSheet,
      conditionCount: random.int(isSheet ? 2 : 1, size > 100 ? 2 : 4),
      kinds: isSheet
        ? SHEET_KINDS.flatMap((kind) => [kind, random.pick(['equals', 'rules'])])
        : random.pick([['equals'], ['equals', 'rules'], ['equals', 'rules', 'from to', 'from', 'upTo']]),
    });
    const splits = made.model.conditions.filter(({ kind }) => kind === 'equals' || kind === 'rules');
    if (splits.length === 0) return;
    const { name: split } = random.pick(splits);
    const numbered = random.chance(0.3);
    const source = made.options.source.map(({ id, ...row }) => (numbered ? row : { id, ...row }));
    const shelf = await shelfOf({ prices: { ...made.options, source } }, split);
    const whole = await shelf.open();
    const ids = whole.prices.list({ limit: size }).map(({ id }) => id);
    assert.equal(ids.length, size);
    if (!numbered) {
      const everyRow = (book) => book.prices.list({ limit: size });
      const facts = times(20, () => made.facts());
      const built = twins(whole, await made.open());
      built({}, everyRow, { confined: true });
      for (const each of facts) built(each, (book) => book.prices.explain(each), { confined: true });
    }

    const points = shelf.info.values.map(({ value }) => value).filter((value) => typeof value !== 'object');
    const only = [
      ...random.some(points, 0, 3),
      ...(random.chance(0.3) ? [made.facts(1)[split]].flat() : []),
    ].filter((value) => value !== null);
    const part = await shelf.open({ only });
    const isWhole = part.info.tables.prices.rows === size;
    const spelt = (value) => (/^-?[\d.]+$/.test(value) ? Number(value) : value);
    const isLoaded = (value) =>
      isWhole || value === null || only.some((each) => spelt(each) === spelt(value));
    const both = twins(part, whole);
    const setting = { split, only, isLoaded, ids };
    given({ split, only }, () => {
      times(12, () => comparePriceReads(random, both, made, setting));
      both({}, (book) => book.prices.check());
      const held =
        only.length > 0
          ? part.prices.list({ facts: { [split]: only }, limit: size }).map(({ id }) => id)
          : [];
      for (let round = 0; round < (seed % 20 === 4 ? 900 : 10); round++) {
        const id = random.chance(0.4) ? (random.pick(held) ?? 'first') : `new-${round}`;
        const row = { ...made.newRow(id), ...(random.chance(0.8) && { [split]: random.pick(only) }) };
        both(row, (book) => book.prices.upsert([row]), {
          confined: id.startsWith('new') && only.includes(row[split]),
        });
        const gone = random.pick(random.chance(0.7) ? held : ids) ?? 'none';
        if (random.chance(0.3)) both(gone, (book) => book.prices.remove([gone]));
      }
      times(6, () => comparePriceReads(random, both, made, { ...setting, written: true }));
      both({}, (book) => book.changes(), { confined: true });
      both({}, (book) => book.prices.check());
      both({}, (book) => book.save().length > 0);
    });
    for (const book of [part, whole]) book.dispose();
  },
);

function compareCalendarReads(random, both, made, { split, only, held, written }) {
  const { clock, booking } = made.calendar;
  const confined = only.length > 0 && random.chance(0.6);
  const asked = clock.written(booking(confined ? random.pick(held) : undefined));
  const { resource, ...free } = asked;
  const isHeld = held.includes(resource);
  both(asked, (book) => book.calendar.isAvailable(asked), { confined: isHeld });
  both(asked, (book) => book.calendar.freeSlots(asked), { confined: isHeld });
  both(asked, (book) => book.resources.get(resource), { confined: isHeld });
  both(asked, (book) => book.calendar.reservations.list({ where: { resource } }), { confined: isHeld });
  both(asked, (book) => book.prices.search({ where: { room: resource } }), { confined: isHeld });
  const facts = { room: resource, date: asked.from.slice(0, 10) };
  both(facts, (book) => book.prices.find(facts), { confined: isHeld });
  both(facts, (book) => book.prices.find({ date: facts.date }, { complete: true }), { confined: true });
  both({}, (book) => split === 'id' || book.calendar.reservations.facets({ fields: ['resource'] }));
  both({}, (book) => split === 'id' || book.prices.options({}, { fields: ['room'] }));
  const byRoom = sameChoices(split === 'id' ? undefined : split);
  both(facts, (book) => book.prices.options(facts, { fields: ['group', 'weekday'] }), {
    confined: isHeld,
    compare: byRoom,
  });

  const filter = { [split]: { in: random.some(only, 1, 2) } };
  const where = confined
    ? filter
    : random.pick([undefined, { beds: { ne: 1 } }, { beds: { gte: 2 } }, { id: resource }]);
  const compare = sameChoices(split, (value) => only.includes(value) || written === 'whole', written);
  both([where, free], (book) => book.resources.search({ where, free }), { confined });
  both([where, free], (book) => book.resources.facets({ where, free, fields: ['id', 'beds'] }), {
    confined,
    compare,
  });
  const stay = { ...made.query().sent, where };
  both(stay, (book) => book.stays(stay), { confined });
  both({}, (book) => book.calendar.reservations.count());
  both({}, (book) => book.calendar.clashes());
}

function writeCalendar(random, both, made, { held, size }, round) {
  const { clock, booking, newResource, anyId } = made.calendar;
  const asked = { id: `new-${round}`, ...clock.written(booking()) };
  both(asked, (book) => book.calendar.reserve(asked), { confined: held.includes(asked.resource) });
  const id = random.pick([`${random.int(0, size)}`, `new-${random.int(0, round)}`]);
  const to = clock.written(booking());
  const [resource, price] = [asSource(newResource(anyId())), made.prices.newRow(`added-${round}`)];
  random.pick([
    () => both([id, to], (book) => book.calendar.move(id, to)),
    () => both(id, (book) => book.calendar.cancel(id)),
    () => both(resource, (book) => book.resources.upsert([resource])),
    () => both(price, (book) => book.prices.upsert([price])),
  ])();
}

seededTest('some resources answer as the whole calendar does, through bookings', 24, async (random, seed) => {
  const size = [2, 8, 20, 120][seed % 4];
  const made = randomStays(random, {
    season: SEASONS[seed % SEASONS.length],
    size,
    ruleShare: random.pick([0, 0.3]),
  });
  const named = random.pick(['beds', 'beds', 'id', 'room']);
  const split = named === 'room' ? 'id' : named;
  const shelf = await shelfOf(made.options, named);
  const whole = await shelf.open();
  const only = random.some(
    shelf.info.values.map(({ value }) => value),
    1,
    2,
  );
  const part = await shelf.open({ only });
  const held = part.resources.list({ where: { [split]: { in: only } }, limit: size }).map(({ id }) => id);
  const built = await openBuilt(made.options);
  const bridge = Symbol.for('ratebook.storeBridge');
  assert.deepEqual(
    [part, whole].map((book) => book[bridge].calendarId),
    times(2, () => built[bridge].calendarId),
  );

  const setting = { split, only, held, size, written: part[bridge].isPartial ? false : 'whole' };
  given({ named, only }, () => {
    times(3, () => compareCalendarReads(random, twins(whole, built), made, { ...setting, written: 'whole' }));
    const both = twins(part, whole);
    times(10, () => compareCalendarReads(random, both, made, setting));
    times(30, (round) => writeCalendar(random, both, made, setting, round));
    times(6, () =>
      compareCalendarReads(random, both, made, { ...setting, written: setting.written || true }),
    );
    both({}, (book) => book.changes(), { confined: true });
  });
  for (const book of [part, whole, built]) book.dispose();
});

seededTest(
  'stays answer as in the whole book when a condition splits the prices',
  6,
  async (random, seed) => {
    const made = randomStays(random, { season: SEASONS[seed % SEASONS.length], size: 12, ruleShare: 0 });
    const shelf = await shelfOf(made.options, 'group');
    const both = twins(await shelf.open({ only: ['member'] }), await shelf.open());
    for (const { sent } of times(20, made.query))
      both(sent, (book) => book.stays(sent), { confined: !Array.isArray(sent.facts?.group) });
  },
);

/** Reads that every book of a shelf can answer, since each has all lookups and adjustments. */
function compareTables(both, { config }) {
  for (const { name } of [...config.lookups, ...config.adjustments]) {
    const read = ({ tables }) => [tables[name].list(), tables[name].options({}), tables[name].check()];
    both(name, read, { confined: true });
  }
  both({}, (book) => book.check());
}

/** Writes to a lookup or an adjustment, which belong to no value. */
function writeTables(random, both, { writers }) {
  const name = random.pick(Object.keys(writers).filter((each) => each !== 'prices' && each !== 'resources'));
  const [row, gone] = [writers[name].newRow(writers[name].anyId()), writers[name].anyId()];
  both(row, (book) => book.tables[name].upsert([row]), { confined: true });
  both(gone, (book) => book.tables[name].remove([gone]), { confined: true });
  both({}, (book) => book.changes(), { confined: true });
}

seededTest('some values give the totals and stays of the whole book', 36, async (random, seed) => {
  const named = ['sku', 'sku', 'home', 'guests'][seed % 4];
  const homes = named !== 'sku' || random.chance(0.4) ? 6 : 0;
  const made = randomBook(random, {
    homes,
    leastSteps: 1,
    usual: named !== 'sku' && random.chance(0.5),
    splitBy: named,
  });
  const shelf = await shelfOf(made.config, named);
  const points = shelf.info.values.map(({ value }) => value).filter((value) => typeof value !== 'object');
  const only = random.some(points, 1, 2);
  const [part, whole, built] = [await shelf.open({ only }), await shelf.open(), await openBuilt(made.config)];
  const field = named === 'home' ? 'id' : named;
  const isSupplied =
    made.config.lookups.some(({ gives }) => gives.includes('sku')) ||
    'sku' in (made.config.resources?.fields ?? {});

  function compareTotals(both) {
    const [order, options] = [made.order(), made.rounding()];
    const isHeld = ({ resource }) => only.includes(whole.resources.get(resource)[field]);
    const isLoaded = ({ facts = {} }) =>
      [{ ...order.facts, ...facts }.sku].flat().every((sku) => only.includes(sku));
    const confined =
      named === 'sku'
        ? !isSupplied && [{}, ...(order.lines ?? [])].every(isLoaded)
        : order.stay && isHeld(order.stay);
    both([order, options], (book) => book.total(order, options), { confined });
    if (!homes) return;
    const query = made.staysQuery();
    both(query, (book) => book.stays(query));
    const within =
      named === 'sku' ? { facts: { ...query.facts, sku: only[0] } } : { where: { [field]: { in: only } } };
    both([query, within], (book) => book.stays({ ...query, ...within }), {
      confined: named !== 'sku' || !isSupplied,
    });
  }
  given({ named, only }, () => {
    times(4, () => compareTotals(twins(whole, built)));
    const both = twins(part, whole);
    for (let round = 0; round < 3; round++) {
      times(8, () => compareTotals(both));
      compareTables(both, made);
      writeTables(random, both, made);
    }
  });
  for (const book of [part, whole, built]) book.dispose();
});

test('where a lookup gives the fact of the split, its answer has to be loaded', async () => {
  const shelf = await shelfOf(
    {
      prices: { source: rows('zone,amount; near,5; far,20; *,99') },
      lookups: [
        {
          name: 'zones',
          source: rows('country,zone; DE,near; NZ,far'),
          conditions: ['country'],
          gives: ['zone'],
        },
      ],
      adjustments: [step('tax', 'vat', 'zone,amount; near,19; far,0')],
    },
    'zone',
  );
  const book = await shelf.open({ only: ['near'] });
  const total = (facts) => book.total({ lines: [line(facts)] }).total;
  assert.equal(total({ country: 'DE', zone: 'far' }), '5.95');
  assert.throws(() => total({ country: 'NZ', zone: 'near' }), { code: 'NOT_LOADED', values: ['far'] });
  assert.equal(book.tables.vat.count(), 2);
  book.tables.zones.upsert([{ id: 'moved', country: 'AT', zone: 'far' }]);
  assert.throws(() => total({ country: 'AT' }), { code: 'NOT_LOADED', values: ['far'] });
});

test('every spelling of a number finds its part', async () => {
  const source = times(1200, (n) => ({ rate: `${Math.floor(n / 300) * 5}.00`, size: n % 300, amount: 1 }));
  const shelf = await shelfOf({ prices: { source, amount: 'amount', fields: { rate: 'decimal' } } }, 'rate');
  assert.equal(shelf.info.parts, 5);
  for (const rate of [0, -0, '-0.00', '+0', '.0', 10, '10.0', '1e1', '010', 10n]) {
    const { prices } = await shelf.open({ only: [rate] });
    assert.equal(prices.count({ where: { rate } }), 300, String(rate));
  }
});

test('where the ids are the split, an error names the id and an absent one can be loaded', async () => {
  const shelf = await shelfOf({ resources: { source: ['a', 'b', 'c'].map((id) => ({ id })) } }, 'id');
  const { resources } = await shelf.open({ only: ['a', 'gone'] });
  assert.equal(resources.get('gone'), undefined);
  assert.throws(() => resources.get('b'), { code: 'NOT_LOADED', values: ['b'] });
});

test("a value's lowest price counts those that it shares, and one value's spellings share a numbering", async () => {
  const homes = await shelfOf(
    {
      resources: {
        source: [
          { id: 'a', city: 'Paris' },
          { id: 'b', city: 'Rome' },
        ],
      },
      prices: {
        source: [
          ['a', 100],
          ['*', 20],
          ['b', 15],
          ['ghost', 1],
        ].map(([home, amount]) => ({ home, date: '2027-01-02', amount })),
      },
      calendar: { from: '2027-01-01', to: '2027-02-01' },
      stays: { resource: 'home', date: 'date' },
    },
    'city',
  );
  assert.deepEqual(
    homes.info.values.map(({ minAmount }) => minAmount),
    ['20', '15'],
  );

  const source = ['DE', 'AT', { in: ['DE'] }, '!DE'].map((country) => ({ country, amount: 1 }));
  const shelf = await shelfOf(
    { prices: { source, conditions: [{ name: 'country', rules: true }] } },
    'country',
  );
  assert.deepEqual(
    (await shelf.open()).prices.list().map(({ id }) => id),
    ['*:1', 'AT:1', 'DE:1', 'DE:2'],
  );
});
