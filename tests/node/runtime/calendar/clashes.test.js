import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { fed } from '../../store/support/feeds.js';
import { assertFails, openBuilt } from '../../support/books.js';
import { seededTest, times } from '../../support/random.js';

const hour = (n) => new Date(Date.UTC(2027, 2, 1, n)).toISOString();

/** Counts the seats of each hour. */
function naiveClashes(resources, reservations, hours) {
  const clashes = [];
  for (const { id: resource, seats } of resources) {
    for (let n = 0; n < hours; n++) {
      const there = reservations.filter(
        (row) => row.resource === resource && row.from <= hour(n) && hour(n) < row.to,
      );
      if (there.reduce((sum, row) => sum + row.seats, 0) <= seats) continue;
      const last = clashes.at(-1);
      if (last?.resource !== resource || last.to !== hour(n))
        clashes.push({ resource, from: hour(n), ids: [] });
      const clash = clashes.at(-1);
      clash.to = hour(n + 1);
      clash.ids = [...new Set([...clash.ids, ...there.map(({ id }) => id)])].sort();
    }
  }
  return clashes;
}

seededTest('clashes are the hours with more seats taken than there are', 25, async (random) => {
  const resources = ['a', 'b', 'c'].map((id) => ({ id, seats: random.int(0, 3) }));
  const reservations = times(random.int(1, 25), (n) => {
    const start = random.int(-4, 50);
    const place = {
      resource: random.pick(resources).id,
      from: hour(start),
      to: hour(start + random.int(1, 9)),
    };
    return { id: `r${n}`, ...place, seats: random.int(1, 2) };
  });
  const rules = { capacity: { field: 'seats' }, bufferMinutes: 90 };
  const book = await openBuilt({
    resources: { source: resources },
    calendar: { from: hour(0), to: hour(48), reservations: { source: reservations }, rules },
    onWarning() {},
  });
  assert.deepEqual(book.calendar.clashes(), naiveClashes(resources, reservations, 48));
  book.calendar.cancel(reservations.pop().id);
  resources[0].seats = random.int(0, 3);
  book.resources.upsert([resources[0]]);
  assert.deepEqual(book.pin().calendar.clashes(), naiveClashes(resources, reservations, 48));
});

test('a block takes every seat, and so overbooks nothing by itself', async () => {
  const count = async (events, capacity) =>
    (await open(await fed(events, { rules: { capacity } }))).calendar.clashes().length;
  assert.deepEqual([await count({ x: [1, 3] }, 0), await count({ x: [1, 3], y: [3, 4] }, 5)], [0, 0]);
  assert.equal(await count({ x: [1, 3], y: [2, 4] }, 5), 1);
});

test('clashes need a calendar', async () => {
  const plain = await openBuilt({ resources: { source: [{ id: 'a' }] } });
  assertFails(() => plain.calendar.clashes(), 'INVALID_QUERY');
});
