// What becomes of a block that the store cancelled or moved, as its source changes.
import assert from 'node:assert/strict';
import { mock, test } from 'node:test';
import { open } from 'ratebook';
import { memoryStore } from 'ratebook/store';
import { seededTest } from '../support/random.js';
import { blockOf, fed, listed, publish, takenNights } from './support/feeds.js';
import { fail, join, march, precededBy, replyAfter, snapshot, stay, unreliable } from './support/scene.js';

const warned = mock.method(console, 'warn', () => {}).mock;

const cancel = (host, id) => host.cancel(id);
const moveToB = (host, id) => host.move(id, { resource: 'b' });

/** A store in which the feed's block of 2 to 5 March has been overridden. */
async function overridden(change, store = memoryStore()) {
  const host = await join(await fed({ x: [2, 5] }), store);
  const id = blockOf(host, 'x');
  await change(host, id);
  return { store, host, id };
}

/** Adopts each snapshot in turn, and gives the nights that are taken in `a` and `b` after the last. */
async function after(store, ...snapshots) {
  for (const bytes of snapshots) await publish(store, bytes);
  return Promise.all(['a', 'b'].map((resource) => takenNights(store, snapshots.at(-1), resource)));
}

for (const [name, change, inB] of [
  ['cancelled', cancel, []],
  ['moved', moveToB, [2, 3, 4]],
]) {
  test(`a ${name} block stays so while its source says the same`, async () => {
    const { store } = await overridden(change);
    const roomier = fed({ x: [2, 5], y: [8, 9] }, { rules: { capacity: 3 } });
    assert.deepEqual(await after(store, fed({ x: [2, 5], y: [20, 21] }), roomier), [[8], inB]);
  });

  const histories = {
    'extends it': [[{ x: [2, 7] }], [2, 3, 4, 5, 6]],
    'shortens it': [[{ x: [2, 3] }], [2]],
    'drops it': [[{}], []],
    'drops it and brings it back': [
      [{}, { x: [2, 5] }],
      [2, 3, 4],
    ],
    'changes it and changes it back': [
      [{ x: [2, 6] }, { x: [2, 5] }],
      [2, 3, 4],
    ],
  };
  for (const [history, [feeds, inA]] of Object.entries(histories)) {
    test(`the source holds over a ${name} block once it ${history}`, async () => {
      const { store } = await overridden(change);
      assert.deepEqual(await after(store, ...feeds.map((events) => fed(events))), [inA, []]);
    });
  }

  test(`a ${name} block comes back with a resource that was dropped`, async () => {
    const { store } = await overridden(change, { ...memoryStore(), listDays: undefined });
    assert.deepEqual(await after(store, snapshot({ resources: ['c'] }), fed({ x: [2, 5] })), [[2, 3, 4], []]);
  });

  test(`saving is no change to the source of a ${name} block, however often`, async () => {
    const { store, host } = await overridden(change);
    const twice = (await open(host.book.save())).save();
    assert.deepEqual(await after(store, host.book.save(), twice), [[], inB]);
    assert.deepEqual(await after(store, fed({ x: [2, 5] })), [[], inB]);
  });

  test(`a change to the source of a ${name} block survives saving`, async () => {
    const { store } = await overridden(change);
    const publisher = await join(await fed({}), store);
    await publisher.load();
    assert.deepEqual(await after(store, publisher.book.save(), fed({ x: [2, 5] })), [[2, 3, 4], []]);
  });
}

test('a block can be overridden again after its source changed, and through a saved snapshot', async () => {
  const { store, id } = await overridden(cancel);
  const host = await publish(store, fed({ x: [2, 7] }));
  await host.move(id, { from: march(4) });
  await (await publish(store, host.book.save())).move(id, { from: march(5) });
  assert.deepEqual(await after(store, fed({ x: [2, 7] })), [[5, 6], []]);
  assert.deepEqual(await after(store, fed({ x: [2, 8] })), [[2, 3, 4, 5, 6, 7], []]);
});

test('a snapshot that was saved without a block differs from one whose source lacks it', async () => {
  const { store, host } = await overridden(cancel);
  const saved = await publish(store, host.book.save());
  assert.equal(await (await join(await fed({}), store)).isCurrent(), false);
  assert.equal(await saved.isCurrent(), true);
});

test('a cancelled run of days that opens and closes again is closed', async () => {
  const store = memoryStore();
  const host = await join(await listed([10, 11]), store);
  await host.cancel(host.book.calendar.reservations.list()[0].id);
  const taken = async (closed) => {
    await publish(store, listed(closed));
    return takenNights(store, listed(closed));
  };
  assert.deepEqual(await taken([10, 11, 20]), [20]);
  assert.deepEqual(await taken([20]), [20]);
  assert.deepEqual(await taken([10, 11]), [10, 11]);
});

test('a moved block keeps its nights when the bounds leave its source behind', async () => {
  const { store } = await overridden((host, id) => host.move(id, { from: march(20), to: march(22) }));
  const later = fed({ x: [2, 5] }, { calendar: { from: march(10) } });
  await publish(store, later);
  assert.deepEqual(await takenNights(store, later, 'a', 10), [20, 21]);
});

test('adopt warns when the end of a move frees a room, and only then', async () => {
  const lateStart = (host, id) => host.move(id, { from: `${march(2)}T15:00` });
  for (const [change, warnings] of [
    [cancel, 0],
    [lateStart, 0],
    [moveToB, 1],
  ]) {
    const { store, id } = await overridden(change);
    warned.resetCalls();
    await after(store, fed({ x: [2, 7] }), fed({ x: [2, 8] }));
    assert.equal(warned.calls.filter((call) => call.arguments[0].includes(id)).length, warnings);
  }
});

test("a moved block stays when a snapshot is built from the book's list of reservations", async () => {
  const { store, host, id } = await overridden(moveToB);
  const rebuilt = snapshot({ reservations: host.book.calendar.reservations.list() });
  assert.deepEqual(await after(store, rebuilt), [[], [2, 3, 4]]);
  await (await join(await rebuilt, store)).cancel(id);
  assert.deepEqual(await after(store, rebuilt), [[], []]);
});

test('an override is found however many bookings have left its days since', async () => {
  const { store, host } = await overridden(cancel);
  for (let n = 0; n < 40; n++) await host.cancel((await host.reserve(stay(`r${n}`, 'a', 2, 5))).id);
  assert.deepEqual(await after(store, fed({}), fed({ x: [2, 5] })), [[2, 3, 4], []]);
});

test('a block that is cancelled while a snapshot without it is being adopted comes back', async () => {
  const store = memoryStore();
  const host = await publish(store, fed({ x: [2, 5] }));
  const line = unreliable(store);
  line.next(
    'adopt',
    precededBy(() => host.cancel(blockOf(host, 'x'))),
  );
  await publish(line, fed({}));
  assert.deepEqual(await after(store, fed({ x: [2, 5] })), [[2, 3, 4], []]);
});

test('an adoption that fails before the switch ends no override', async () => {
  const { store } = await overridden(moveToB);
  const line = unreliable(store);
  line.always('adopt', fail);
  await assert.rejects(publish(line, fed({ x: [2, 7] })), { code: 'LOAD_FAILED' });
  assert.deepEqual(await takenNights(store, fed({ x: [2, 5] }), 'b'), [2, 3, 4]);
  assert.deepEqual(await after(store, fed({ x: [2, 5], y: [9, 10] })), [[9], [2, 3, 4]]);
});

test('an adoption that fails after the switch has ended its overrides, for good', async () => {
  const { store } = await overridden(cancel);
  const line = unreliable(store);
  line.next(
    'adopt',
    replyAfter(() => line.always('read', fail)),
  );
  await assert.rejects(publish(line, fed({ x: [2, 7] })), {
    code: 'LOAD_FAILED',
    message: /rests on the new.*again/,
  });
  assert.deepEqual(await takenNights(store, fed({ x: [2, 7] })), [2, 3, 4, 5, 6]);
  assert.deepEqual(await after(store, fed({ x: [2, 5] })), [[2, 3, 4], []]);
});

test('adopt gives the clashes of stored bookings, and not those that the snapshot has by itself', async () => {
  const { store, host, id } = await overridden(cancel);
  await host.reserve(stay('guest', 'a', 3, 8));
  const publisher = await join(await fed({ x: [2, 6], y: [20, 23], z: [22, 24] }), store);
  const clash = {
    resource: 'a',
    from: `${march(3)}T00:00:00.000Z`,
    to: `${march(6)}T00:00:00.000Z`,
    ids: ['guest', id],
  };
  assert.deepEqual(await publisher.adopt(), [clash]);
  assert.equal(publisher.book.calendar.clashes().length, 2);
  await publisher.cancel('guest');
  assert.deepEqual(await publisher.adopt(), []);
});

test('adopt gives the bookings that a lower capacity no longer holds', async () => {
  const store = memoryStore();
  const host = await join(await snapshot({ rules: { capacity: 2 } }), store);
  for (const id of ['p', 'q']) await host.reserve(stay(id, 'b', 1, 3));
  const clashes = await (await join(await snapshot(), store)).adopt();
  assert.deepEqual(
    clashes.map(({ resource, ids }) => [resource, ids]),
    [['b', ['p', 'q']]],
  );
});

seededTest('blocks follow a model through any history of feeds, overrides and saves', 12, async (random) => {
  const starts = { x: 2, y: 11, z: 20 };
  const store = memoryStore();
  // The model: where the adopted source ends each block, and what the host has made of some.
  let source = { x: 4, y: 13, z: 22 };
  const overrides = new Map();
  const build = () =>
    fed(Object.fromEntries(Object.entries(source).map(([uid, to]) => [uid, [starts[uid], to]])));
  const placeOf = (uid) =>
    overrides.has(uid) ? overrides.get(uid) : source[uid] && { resource: 'a', to: source[uid] };
  let bytes = await build();
  let host = await publish(store, bytes);
  const ids = Object.fromEntries(Object.keys(starts).map((uid) => [uid, blockOf(host, uid)]));

  for (let step = 0; step < 30; step++) {
    const uid = random.pick(Object.keys(starts));
    const to = starts[uid] + random.int(2, 3);
    const action = random.pick(['cancel', 'move', 'move', 'feed', 'feed', 'drop', 'save']);
    if (action === 'cancel') {
      assert.equal(await host.cancel(ids[uid]), Boolean(placeOf(uid)));
      if (placeOf(uid)) overrides.set(uid, undefined);
    } else if (action === 'move' && placeOf(uid)) {
      const resource = random.pick(['a', 'b']);
      await host.move(ids[uid], { resource, to: march(to) });
      overrides.set(uid, { resource, to });
    } else if (action !== 'move') {
      if (action !== 'save') {
        const { [uid]: said, ...others } = source;
        source = action === 'drop' ? others : { ...others, [uid]: to };
        if (source[uid] !== said) overrides.delete(uid);
        bytes = await build();
      }
      if (action === 'save' || random.chance(0.3)) {
        const saver = await join(bytes, store);
        await saver.load(random.pick([{}, { resources: ['a'] }, { to: march(12) }]));
        bytes = saver.book.save();
      }
      host = await publish(store, bytes);
    }
    const expected = Object.keys(starts).flatMap((each) => {
      const place = placeOf(each);
      return place ? [[ids[each], place.resource, march(place.to)]] : [];
    });
    for (const reader of [host, await join(bytes, store)]) {
      await reader.load();
      const rows = reader.book.calendar.reservations.list();
      assert.deepEqual(
        rows.map(({ id, resource, to: end }) => [id, resource, end.slice(0, 10)]),
        expected,
      );
    }
  }
});
