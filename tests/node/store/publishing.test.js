import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  held,
  heldAfterLoad,
  join,
  loseReply,
  march,
  precededBy,
  scene,
  snapshot,
  stay,
} from './support/scene.js';

const stale = { name: 'RatebookError', code: 'STALE_SNAPSHOT' };
const at = (resource, from, to) => ({ resource, from: march(from), to: march(to) });

async function publish(store, contents) {
  const newer = await join(await snapshot(contents), store);
  await newer.adopt();
  return newer;
}

test("a snapshot's reservations can be moved and cancelled through the store", async () => {
  const { one, two } = await scene({ reservations: [stay('x', 'a', 1, 3), stay('y', 'b', 1, 3)] });
  await one.cancel('y');
  await one.move('x', at('c', 5, 7));
  await two.reserve(stay('p', 'a', 1, 3));
  await two.reserve(stay('q', 'b', 1, 3));
  await assert.rejects(two.reserve(stay('r', 'c', 6, 8)), { code: 'UNAVAILABLE', conflicts: ['x'] });
});

test('cancelling a reservation that runs far past the bounds writes only the days inside', async () => {
  const { store, one, two } = await scene({
    reservations: [{ ...stay('x', 'a', 30, 31), to: '2999-01-01' }],
  });
  await one.cancel('x');
  assert.equal(await two.isAvailable(at('a', 30, 31)), true);
  const { days } = await store.read({ days: ['a_2027_03_31', 'a_2027_04_01'], reservations: [] });
  assert.deepEqual(
    days.map(({ key }) => key),
    ['a_2027_03_31'],
  );
});

test('an empty store rests on the first calendar to write, not to read or be refused', async () => {
  const { store, one } = await scene({ reservations: [stay('x', 'a', 1, 3)] });
  const other = await join(await snapshot(), store);
  await one.load();
  await assert.rejects(one.reserve(stay('y', 'a', 1, 3)), { code: 'UNAVAILABLE' });
  assert.deepEqual([await one.isCurrent(), await other.isCurrent()], [true, true]);
  await other.reserve(stay('y', 'b', 1, 3));
  assert.deepEqual([await one.isCurrent(), await other.isCurrent()], [false, true]);
  await assert.rejects(one.reserve(stay('z', 'c', 1, 3)), stale);
  await one.adopt();
  await one.reserve(stay('z', 'c', 1, 3));
  await assert.rejects(other.cancel('y'), stale);
});

test('a snapshot with new prices and the same calendar needs no adoption', async () => {
  const { store, one } = await scene({ prices: { source: [{ plan: 'basic', amount: '10' }] } });
  await one.reserve(stay('x', 'a', 1, 3));
  const dearer = await join(await snapshot({ prices: { source: [{ plan: 'basic', amount: '12' }] } }), store);
  assert.equal(await dearer.cancel('x'), true);
});

test("a server on the old snapshot cannot write over the new one's reservations, but can still read", async () => {
  const { store, one } = await scene();
  await one.reserve(stay('x', 'a', 1, 3));
  const newer = await publish(store, { resources: ['a', 'b', 'd'], reservations: [stay('new', 'b', 1, 3)] });
  await assert.rejects(one.reserve(stay('y', 'b', 1, 3)), stale);
  await assert.rejects(one.reserve(stay('y', 'd', 1, 3)), stale);
  await assert.rejects(one.move('x', { resource: 'b' }), stale);
  await assert.rejects(one.cancel('x'), stale);
  await assert.rejects(one.cancel('new'), stale);
  await newer.move('x', { resource: 'd' });
  await one.load();
  assert.equal(one.book.calendar.isAvailable(at('a', 1, 3)), true);
});

test('a server on the old snapshot never calls a slot free through the store', async () => {
  const { store, one } = await scene();
  await one.reserve(stay('x', 'a', 1, 3));
  await publish(store, { reservations: [stay('new', 'b', 1, 3)] });
  await assert.rejects(one.isAvailable(at('b', 1, 3)), stale);
  assert.equal(await one.isAvailable(at('a', 1, 3)), false);
});

test('adopt refuses a book with changes that no other server would see', async () => {
  const { bytes, store, one } = await scene({ reservations: [stay('x', 'a', 1, 3)] });
  await one.reserve(stay('stored', 'b', 1, 3));
  const localChanges = [
    ({ calendar }) => calendar.reserve(stay('owner', 'c', 1, 3)),
    ({ calendar }) => calendar.move('x', at('a', 5, 7)),
    ({ calendar }) => calendar.cancel('x'),
    ({ resources }) => resources.remove(['c']),
  ];
  for (const change of localChanges) {
    const publisher = await join(bytes, store);
    await publisher.load();
    await publisher.adopt();
    change(publisher.book);
    await assert.rejects(publisher.adopt(), { code: 'INVALID_QUERY', message: /save\(\)/ });
    await (await join(publisher.book.save(), store)).adopt();
    await assert.rejects(one.reserve(stay('guest', 'c', 1, 3)), stale);
  }
});

test('an adoption between a decision and its commit stops the commit', async () => {
  const { bytes, store, one, line } = await scene();
  line.next(
    'commit',
    precededBy(() => publish(store, { reservations: [stay('new', 'a', 1, 3)] })),
  );
  await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), stale);
  assert.deepEqual([held(one), await heldAfterLoad(bytes, store)], [[], []]);
});

test('a booking stored just before an adoption is acknowledged, though its reply was lost', async () => {
  const { store, one, line } = await scene();
  line.next(
    'commit',
    loseReply(() => publish(store, { resources: ['a'] })),
  );
  assert.equal((await one.reserve(stay('x', 'a', 1, 3))).id, 'x');
});

test('a newer snapshot that holds stored bookings neither doubles nor revives them', async () => {
  const { store, one, two } = await scene({ rules: { capacity: 2 }, reservations: [stay('old', 'c', 1, 3)] });
  for (const [id, from] of Object.entries({ kept: 1, moved: 4, cancelled: 7, later: 10 })) {
    await one.reserve(stay(id, 'a', from, from + 2));
  }
  await two.load();
  const saved = two.book.save();
  await one.move('moved', { resource: 'b' });
  await one.cancel('cancelled');
  await one.cancel('old');
  await one.reserve(stay('missed', 'a', 20, 22));

  const newer = await join(saved, store);
  await newer.adopt();
  assert.equal(await newer.isAvailable({ ...at('a', 4, 9), seats: 2 }), true);
  assert.equal(await newer.isAvailable({ ...at('a', 1, 3), seats: 2 }), false);
  await newer.reserve(stay('second seat', 'a', 1, 3));
  await newer.cancel('later');
  assert.deepEqual(await heldAfterLoad(saved, store), [
    'kept a 1-3',
    'missed a 20-22',
    'moved b 4-6',
    'second seat a 1-3',
  ]);
});

test("the store's word stands when a newer snapshot has the reservation somewhere else", async () => {
  const { store, one } = await scene({ reservations: [stay('x', 'a', 1, 3), stay('y', 'a', 4, 6)] });
  await one.cancel('x');
  await one.move('y', { resource: 'b' });
  const newer = await publish(store, { reservations: [stay('x', 'c', 20, 22), stay('y', 'c', 24, 26)] });
  await newer.reserve(stay('z', 'c', 20, 26));
  assert.deepEqual(held(newer), ['y b 4-6', 'z c 20-26']);
});

test('stored bookings count under a newer snapshot with another zone, other bounds or a longer buffer', async () => {
  const { store, one } = await scene();
  await one.reserve({ id: 'x', resource: 'a', from: '2027-03-09T22:00Z', to: '2027-03-09T23:00Z' });
  const eastern = await publish(store, { timeZone: 'Pacific/Auckland' });
  assert.equal(await eastern.isAvailable(at('a', 10, 11)), false);
  const later = await publish(store, { rules: { bufferMinutes: 120 }, calendar: { from: march(10) } });
  await assert.rejects(later.reserve(stay('y', 'a', 10, 11)), { code: 'UNAVAILABLE', reason: 'buffer' });
});

test('a stored booking counts, and keeps its columns, under a snapshot that lacks or retypes them', async () => {
  const withColumns = (columns) => ({ reservations: [stay('old', 'c', 1, 3, columns)] });
  const { bytes, store, one } = await scene(withColumns({ guest: 'first', code: 'A1' }));
  await one.reserve(stay('x', 'a', 1, 3, { guest: 'second', code: 'B2' }));
  const newer = await publish(store, withColumns({ code: 7, floor: 2 }));
  await assert.rejects(newer.reserve(stay('y', 'a', 2, 4)), { code: 'UNAVAILABLE', conflicts: ['x'] });
  await newer.move('x', { resource: 'b' });
  const reader = await join(bytes, store);
  await reader.load();
  const { resource, guest, code } = reader.book.calendar.reservations.get('x');
  assert.deepEqual([resource, guest, code], ['b', 'second', 'B2']);
});
