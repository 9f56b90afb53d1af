import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { after, before, test } from 'node:test';
import { postgresStore } from 'ratebook/store';
import { oddIds } from './support/conformance.js';
import { startPostgres } from './support/postgres-server.js';
import { held, join, seeded, snapshot, stay } from './support/scene.js';
import { startWire } from './support/wire.js';

const [processes, capacity, days] = [8, 3, 90];
const resources = Array.from({ length: 16 }, (_, n) => `room_${n}`);
const dateOf = (day) => new Date(Date.UTC(2027, 0, 1 + day)).toISOString();
const nightsOf = ({ first, nights }) => Array.from({ length: nights }, (_, night) => first + night);
const inputOf = ({ id, resource, first, nights, seats }) => ({
  id,
  resource,
  from: dateOf(first),
  to: dateOf(first + nights),
  seats,
});

let server;
let bytes;
before(async () => {
  server = await startPostgres();
  bytes = await snapshot({
    resources,
    rules: { capacity },
    calendar: { from: '2027-01-01', to: '2027-05-01' },
  });
});
after(() => server.stop());

/** Twice what fits. The days advance with the list, so that at any moment all processes want the same ones. */
function demand(seed) {
  const below = seeded(seed);
  return Array.from({ length: 2000 }, (_, n) => ({
    id: `booking ${n}`,
    resource: resources[below(resources.length)],
    first: Math.floor((n / 2000) * days) + below(4),
    nights: 2 + below(4),
    seats: 1 + below(2),
  }));
}

/** Runs the race. A process that is killed is followed by one that repeats its unanswered bookings, or not. */
async function race(t, bookings, connection, { running = new Set(), abandon = () => false } = {}) {
  const outcomes = new Map();
  t.after(() => {
    for (const child of running) child.kill('SIGKILL');
  });
  async function start(share) {
    const child = fork(new URL('./support/racer.js', import.meta.url), {
      serialization: 'advanced',
      execArgv: [],
    });
    const closed = once(child, 'close');
    child.send({ bytes, connection, bookings: share.map(inputOf) });
    await Promise.race([once(child, 'message'), closed]);
    return async function finish() {
      running.add(child);
      child.on('message', ({ id, outcome }) => outcomes.set(id, outcome));
      child.send('go');
      const [code, signal] = await closed;
      running.delete(child);
      if (signal !== 'SIGKILL') return assert.equal(code, 0);
      const left = share.filter(({ id }) => !outcomes.has(id));
      await (await start(abandon() ? left.slice(2) : left))();
    };
  }
  const shares = Array.from({ length: processes }, (_, p) => bookings.filter((_, n) => n % processes === p));
  const ready = await Promise.all(shares.map(start));
  await Promise.all(ready.map((finish) => finish()));
  return outcomes;
}

/** Checks the tables themselves, with none of the store's code. */
async function audit(pool, bookings, outcomes) {
  const { rows } = await pool.query('SELECT id, version::int, record FROM ratebook_v1_reservations');
  const stored = new Map(rows.map((row) => [row.id, row]));
  const seatsTaken = new Map();
  const expectedDays = new Map();
  const keyOf = (resource, day) => `${resource}_${dateOf(day).slice(0, 10).replaceAll('-', '_')}`;
  for (const booking of bookings) {
    const { id, resource, seats } = booking;
    if (outcomes.has(id)) assert.equal(stored.has(id), outcomes.get(id) === 'booked', id);
    if (!stored.has(id)) continue;
    assert.equal(stored.get(id).version, 1, `${id} was written once`);
    assert.deepEqual(JSON.parse(stored.get(id).record).row, inputOf(booking));
    for (const key of nightsOf(booking).map((day) => keyOf(resource, day))) {
      seatsTaken.set(key, (seatsTaken.get(key) ?? 0) + seats);
      expectedDays.set(key, [...(expectedDays.get(key) ?? []), id].sort());
    }
  }
  assert.equal(Math.max(...seatsTaken.values()), capacity, 'no seat is oversold');
  const documents = (await pool.query('SELECT key, ids FROM ratebook_v1_days')).rows;
  assert.deepEqual(new Map(documents.map(({ key, ids }) => [key, ids.sort()])), expectedDays);

  const refused = bookings.filter(({ id }) => outcomes.get(id) === 'refused');
  for (const booking of refused) {
    const full = (day) => (seatsTaken.get(keyOf(booking.resource, day)) ?? 0) + booking.seats > capacity;
    assert.ok(nightsOf(booking).some(full), `${booking.id} was refused for a reason`);
  }
  assert.ok(stored.size > 500 && refused.length > 500);

  const fresh = await join(bytes, postgresStore(pool));
  await fresh.load();
  assert.equal(fresh.book.calendar.reservations.count(), stored.size);
}

test('8 processes race 2,000 bookings: no seat is oversold, and every acknowledged one is stored', async (t) => {
  const database = await server.createDatabase();
  const bookings = demand(1);
  const outcomes = await race(t, bookings, { ...server.connection, database });
  assert.equal(outcomes.size, 2000);
  await audit(server.pool({ database }), bookings, outcomes);
});

test('with processes killed and connections dropped mid-commit, no reservation is partial', async (t) => {
  const database = await server.createDatabase();
  const pool = server.pool({ database });
  const below = seeded(2);
  const running = new Set();
  const terminations = [];
  let [commits, kills] = [0, 0];
  const wire = await startWire(server.connection, () => {
    commits++;
    if (commits % 50 === 0 && kills < 12) {
      kills++;
      [...running][below(running.size)]?.kill('SIGKILL');
    }
    if (commits % 60 === 30) {
      const racers =
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'racer'";
      terminations.push(pool.query(racers));
    }
    return ['lose request', 'hang up', 'lose reply'][below(30)];
  });
  t.after(() => wire.close());
  const bookings = demand(3);
  const connection = { ...server.connection, database, port: wire.port, application_name: 'racer' };
  const outcomes = await race(t, bookings, connection, { running, abandon: () => below(2) === 0 });
  await Promise.all(terminations);
  assert.ok(kills >= 10 && Object.values(wire.drops).every((count) => count > 0));
  assert.ok(outcomes.size >= 2000 - 2 * kills);
  await audit(pool, bookings, outcomes);
});

test('a reply lost on the wire changes nothing twice', async (t) => {
  const fates = [];
  const wire = await startWire(server.connection, () => fates.shift());
  const pool = server.pool({ port: wire.port, database: await server.createDatabase() });
  t.after(() => pool.end().then(wire.close));
  const shared = await join(await snapshot({ rules: { capacity: 5 } }), postgresStore(pool));
  for (const fate of ['lose request', 'hang up', 'lose reply']) {
    fates.push(fate);
    const { id } = await shared.reserve(stay(undefined, 'a', 1, 3));
    fates.splice(0, Infinity, fate);
    await shared.move(id, { resource: 'b' });
    assert.deepEqual(held(shared), [`${id} b 1-3`]);
    fates.splice(0, Infinity, fate);
    assert.equal(await shared.cancel(id), true);
  }
  const { rows } = await pool.query('SELECT version::int, record FROM ratebook_v1_reservations');
  assert.deepEqual(rows, Array(3).fill({ version: 3, record: null }));
  assert.deepEqual(Object.values(wire.drops), [3, 3, 3]);
});

test('ids with underscores, quotes, NUL and emoji never collide or break a query', async () => {
  const odd = await snapshot({ resources: oddIds });
  const store = postgresStore(server.pool(), { namespace: 'odd' });
  const [one, two] = [await join(odd, store), await join(odd, store)];
  for (const id of oddIds) await one.reserve(stay(id, id, 1, 3));
  for (const id of oddIds) {
    await assert.rejects(two.reserve(stay('late', id, 2, 4)), { code: 'UNAVAILABLE', conflicts: [id] });
    assert.equal(await two.cancel(id), true);
    assert.equal(await one.isAvailable(stay(undefined, id, 2, 4)), true);
  }
  assert.deepEqual([held(one), held(two)], [[], []]);
});
