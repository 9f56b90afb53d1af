// The store on databases as people set them up: schemas, roles, replicas and type parsers.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { postgresStore } from 'ratebook/store';
import { startPostgres } from './support/postgres-server.js';
import { held, join, snapshot, stay } from './support/scene.js';

const bytes = await snapshot();
let server;
before(async () => {
  server = await startPostgres();
});
after(() => server.stop());

/** An empty database with these schemas. Gives a function that makes pools on it. */
async function databaseWith(...schemas) {
  const database = await server.createDatabase();
  const pool = (options, more) => server.pool({ database, options, max: 1, ...more });
  for (const schema of schemas) await pool().query(`CREATE SCHEMA ${schema}`);
  return pool;
}

const on = (pool, options) => join(bytes, postgresStore(pool, options));
const warningsOf = (t) => {
  const { mock } = t.mock.method(console, 'warn', () => {});
  return () => mock.calls.map((call) => call.arguments[0]);
};

test('roles with different search paths share the store in a named schema', async (t) => {
  const warnings = warningsOf(t);
  const pool = await databaseWith('web', 'jobs');
  // One of them made its store before there was a schema option, and the other has a stray one of its own.
  await (await on(pool('-c search_path=web'))).reserve(stay('x', 'a', 1, 3));
  await (await on(pool('-c search_path=jobs'), { schema: 'jobs' })).adopt();
  const jobs = await on(pool('-c search_path=jobs'), { schema: 'web' });
  await assert.rejects(jobs.reserve(stay('y', 'a', 2, 4)), { code: 'UNAVAILABLE', conflicts: ['x'] });
  await jobs.reserve(stay('y', 'b', 2, 4));
  const web = await on(pool('-c search_path=web'), { schema: 'web' });
  await web.load();
  assert.deepEqual([held(web), warnings()], [['x a 1-3', 'y b 2-4'], []]);
});

test('without the option, a store in another schema gets one warning that names both, and works', async (t) => {
  const warnings = warningsOf(t);
  const pool = await databaseWith('north', 'south');
  await (await on(pool('-c search_path=north'))).reserve(stay('x', 'a', 1, 3));
  assert.deepEqual(warnings(), []);
  const south = await on(pool('-c search_path=south'));
  await south.reserve(stay('y', 'a', 1, 3));
  await south.load();
  assert.deepEqual(held(south), ['y a 1-3']);
  assert.equal(warnings().length, 1);
  assert.match(warnings()[0], /"south".*"north".*schema option/);
});

test("a schema of any name is made on first use, and a transaction's search path is left alone", async () => {
  const client = (await databaseWith())();
  const schemas = ['Shop', 'shop', 'a"b\'c', '$set_up$; --', 'a, b', '\\', '🏠'.repeat(15)];
  await client.query('BEGIN; SET LOCAL search_path = public, elsewhere');
  for (const schema of schemas) {
    const store = postgresStore(client, { schema });
    await (await join(bytes, store)).reserve(stay('x', 'a', 1, 2));
    assert.deepEqual(await store.listDays(5), ['a_2027_03_01']);
  }
  assert.deepEqual((await client.query('SHOW search_path')).rows, [{ search_path: 'public, elsewhere' }]);
  const { rows } = await client.query("SELECT schemaname FROM pg_tables WHERE tablename = 'ratebook_format'");
  assert.deepEqual(rows.map((row) => row.schemaname).sort(), schemas.toSorted());
  for (const schema of ['', 'a'.repeat(64), '🏠'.repeat(16), '$user', 'a\0', 7, null])
    assert.throws(() => postgresStore(client, { schema }), { code: 'INVALID_QUERY' });
});

test('a client that leaves every value as text sets up, books and cancels', async () => {
  for (const schema of [undefined, 'shop']) {
    const pool = (await databaseWith())(undefined, { types: { getTypeParser: () => (text) => text } });
    const one = await on(pool, { schema });
    await one.reserve(stay('x', 'a', 1, 3));
    assert.deepEqual([await one.cancel('x'), await one.cancel('x'), await one.adopt()], [true, false, []]);
  }
});

const refused = (advice, sqlState) => (error) => {
  assert.deepEqual([error.code, error.id, error.cause.code], ['LOAD_FAILED', undefined, sqlState]);
  assert.match(error.message, /nothing was stored/);
  assert.match(error.message, advice);
  return true;
};

test('a read-only server is a certain failure, before set-up and after', async () => {
  const pool = await databaseWith();
  const replica = await on(pool('-c default_transaction_read_only=on'));
  await assert.rejects(replica.load(), refused(/primary/, '25006'));
  await (await on(pool())).reserve(stay('x', 'a', 1, 3));
  for (const write of [() => replica.reserve(stay('y', 'b', 1, 3)), () => replica.cancel('x'), replica.adopt])
    await assert.rejects(write(), refused(/primary/, '25006'));
  assert.deepEqual(held(replica), ['x a 1-3']);
});

test('a missing right is a certain failure that says which rights are needed', async () => {
  const pool = await databaseWith('shop');
  await pool().query('CREATE ROLE clerk; GRANT USAGE ON SCHEMA shop TO clerk');
  const clerk = await on(pool('-c role=clerk'), { schema: 'shop' });
  await assert.rejects(clerk.reserve(stay('x', 'a', 1, 3)), refused(/CREATE/, '42501'));
  await (await on(pool(), { schema: 'shop' })).adopt();
  await pool().query('GRANT SELECT ON ALL TABLES IN SCHEMA shop TO clerk');
  await assert.rejects(clerk.reserve(stay('x', 'a', 1, 3)), refused(/INSERT/, '42501'));
  await pool().query('GRANT INSERT, UPDATE ON ALL TABLES IN SCHEMA shop TO clerk');
  assert.equal((await clerk.reserve(stay('x', 'a', 1, 3))).id, 'x');
});

test('a server that is too old is named as such', async () => {
  const query = async () => ({ rows: [{ answer: JSON.stringify({ version: 110_022, stores: [] }) }] });
  await assert.rejects((await on({ query })).load(), { code: 'LOAD_FAILED', message: /12 or later.* 11\./ });
});
