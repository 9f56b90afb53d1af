// Books of some of a shelf's values, on one store with each other and with the whole book.
import assert from 'node:assert/strict';
import { after, mock, test } from 'node:test';
import { open } from 'ratebook';
import { publish } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import { memoryStore, sharedCalendar } from 'ratebook/store';
import { emptyFolder } from '../../support/shelves.js';
import { seededTest } from '../support/random.js';
import { feed } from './support/feeds.js';
import { fail, march, precededBy, stay, unreliable } from './support/scene.js';

const warned = mock.method(console, 'warn', () => {}).mock;
const notLoaded = { code: 'NOT_LOADED' };
const cities = { a: 'Rome', b: 'Rome', c: 'Oslo', d: 'Oslo' };
const rooms = Object.keys(cities);

/** Rooms a and b are in Rome, c and d in Oslo. Each city has a reservation and a feed's block. */
async function shelfOf(t, blocks = { x: [2, 5] }) {
  const folder = emptyFolder(t);
  const calendar = {
    from: march(1),
    to: '2027-04-01',
    reservations: { source: [stay('roman', 'a', 10, 12), stay('nordic', 'c', 10, 12)] },
    ical: [
      { resource: 'a', source: feed({ y: [6, 8] }) },
      { resource: 'c', source: feed(blocks) },
    ],
  };
  const resources = { source: rooms.map((id) => ({ id, city: cities[id] })) };
  await publish({ resources, calendar, split: 'city', onWarning() {} }, folder);
  return openShelf(folder);
}

async function join(shelf, store, ...only) {
  const book = await shelf.open(only.length > 0 ? { only } : {});
  return { ...sharedCalendar(book, store), book };
}

async function scene(t) {
  const [shelf, store] = [await shelfOf(t), memoryStore()];
  const [whole, rome, oslo] = await Promise.all(
    [[], ['Rome'], ['Oslo']].map((only) => join(shelf, store, ...only)),
  );
  const blockOn = (resource) =>
    whole.book.calendar.reservations.list({ where: { resource } }).find(({ id }) => id.startsWith('ical:'))
      .id;
  return { shelf, store, whole, rome, oslo, blocks: [blockOn('a'), blockOn('c')] };
}

const isFree = (shared, resource, day) =>
  shared.isAvailable({ resource, from: march(day), to: march(day + 1) });

test('all books of a shelf share one store', async (t) => {
  const { whole, rome, oslo } = await scene(t);
  await rome.reserve(stay('one', 'b', 1, 3));
  await oslo.reserve(stay('two', 'd', 1, 3));
  await assert.rejects(whole.reserve(stay('three', 'b', 2, 4)), { code: 'UNAVAILABLE', conflicts: ['one'] });
  await assert.rejects(oslo.reserve(stay('one', 'd', 20, 21)), notLoaded);
  assert.deepEqual(await whole.adopt(), []);
  assert.deepEqual(
    [await rome.isCurrent(), await oslo.cancel('two'), await oslo.cancel('two')],
    [true, true, false],
  );
});

test('a partial book throws for what it lacks, and stores nothing', async (t) => {
  const { shelf, store, oslo, blocks } = await scene(t);
  await oslo.reserve(stay('stored', 'd', 1, 3));
  const line = unreliable(store);
  const rome = await join(shelf, line, 'Rome');
  const calls = [
    () => rome.adopt(),
    () => rome.load({ resources: ['a', 'c'] }),
    () => isFree(rome, 'c', 20),
    () => rome.reserve(stay('new', 'c', 20, 21)),
    () => rome.move('roman', { resource: 'd' }),
    ...['nordic', 'stored', 'unheard of', blocks[1]].flatMap((id) => [
      () => rome.cancel(id),
      () => rome.move(id, { resource: 'b' }),
    ]),
  ];
  for (const call of calls) await assert.rejects(call, notLoaded, String(call));
  assert.deepEqual([line.calls.commit, line.calls.adopt], [0, 0]);
});

test('a reservation or a block that was moved in from another value takes its nights', async (t) => {
  const { whole, rome, oslo, blocks } = await scene(t);
  for (const id of ['nordic', blocks[1]]) await whole.move(id, { resource: 'b' });
  await assert.rejects(rome.reserve(stay('over', 'b', 3, 4)), {
    code: 'UNAVAILABLE',
    conflicts: [blocks[1]],
  });
  assert.deepEqual(
    [await isFree(rome, 'b', 10), await isFree(oslo, 'c', 10), await isFree(oslo, 'c', 3)],
    [false, true, true],
  );
  assert.equal(await rome.cancel('nordic'), true);
  await assert.rejects(rome.cancel(blocks[1]), notLoaded);
});

test("a moved block's end reaches a book that cannot see its source, even if the adoption dies", async (t) => {
  const { store, whole, blocks } = await scene(t);
  await whole.move(blocks[1], { resource: 'b' });
  const newer = await shelfOf(t, { x: [2, 7] });
  const line = unreliable(store);
  line.next(
    'adopt',
    precededBy(() => line.always('read', fail)),
  );
  await assert.rejects((await join(newer, line)).adopt(), { code: 'LOAD_FAILED' });
  assert.equal(await isFree(await join(newer, store, 'Rome'), 'b', 3), true);
  await (await join(newer, store)).adopt();
  assert.equal(await isFree(await join(newer, store, 'Rome'), 'b', 3), true);
  assert.equal(await isFree(await join(newer, store, 'Oslo'), 'c', 6), false);
});

test("booking under an id that another value's reservation has takes nobody's seats away", async (t) => {
  const { shelf, store, whole, rome, oslo } = await scene(t);
  warned.resetCalls();
  await rome.reserve(stay('nordic', 'b', 10, 12));
  await assert.rejects(oslo.reserve(stay('over', 'c', 10, 11)), { code: 'UNAVAILABLE' });
  assert.match(warned.calls[0].arguments[0], /"nordic".* Give it another id/);
  assert.deepEqual([await isFree(whole, 'b', 10), await isFree(whole, 'c', 10)], [false, false]);
  assert.deepEqual(await whole.adopt(), []);

  await whole.move('nordic', stay(undefined, 'c', 20, 21));
  await whole.cancel('nordic');
  const later = await join(shelf, store);
  assert.deepEqual([await isFree(later, 'c', 10), await isFree(later, 'c', 20)], [false, true]);
});

test("a partial book's booking counts once in a snapshot that has it too", async (t) => {
  const { store, whole, rome } = await scene(t);
  await rome.reserve(stay('one', 'b', 1, 3));
  await whole.move('one', { resource: 'd' });
  const saved = await open(whole.book.save());
  const shared = sharedCalendar(saved, store);
  await shared.adopt();
  await shared.move('one', { resource: 'b' });
  await shared.load();
  assert.equal(saved.calendar.reservations.count({ where: { resource: 'd' } }), 0);
});

const { shelf, blocks } = await scene({ after });

seededTest(
  'a partial book does what the whole book would, or throws NOT_LOADED and does nothing',
  30,
  async (random) => {
    const store = memoryStore();
    const model = await join(shelf, memoryStore());
    const books = { Rome: await join(shelf, store, 'Rome'), Oslo: await join(shelf, store, 'Oslo') };
    const whole = await join(shelf, store);
    const newIds = ['new 1', 'new 2', 'new 3'];
    const outcome = (promise) => promise.catch(({ code, reason }) => ({ code, reason }));
    for (let turn = 0; turn < 40; turn++) {
      const day = random.int(1, 12);
      const place = { resource: random.pick(rooms), from: march(day), to: march(day + random.int(1, 3)) };
      const id = random.pick(['roman', 'nordic', ...blocks, ...newIds]);
      const [method, ...args] = random.pick([
        ['reserve', { id: random.pick(newIds), ...place }],
        ['move', id, place],
        ['cancel', id],
        ['isAvailable', place],
      ]);
      const city = random.pick(['Rome', 'Oslo', undefined]);
      const result = await outcome((books[city] ?? whole)[method](...args));
      if (result.code !== 'NOT_LOADED') assert.deepEqual(result, await outcome(model[method](...args)));
      else if (method === 'isAvailable') assert.notEqual(cities[place.resource], city);
    }
    await model.load();
    for (const [city, shared] of Object.entries(books)) {
      await shared.load();
      const query = { where: { resource: { in: rooms.filter((room) => cities[room] === city) } } };
      assert.deepEqual(
        shared.book.calendar.reservations.list(query),
        model.book.calendar.reservations.list(query),
      );
    }
  },
);
