// Loads too large for one round trip.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memoryStore } from 'ratebook/store';
import { held, join, march, snapshot, stay } from './support/scene.js';

const odd = 'a_2027_03_01\n😀';
const resources = ['a', 'b', odd, ...Array.from({ length: 600 }, (_, index) => `spare ${index}`)];
const bytes = await snapshot({
  resources,
  reservations: [stay('cancelled', 'a', 1, 3), stay('moved', 'a', 4, 6), stay('kept', 'b', 1, 3)],
  calendar: { to: '2028-03-01' },
  rules: { bufferMinutes: 60 },
});

/** A store with some changes. `asked` collects the days of each read after them. */
async function changedStore(listDays) {
  const store = memoryStore();
  const writer = await join(bytes, store);
  await writer.cancel('cancelled');
  await writer.move('moved', { resource: 'b', from: march(20), to: march(22) });
  await writer.reserve(stay('early', odd, 8, 10));
  await writer.reserve(stay('late', 'spare 599', 25, 27));
  const asked = [];
  const read = (keys) => {
    asked.push(keys.days);
    return store.read(keys);
  };
  return { writer, asked, store: { ...store, read, listDays: listDays(store) } };
}

const listings = {
  'lists its days': (store) => store.listDays,
  'has too many days to list': () => async () => undefined,
  'has no listDays': () => undefined,
};

for (const [kind, listDays] of Object.entries(listings)) {
  test(`a large load is complete when the store ${kind}`, async () => {
    const { writer, store } = await changedStore(listDays);
    const reader = await join(bytes, store);
    reader.book.calendar.cancel('kept');
    await reader.load();
    assert.deepEqual(held(reader), [
      `early ${odd} 8-10`,
      'kept b 1-3',
      'late spare 599 25-27',
      'moved b 20-22',
    ]);
    await writer.cancel('early');
    await reader.load();
    assert.deepEqual(held(reader), ['kept b 1-3', 'late spare 599 25-27', 'moved b 20-22']);
  });

  test(`a large load keeps to its range and buffer when the store ${kind}`, async () => {
    const { store } = await changedStore(listDays);
    const reader = await join(bytes, store);
    await reader.load({ from: march(22), resources: resources.slice(0, -1) });
    assert.deepEqual(held(reader), ['cancelled a 1-3', 'kept b 1-3', 'moved b 20-22']);
  });
}

test('a large load asks only for the days that changed', async () => {
  const { store, asked } = await changedStore(listings['lists its days']);
  await (await join(bytes, store)).load();
  assert.equal(asked.length, 1);
  assert.deepEqual(asked[0].toSorted(), (await store.listDays(100)).sort());
});

test('a reservation that moves to an unlisted day during a large load is found there', async () => {
  const { writer, store } = await changedStore((inner) => async (most) => {
    const keys = await inner.listDays(most);
    await writer.move('early', { resource: 'spare 0', from: march(14), to: march(15) });
    return keys;
  });
  const reader = await join(bytes, store);
  await reader.load();
  assert.equal(held(reader)[0], 'early spare 0 14-15');
});
