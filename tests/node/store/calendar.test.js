import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { indexedDbStore, memoryStore, sharedCalendar } from 'ratebook/store';
import { held, heldAfterLoad, join, march, scene, snapshot, stay } from './support/scene.js';

const at = (resource, from, to) => ({ resource, from: march(from), to: march(to) });

test('a booking is seen by every other book, and refused there by the same rule', async () => {
  const { one, two } = await scene();
  const row = await one.reserve(stay('x', 'a', 2, 5));
  assert.deepEqual(row, one.book.calendar.reservations.get('x'));
  assert.equal(await two.isAvailable(at('a', 4, 6)), false);
  const refusal = { name: 'RatebookError', code: 'UNAVAILABLE', reason: 'booked', conflicts: ['x'] };
  await assert.rejects(two.reserve(stay('y', 'a', 4, 6)), refusal);
  await two.reserve(stay('y', 'a', 5, 6));
  assert.deepEqual(held(two), ['x a 2-5', 'y a 5-6']);
});

test('a booking is one read and one commit, of a document a day that names it by id', async () => {
  const { one, line, store } = await scene();
  await one.reserve(stay('x', 'a', 2, 4));
  assert.deepEqual(line.calls, { read: 1, commit: 1, adopt: 0 });
  const { days } = await store.read({
    days: [1, 2, 3, 4].map((day) => `a_2027_03_0${day}`),
    reservations: [],
  });
  assert.deepEqual(days, [
    { key: 'a_2027_03_02', version: 1, ids: ['x'], departed: [] },
    { key: 'a_2027_03_03', version: 1, ids: ['x'], departed: [] },
  ]);
});

test('an id in use is the same booking again, or a conflict', async () => {
  const { one, two, line } = await scene({ reservations: [stay('old', 'c', 1, 2)] });
  const row = await two.reserve(stay('x', 'a', 2, 5));
  await assert.rejects(one.reserve(stay('x', 'b', 20, 22)), { code: 'CONFLICT' });
  await assert.rejects(one.reserve(stay('old', 'b', 20, 22)), { code: 'CONFLICT' });
  assert.deepEqual(await one.reserve(stay('x', 'a', 2, 5)), row);
  await one.reserve(stay('old', 'c', 1, 2));
  assert.equal(line.calls.commit, 0);
  await two.cancel('x');
  await one.reserve(stay('x', 'b', 20, 22));
  assert.deepEqual(held(one), ['old c 1-2', 'x b 20-22']);
});

test('a book can move and cancel a reservation that it never loaded', async () => {
  const { bytes, store, one, two } = await scene({}, { retries: 0 });
  await one.reserve(stay('x', 'a', 2, 5));
  await one.reserve(stay('y', 'b', 4, 9));
  await assert.rejects(two.move('x', { resource: 'b' }), { code: 'UNAVAILABLE', conflicts: ['y'] });
  assert.equal((await two.move('x', { to: march(7) })).to, '2027-03-07T00:00:00.000Z');
  assert.equal(await (await join(bytes, store, { retries: 0 })).cancel('y'), true);
  assert.deepEqual([await one.cancel('y'), await one.cancel('never')], [false, false]);
  await assert.rejects(two.move('y', { resource: 'c' }), { code: 'INVALID_QUERY' });
  assert.deepEqual(await heldAfterLoad(bytes, store), ['x a 2-7']);
});

test('a stale copy gives way, wherever its reservation went', async () => {
  const { one, two } = await scene();
  for (const day of [1, 3, 5]) await one.reserve(stay(`from ${day}`, 'a', day, day + 2));
  await two.move('from 1', at('a', 20, 22));
  await two.move('from 3', { resource: 'b' });
  await two.cancel('from 5');
  // Enough traffic that the days no longer remember who left them.
  for (let n = 0; n < 40; n++) await two.cancel((await two.reserve(at('a', 1, 7))).id);
  await one.reserve(stay('x', 'a', 1, 7));
  assert.deepEqual(held(one), ['from 1 a 20-22', 'from 3 b 3-5', 'x a 1-7']);
});

test('day documents stay small however many reservations pass through', async () => {
  const { one, store } = await scene();
  for (let n = 0; n < 100; n++) await one.cancel((await one.reserve(at('a', 1, 2))).id);
  const { days } = await store.read({ days: ['a_2027_03_01'], reservations: [] });
  assert.deepEqual([days[0].ids.length, days[0].departed.length], [0, 32]);
});

test('load covers the resources and range that it is given, by default all, in one round trip', async () => {
  const { one, two, line } = await scene();
  for (const booking of [stay('x', 'a', 1, 9), stay('y', 'b', 8, 9), stay('z', 'a', 30, 31)]) {
    await two.reserve(booking);
  }
  await one.load({ resources: [], from: march(1), to: march(31) });
  assert.deepEqual(held(one), []);
  await one.load({ resources: ['a'], from: march(8), to: march(10) });
  assert.deepEqual(held(one), ['x a 1-9']);
  await one.load({ from: '2027-02-01', to: march(10) });
  assert.deepEqual(held(one), ['x a 1-9', 'y b 8-9']);
  await one.load();
  assert.deepEqual(held(one), held(two));
  assert.equal(line.calls.read, 4);
  assert.deepEqual(one.book.resources.list({ free: { from: march(8), to: march(9) } }), [{ id: 'c' }]);
});

test('a very large load is split, and ignores the record limit', async () => {
  const resources = Array.from({ length: 4000 }, (_, n) => `room ${n}`);
  const { bytes, two, line } = await scene({ resources });
  for (const resource of ['room 0', 'room 999']) await two.reserve(stay(resource, resource, 1, 2));
  const book = await open(bytes, { recordLimit: 1 });
  await sharedCalendar(book, line).load();
  assert.deepEqual([book.calendar.reservations.count(), line.calls.read], [2, 2]);
});

test('a reservation just outside a loaded range counts through its buffer', async () => {
  const { one, two } = await scene({ rules: { bufferMinutes: 30 } });
  await one.reserve({ id: 'x', resource: 'a', from: '2027-03-01T23:00', to: '2027-03-01T23:50' });
  await two.load({ from: march(2), to: march(3) });
  const [gap] = two.book.calendar.freeSlots(at('a', 2, 3));
  assert.equal(gap.from, '2027-03-02T00:20:00.000Z');
});

test("edits made on book.calendar cannot get a booking past the store's", async () => {
  const { bytes, store, one, two } = await scene({
    reservations: [stay('old', 'a', 1, 3), stay('far', 'c', 1, 3)],
  });
  await one.reserve(stay('x', 'b', 1, 3));
  one.book.calendar.cancel('old');
  one.book.calendar.cancel('x');
  one.book.calendar.move('far', at('c', 20, 22));
  for (const [resource, id] of Object.entries({ a: 'old', b: 'x', c: 'far' })) {
    await assert.rejects(one.reserve(stay('y', resource, 2, 4)), { code: 'UNAVAILABLE', conflicts: [id] });
  }

  one.book.calendar.reserve(stay('offline', 'a', 10, 12));
  await two.reserve(stay('online', 'a', 11, 13));
  await assert.rejects(one.reserve(stay('offline', 'a', 10, 12)), { code: 'UNAVAILABLE' });
  assert.ok(one.book.calendar.reservations.get('offline'), 'the refused draft is not lost');
  await two.cancel('online');
  await one.reserve(stay('offline', 'a', 10, 12));
  assert.ok((await heldAfterLoad(bytes, store)).includes('offline a 10-12'));
});

test('extra columns and whole-capacity blocks travel with a reservation', async () => {
  const days = [1, 2, 3, 4].map((day) => ({ resource: 'a', date: march(day), available: day !== 1 }));
  const { one, two } = await scene({
    resources: ['a'],
    reservations: [stay('old', 'a', 4, 5, { guest: 'first', paid: '10.50' })],
    rules: { capacity: 3 },
    calendar: {
      to: march(5),
      days: { source: days, resource: 'resource', date: 'date', available: 'available' },
    },
  });
  await one.reserve(stay('x', 'a', 2, 3, { guest: 'second', paid: 7, seats: 2 }));
  const moved = await two.move('x', at('a', 3, 4));
  assert.deepEqual([moved.guest, moved.paid, moved.seats], ['second', '7.00', 2]);
  const [closed] = one.book.calendar.reservations.list({ where: { from: march(1) } });
  await one.move(closed.id, at('a', 2, 3));
  assert.deepEqual(
    [await two.isAvailable(at('a', 1, 2)), await two.isAvailable(at('a', 2, 3))],
    [true, false],
  );
});

test('arguments may be reused as soon as the call returns', async () => {
  const { one } = await scene();
  const booking = { id: 'x', resource: 'a', from: new Date(march(1)), to: march(3) };
  const booked = one.reserve(booking);
  booking.resource = 'b';
  booking.from.setUTCDate(2);
  await booked;
  assert.deepEqual(held(one), ['x a 1-3']);
});

test('bad input gets the error code that the book gives, and stores nothing', async () => {
  const { one, line } = await scene({ reservations: [stay('old', 'a', 1, 3)] });
  const good = at('b', 1, 3);
  const faults = [
    { resource: 'z' },
    { resource: null },
    { to: '2028-01-01' },
    { from: '0001-01-01' },
    { seats: 0 },
  ];
  faults.push(
    { from: march(9) },
    { from: 'soon' },
    { from: new Date(Number.NaN) },
    { sets: 1 },
    { id: {} },
    { id: '' },
  );
  const bad = [undefined, null, 'a', [], {}, ...faults.map((fault) => ({ ...good, ...fault }))];
  const calls = bad.flatMap((argument) => [
    ['reserve', argument],
    ['isAvailable', argument],
    ['move', 'old', argument],
  ]);
  calls.push(['cancel'], ['cancel', {}], ['move', null, good], ['move', 'never', good]);
  let refusals = 0;
  for (const [method, ...args] of calls) {
    const local = await open(one.book.save());
    try {
      local.calendar[method](...args);
    } catch ({ code }) {
      refusals++;
      await assert.rejects(one[method](...args), { name: 'RatebookError', code });
    }
  }
  assert.ok(refusals > 40);
  assert.equal(line.calls.commit, 0);

  for (const query of [
    null,
    { resource: 'a' },
    { resources: 'a' },
    { from: 'soon' },
    { from: march(2), to: march(2) },
  ]) {
    await assert.rejects(one.load(query), { code: 'INVALID_QUERY' });
  }
  await assert.rejects(one.load({ resources: ['z'] }), { code: 'UNKNOWN_RESOURCE' });
  await assert.rejects(one.load({ from: '2028-01-01', to: '2028-01-02' }), { code: 'OUT_OF_BOUNDS' });
});

test('sharedCalendar needs a writable book with a calendar, and a store', async () => {
  const book = await open(await snapshot());
  const noCalendar = await open(await build({ resources: { source: [{ id: 'a' }] } }));
  const store = memoryStore();
  const calls = [[], [{}, store], [book.pin(), store], [noCalendar, store], [book], [book, memoryStore]];
  for (const call of [...calls, [book, store, { retries: -1 }], [book, store, { retry: 1 }]]) {
    assert.throws(() => sharedCalendar(...call), { code: 'INVALID_QUERY' });
  }
  await assert.rejects(sharedCalendar(book, indexedDbStore()).load(), {
    code: 'LOAD_FAILED',
    message: /no IndexedDB/,
  });
});

test('every call on a disposed book says so', async () => {
  const { one, line } = await scene();
  await one.adopt();
  const before = { ...line.calls };
  one.book.dispose();
  const calls = [['load'], ['adopt'], ['isCurrent'], ['cancel', 'x'], ['move', 'x', {}]];
  for (const [method, ...args] of [...calls, ['reserve', at('a', 1, 2)], ['isAvailable', at('a', 1, 2)]]) {
    await assert.rejects(one[method](...args), { code: 'DISPOSED' }, method);
  }
  assert.deepEqual(line.calls, before);
});
