import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { postgresStore } from 'ratebook/store';
import { commit, day, oddIds, read, reservation } from './support/conformance.js';
import { startPostgres } from './support/postgres-server.js';

let server;
before(async () => {
  server = await startPostgres();
});
after(() => server.stop());

const emptyPool = async (options) => server.pool({ database: await server.createDatabase(), ...options });

/** The server processes that wait for a lock, once there are `count` of them. */
async function untilWaiting(pool, count) {
  for (let tries = 0; tries < 3000; tries++) {
    const { rows } = await pool.query(
      "SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()",
    );
    if (rows.length >= count) return rows.map(({ pid }) => pid);
    await sleep(10);
  }
  assert.fail(`${count} processes never waited for a lock`);
}

const insertDay = (key) => `INSERT INTO ratebook_v1_days VALUES ('default', '${key}', 1, '[]', '[]')`;

/** Starts a commit of days a, b and c, and holds it after a by inserting b in an open transaction. */
async function stallCommit(t) {
  const pool = await emptyPool({ options: '-c deadlock_timeout=50' });
  const store = postgresStore(pool);
  await store.adopt('first');
  const rival = await pool.connect();
  t.after(() => rival.release(true));
  await rival.query(`BEGIN; ${insertDay('b')}`);
  const outcome = commit(store, [day('a'), day('b'), day('c')], [reservation('r')]).catch((error) => error);
  const [pid] = await untilWaiting(pool, 1);
  return { pool, store, rival, outcome, pid, stored: () => read(store, ['a', 'c'], ['r']) };
}

const nothing = { calendar: 'first', days: [], reservations: [] };

test('an absent day that a rival is inserting makes the commit wait, then fail whole', async (t) => {
  const { rival, outcome, stored } = await stallCommit(t);
  assert.deepEqual(await stored(), nothing);
  await rival.query('COMMIT');
  assert.equal(await outcome, false);
  assert.deepEqual(await stored(), nothing);
});

test('a connection ended in the middle of a commit leaves nothing, and the pool goes on', async (t) => {
  const { pool, store, rival, outcome, pid, stored } = await stallCommit(t);
  await pool.query('SELECT pg_terminate_backend($1)', [pid]);
  assert.equal((await outcome).code, '57P01');
  await rival.query('ROLLBACK');
  assert.deepEqual(await stored(), nothing);
  assert.equal(await commit(store, [day('a'), day('b'), day('c')], [reservation('r')]), true);
});

test('adopt waits for a commit under way, and later commits queue behind it', async (t) => {
  const { pool, store, rival, outcome } = await stallCommit(t);
  const adopted = store.adopt('second');
  await untilWaiting(pool, 2);
  const later = commit(store, [day('z')]);
  await untilWaiting(pool, 3);
  await rival.query('ROLLBACK');
  await adopted;
  assert.deepEqual((await read(store, ['a', 'z'])).days, [day('a')]);
  assert.deepEqual([await outcome, await later], [true, false]);
});

test('a deadlock with a foreign transaction is a lost race', async (t) => {
  const { pool, rival, outcome, stored } = await stallCommit(t);
  const foreign = await pool.connect();
  t.after(() => foreign.release(true));
  await foreign.query(`BEGIN; SET deadlock_timeout = '1min'; ${insertDay('c')}`);
  const waitingForA = foreign.query(insertDay('a'));
  await untilWaiting(pool, 2);
  // The commit goes on to c and closes the circle.
  await rival.query('ROLLBACK');
  assert.equal(await outcome, false);
  await waitingForA;
  await foreign.query('ROLLBACK');
  assert.deepEqual(await stored(), nothing);
});

test('clients that start at once on an empty database all find the tables', async () => {
  for (let round = 0; round < 3; round++) {
    const database = await server.createDatabase();
    const pools = Array.from({ length: 8 }, () => server.pool({ database, max: 1 }));
    await Promise.all(pools.map((pool) => pool.query('SELECT 1')));
    const won = await Promise.all(pools.map((pool, n) => commit(postgresStore(pool), [day(`day ${n}`)])));
    assert.deepEqual(won, Array(8).fill(true));
    assert.deepEqual((await pools[0].query('SELECT * FROM ratebook_format')).rows, [{ format: 1 }]);
    await Promise.all(pools.map((pool) => pool.end()));
  }
});

test('a role that may not create tables uses those that are there', async () => {
  const database = await server.createDatabase();
  const owner = server.pool({ database });
  await postgresStore(owner).adopt('first');
  await owner.query('CREATE ROLE shop; GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA public TO shop');
  const store = postgresStore(server.pool({ database, options: '-c role=shop' }));
  assert.equal(await commit(store, [day('a')]), true);
  assert.deepEqual((await read(store, ['a'])).days, [day('a')]);
});

test('namespaces share nothing', async () => {
  const pool = await emptyPool();
  const namespaces = ['', ...oddIds.filter((id) => id.length <= 200), '\0'.repeat(200)];
  for (const [n, namespace] of namespaces.entries()) {
    const documents = [[day('a', 1, ['r'])], [reservation('r', 1, { n })]];
    assert.equal(await commit(postgresStore(pool, { namespace }), ...documents, `calendar ${n}`), true);
  }
  for (const [n, namespace] of namespaces.entries()) {
    const { calendar, reservations } = await read(postgresStore(pool, { namespace }), ['a']);
    assert.deepEqual([calendar, reservations], [`calendar ${n}`, [reservation('r', 1, { n })]]);
  }
});

test('a read or a commit is one statement, and data reaches it only as parameters', async () => {
  const pool = await emptyPool();
  const sent = [];
  const query = (text, values) => {
    sent.push(text);
    return pool.query(text, values);
  };
  const store = postgresStore({ query }, { namespace: 'needle' });
  await store.adopt('needle');
  const setUp = sent.length;
  await commit(store, [day('needle 1', 1, ['needle']), day('needle 2')], [reservation('needle')], 'needle');
  assert.equal((await read(store, ['needle 1', 'needle 2'])).reservations.length, 1);
  assert.equal(sent.length, setUp + 2);
  assert.doesNotMatch(sent.join(), /needle/);
});

test('a dropped idle connection does not end the process, however many stores use the pool', async () => {
  const pool = await emptyPool({ max: 1 });
  const stores = Array.from({ length: 20 }, () => postgresStore(pool));
  assert.equal(pool.listenerCount('error'), 1);
  await commit(stores[0], [day('a')]);
  const { rows } = await pool.query('SELECT pg_backend_pid() AS pid');
  const removed = new Promise((resolve) => pool.once('remove', resolve));
  await server.pool().query('SELECT pg_terminate_backend($1)', [rows[0].pid]);
  await removed;
  assert.deepEqual((await read(stores[1], ['a'])).days, [day('a')]);
});

test('failed statements give their client back', async () => {
  const pool = await emptyPool({ max: 1 });
  const store = postgresStore(pool);
  await store.adopt('first');
  await pool.query("ALTER TABLE ratebook_v1_days ADD CHECK (key <> 'refused')");
  for (let n = 0; n < 3; n++)
    await assert.rejects(commit(store, [day('a'), day('refused')]), { code: '23514' });
  assert.equal(await commit(store, [day('a')]), true);
  assert.equal(pool.totalCount, pool.idleCount);
});

test('a newer format is refused, by a store that is running and by one that starts', async () => {
  const pool = await emptyPool();
  const refused = { name: 'RatebookError', code: 'UNSUPPORTED_VERSION' };
  const running = [postgresStore(pool), postgresStore(pool), postgresStore(pool)];
  for (const store of running) await store.adopt('first');
  await pool.query('UPDATE ratebook_format SET format = 2');
  await assert.rejects(commit(running[0], [day('a')]), refused);
  await assert.rejects(running[1].adopt('second'), refused);
  await assert.rejects(read(running[2], []), refused);
  const left =
    'SELECT calendar, (SELECT count(*)::int FROM ratebook_v1_days) AS days FROM ratebook_v1_calendars';
  assert.deepEqual((await pool.query(left)).rows, [{ calendar: 'first', days: 0 }]);
  await pool.query('DROP FUNCTION ratebook_v1_read; DROP TABLE ratebook_v1_days');
  await assert.rejects(read(postgresStore(pool), []), refused);
});

test('bad arguments are refused at once', () => {
  const pool = server.pool();
  const calls = [[], ['postgres://'], [pool, 'shop'], [pool, { nameSpace: 'a' }], [pool, { namespace: 1 }]];
  for (const call of [...calls, [pool, { namespace: 'a'.repeat(201) }]]) {
    assert.throws(() => postgresStore(...call), { code: 'INVALID_QUERY' });
  }
});
