import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { memoryStore, postgresStore, sharedCalendar } from 'ratebook/store';
import { startPostgres } from '../store/support/postgres-server.js';
import { assertFails, nodesOf, openBuilt } from '../support/books.js';
import { workbook } from '../support/workbook.js';
import { oddBook, oddTexts, own, whereKey } from './odd-texts.js';

const server = await startPostgres();
const pool = server.pool();
const builtIns = () => [Object, Object.prototype, Array.prototype].map(Object.getOwnPropertyDescriptors);
const untouched = builtIns();
after(async () => {
  await server.stop();
  assert.deepEqual(builtIns(), untouched);
});

const throughJson = (value) => JSON.parse(JSON.stringify(value));
const night = (day) => ({ from: `2027-01-${day}`, to: `2027-01-${day + 1}` });

function assertTable(table, odd) {
  const [cell, where] = [own([odd, odd]), own([whereKey(odd), odd])];
  const query = { where, select: [odd], orderBy: [{ field: odd }] };
  assert.deepEqual(table.list(query), [cell]);
  assert.deepEqual([...table.pages(query)].flatMap(nodesOf), [cell]);
  const after = table.search(query).pageInfo.endCursor;
  assert.deepEqual(nodesOf(table.search({ ...query, after, includeCursor: true })), [cell]);
  assert.equal(table.count({ where: { not: { or: [where] } } }), table.count() - 1);
  assert.equal(Object.getOwnPropertyDescriptor(table.get(odd), odd).value, odd);
  const [[field, counts]] = Object.entries(table.facets({ where, fields: [odd] }));
  assert.deepEqual([field, counts.find(({ value }) => value === odd).count], [odd, 1]);
}

function assertReads(book, odd) {
  const { prices } = book;
  for (const table of [prices, book.resources, book.calendar.reservations]) assertTable(table, odd);
  const facts = own([odd, odd], ['home', odd], ['date', '2027-01-05']);
  const price = oddBook(odd).prices.source[0];
  const found = { status: 'found', price, assumed: [] };
  assert.deepEqual(prices.find(facts), found);
  assert.deepEqual(prices.find(facts, { select: [odd] }).price, own([odd, odd]));
  assert.deepEqual(throughJson(prices.findMany([facts, facts])), [found, found]);
  assert.deepEqual(structuredClone(prices.explain(facts).price), price);
  assert.deepEqual(prices.find({ home: odd, date: '2027-01-05' }).assumed, [odd]);
  assert.ok(prices.find({}).missing.includes(odd));
  assert.deepEqual(prices.list({ facts }), [price]);
  const [[condition, choices]] = Object.entries(prices.options({}, { fields: [odd] }));
  assert.deepEqual([condition, choices.find(({ value }) => value === odd).minAmount], [odd, '1.50']);
  assert.deepEqual(prices.quote([{ facts, quantity: 2 }]).lines, [{ price, quantity: 2, total: '3.00' }]);
  const stays = book.stays({ ...night(20), facts: own([odd, odd]), orderBy: [{ field: odd }] });
  assert.deepEqual(nodesOf(stays), [{ resource: own(['id', odd], [odd, odd]), ...night(20), total: '1.50' }]);
  const taken = { resource: odd, from: '2027-01-01', to: '2027-01-02' };
  assertFails(() => book.calendar.reserve(taken), 'UNAVAILABLE', { conflicts: [odd] });
}

for (const [index, odd] of oddTexts.entries()) {
  const shown = JSON.stringify(odd).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);

  test(`${shown} is data in a build and in every read`, async () => {
    const book = await openBuilt(oddBook(odd));
    assertReads(book, odd);
    assertReads(await open(book.save()), odd);
  });

  test(`${shown} is data in writes, change sets and saves`, async () => {
    const options = oddBook(odd);
    const [book, replica] = [await openBuilt(options), await openBuilt(options)];
    const [price, resource, reservation] = [
      options.prices,
      options.resources,
      options.calendar.reservations,
    ].map(({ source }) => source[0]);
    book.calendar.cancel(odd);
    book.prices.remove([odd]);
    book.resources.remove([odd]);
    replica.apply(throughJson(book.changes()));
    assert.deepEqual([replica.prices.get(odd), replica.resources.get(odd)], [undefined, undefined]);

    const [writer, reader] = [await open(book.save()), await open(book.save())];
    writer.prices.upsert([price]);
    writer.resources.upsert([resource]);
    writer.calendar.reserve({ ...reservation, ...night(10) });
    writer.calendar.move(odd, { from: reservation.from, to: reservation.to });
    reader.apply(throughJson(writer.changes()));
    for (const written of [writer, reader, await open(reader.save())]) assertReads(written, odd);

    writer.prices.upsert([{ ...price, id: 'twin' }]);
    const [tie] = writer.prices.check().ties;
    assert.deepEqual(
      [tie.ids.toSorted(), writer.prices.find(tie.facts).status],
      [[odd, 'twin'].sort(), 'ambiguous'],
    );
  });

  test(`${shown} is data in a store`, async () => {
    for (const store of [memoryStore(), postgresStore(pool, { namespace: `odd${index}` })]) {
      const [one, other] = [await openBuilt(oddBook(odd)), await openBuilt(oddBook(odd))];
      const booked = await sharedCalendar(one, store).reserve({
        id: 'new',
        resource: odd,
        ...night(10),
        ...own([odd, odd]),
      });
      assert.equal(Object.getOwnPropertyDescriptor(booked, odd).value, odd);
      const moved = await sharedCalendar(one, store).move(odd, night(12));
      const shared = sharedCalendar(other, store);
      await assert.rejects(shared.reserve({ resource: odd, ...night(12) }), { conflicts: [odd] });
      await shared.load({ resources: [odd] });
      assert.deepEqual(['new', odd].map(other.calendar.reservations.get), [booked, moved]);
      assert.equal(await shared.cancel(odd), true);
    }
  });
}

test('odd names and values come through JSON, CSV and workbooks', async () => {
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  // Readers trim cells and unwrap a header's lines. Early NULs mark a file as UTF-16, or as no text.
  const isTrimmed = (text) => text.trim() === text;
  const isPlain = (text) => isTrimmed(text) && !/[\0\n]/.test(text);
  const formats = [
    [
      oddTexts.filter(isTrimmed),
      (texts) => JSON.stringify([own(['id', 'a'], ...texts.map((text) => [text, text]))]),
    ],
    [
      oddTexts.filter(isPlain),
      (texts) => `id,${texts.map(quoted)}\na,${texts.map((text) => quoted(`${text}!`))}`,
      '!',
    ],
    [
      oddTexts.slice(0, 13),
      (texts) =>
        workbook({
          A: [
            ['id', ...texts],
            ['a', ...texts.map((text) => `${text}!`)],
          ],
        }),
      '!',
    ],
  ];
  for (const [texts, write, suffix = ''] of formats) {
    const { resources } = await openBuilt({ resources: { source: Buffer.from(write(texts)) } });
    assert.deepEqual(resources.list(), [own(['id', 'a'], ...texts.map((text) => [text, text + suffix]))]);
  }
});

test('a name that every object inherits is unknown where the book lacks it', async () => {
  const book = await openBuilt(oddBook('note'));
  for (const name of ['__proto__', 'constructor', 'toString']) {
    assertFails(() => book.prices.find(own([name, 'x'])), 'UNKNOWN_FIELD');
    assertFails(() => book.prices.count({ where: own([name, 'x']) }), 'UNKNOWN_FIELD');
    assertFails(() => book.prices.count({ where: { note: own([name, 'x']) } }), 'INVALID_QUERY');
    assertFails(() => book.prices.list({ select: [name] }), 'UNKNOWN_FIELD');
    assertFails(() => book.prices.list(own([name, {}])), 'INVALID_QUERY');
    assertFails(() => book.resources.upsert([own(['id', 'a'], [name, 'x'])]), 'UNKNOWN_FIELD');
    assertFails(() => book.apply(own(['format', 1], [name, {}])), 'INVALID_INPUT');
    await assert.rejects(build(own([name, {}])), { code: 'INVALID_INPUT' });
    assert.equal(book.prices.get(name), undefined);
  }
});

test('composed and decomposed accents are one name, one id and one value', async () => {
  const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];
  const book = await openBuilt(oddBook(decomposed));
  assertReads(book, composed);
  assert.equal(book.prices.find(own([decomposed, decomposed], ['home', decomposed])).price.id, composed);
  assert.equal(book.resources.count({ where: own([decomposed, decomposed]) }), 1);
  assert.equal(book.calendar.cancel(decomposed), true);
  const twice = [[{ id: composed }, { id: decomposed }], [own([composed, 1], [decomposed, 2])]];
  for (const source of twice)
    await assert.rejects(build({ resources: { source } }), { code: 'INVALID_INPUT' });
});

test('two conditions or reservation columns that are one name in NFC are refused', async () => {
  const names = ['caf\u00e9', 'cafe\u0301'];
  const conditions = names.map((name) => ({ name, field: 'a' }));
  const fields = own(...names.map((name) => [name, 'string']));
  const builds = [
    { prices: { source: [{ a: 1, amount: 1 }], conditions } },
    { calendar: { from: '2027-01-01', to: '2027-01-02', reservations: { fields } } },
  ];
  for (const options of builds)
    await assert.rejects(build(options), { code: 'INVALID_INPUT', message: /twice/ });
});

test('a column with an empty name stays apart from the columns that a book hides', async () => {
  const source = [
    { '': 'x', amount: 2 },
    { '': 'x', amount: 1 },
  ];
  const { prices } = await openBuilt({ prices: { source, prefer: ['first'] } });
  assert.deepEqual(prices.find({ '': 'x' }).price, { id: '1', '': 'x', amount: '2' });
});
