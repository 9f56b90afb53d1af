// Books race with seeded delays, lost messages and republishing. One plain book replays each commit as it lands.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { open } from 'ratebook';
import { memoryStore } from 'ratebook/store';
import { fail, join, seeded, snapshot, stay } from './support/scene.js';

const resources = ['a', 'b'];
const hour = (n) => new Date(Date.UTC(2027, 2, 1, n));
const rowsOf = (book) => book.calendar.reservations.list({ limit: 1000 });

/** A store that shows every commit to a local calendar, which throws if the rules forbid it. */
function audited(store, referee, faults) {
  return {
    ...store,
    async commit(commit) {
      if (!(await store.commit(commit))) return false;
      const [{ id, record }] = commit.reservations;
      try {
        const existed = referee.calendar.cancel(id);
        assert.ok(record || existed, 'only a reservation that exists is cancelled');
        if (record) referee.calendar.reserve(record.row);
      } catch (error) {
        faults.push(error);
      }
      return true;
    },
  };
}

function overBadLine(store, below) {
  const delay = async () => {
    for (let ticks = below(4) ** 3; ticks > 0; ticks--) await tick();
  };
  const send = (method) => async (argument) => {
    await delay();
    if (below(40) === 0) await fail();
    const reply = await store[method](argument);
    await delay();
    return below(40) === 0 ? fail() : reply;
  };
  return { read: send('read'), commit: send('commit'), adopt: store.adopt };
}

function randomCall(shared, below) {
  const start = below(8 * 24);
  const times = { from: hour(start), to: hour(start + 1 + below(40)) };
  const resource = resources[below(resources.length)];
  const id = `r${below(16)}`;
  const calls = [
    () => shared.reserve({ id, resource, ...times, seats: 1 + below(2) }),
    () => shared.reserve({ id, resource, ...times }),
    () => shared.move(id, [times, { resource }, { resource, ...times }][below(3)]),
    () => shared.cancel(id),
    () => shared.load({ resources: [resource], ...times }),
  ];
  return calls[below(calls.length)]();
}

for (let seed = 1; seed <= 6; seed++) {
  test(`every commit is one that a single calendar would accept (seed ${seed})`, async () => {
    const below = seeded(seed);
    const bytes = await snapshot({
      timeZone: 'Asia/Kolkata',
      resources,
      rules: { capacity: 2, bufferMinutes: 200 },
      reservations: [stay('r0', 'a', 2, 4), stay('r1', 'b', 3, 7)],
    });
    const referee = await open(bytes);
    const faults = [];
    const store = audited(memoryStore(), referee, faults);
    const line = overBadLine(store, below);
    const servers = await Promise.all([0, 1, 2].map(() => join(bytes, line)));
    const seen = new Set();
    let current = bytes;

    async function customer(_, n) {
      for (let step = 0; step < 80; step++) {
        const server = n % servers.length;
        try {
          await randomCall(servers[server], below);
        } catch (error) {
          assert.equal(error.name, 'RatebookError', error.stack);
          seen.add(error.code);
          if (error.code === 'STALE_SNAPSHOT') servers[server] = await join(current, line);
        }
        if (n > 0 || step % 20 !== 10) continue;
        // Whatever a book holds at some moment, however stale or partly loaded, is fit to publish.
        current = servers[below(servers.length)].book.save();
        await (await join(current, store)).adopt();
      }
    }
    await Promise.all(Array.from({ length: 9 }, customer));

    assert.deepEqual(faults, []);
    assert.ok(['UNAVAILABLE', 'CONFLICT', 'STALE_SNAPSHOT'].every((code) => seen.has(code)));
    for (const server of servers) {
      await server.load();
      assert.deepEqual(rowsOf(server.book), rowsOf(referee));
    }
  });
}
