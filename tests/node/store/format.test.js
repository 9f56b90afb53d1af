import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, mock, test } from 'node:test';
import { memoryStore, postgresStore } from 'ratebook/store';
import { read } from './support/conformance.js';
import { fed, publish, takenNights } from './support/feeds.js';
import { answersOf, expectedAnswers } from './support/format-1.js';
import { startPostgres } from './support/postgres-server.js';
import { join } from './support/scene.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/format-1/${name}`, import.meta.url));

test('a PostgreSQL store of format 1 gives its documents and answers, and takes writes', async (t) => {
  const server = await startPostgres();
  t.after(() => server.stop());
  const pool = server.pool();
  await pool.query(fixture('store.sql').toString());
  const store = postgresStore(pool, { namespace: 'fixture' });

  const documents = JSON.parse(fixture('store.json'));
  const keys = documents.days.map(({ key }) => key);
  assert.deepEqual(await read(store, keys), await read({ read: () => documents }, keys));
  const shared = await join(fixture('store.ratebook'), store);
  assert.deepEqual(await answersOf(shared.book, shared), expectedAnswers);
});

describe('blocks that release 0.1.0 cancelled and moved', () => {
  mock.method(console, 'warn', () => {});
  const { events, others, log } = JSON.parse(fixture('blocks.json'));
  const source = ({ inC, ...changes } = {}) => {
    const entries = Object.entries({ ...events, ...changes }).filter(([, times]) => times);
    return fed(Object.fromEntries(entries), { timeZone: 'Europe/Berlin', others: { ...others, ...inC } });
  };
  const outgrown = [12, 13, 14, 15, 16];

  /** The nights taken in these resources once the fixture's store has adopted feeds with each of these changes. */
  async function takenIn(resources, history) {
    const store = memoryStore();
    for (const [method, argument] of log) await store[method](argument);
    for (const changes of history) await publish(store, source(changes));
    return Promise.all(resources.map((resource) => takenNights(store, source(history.at(-1)), resource)));
  }
  const after = (...history) => takenIn(['a', 'b'], history);

  test('keep the room of a guest whose move followed the feed', async () => {
    for (const history of [[], [{}], [{ other: [20, 21] }]])
      assert.deepEqual(await takenIn(['d'], history), [[20, 21, 22, 23]]);
  });

  test('hide no night that a feed adds on days that a move had touched', async () => {
    const store = memoryStore();
    for (const [method, argument] of log) await store[method](argument);
    const { isAvailable } = await publish(store, source({ inC: { late: [2, 5], restored: [8, 12] } }));
    for (const day of ['04', '11'])
      assert.equal(
        await isAvailable({ resource: 'c', from: `2027-03-${day}T15:00`, to: `2027-03-${day}T20:00` }),
        false,
      );
    assert.deepEqual(await takenIn(['c'], [{}]), [[2, 3, 4]]);
  });

  test('stay so, but for one that its feed has extended since', async () => {
    assert.deepEqual(await after(), [outgrown, [7, 8]]);
    assert.deepEqual(await after({}, { other: [20, 21] }), [
      [...outgrown, 20],
      [7, 8],
    ]);
  });

  test('give way when the first snapshot that is adopted changes them', async () => {
    assert.deepEqual(await after({ cancelled: [2, 5], moved: [7, 8] }), [[2, 3, 4, 7, ...outgrown, 25], []]);
    assert.deepEqual(await after({ cancelled: [2, 3] }, {}), [
      [2, 3, ...outgrown, 25],
      [7, 8],
    ]);
  });

  test('give way when their feed drops them and brings them back', async () => {
    assert.deepEqual(await after({ cancelled: null, moved: null }, {}), [[2, 3, 7, 8, ...outgrown, 25], []]);
  });

  test('outlast another change, but for a cancelled one whose hours are not known', async () => {
    assert.deepEqual(await after({ other: [20, 21] }), [
      [...outgrown, 20, 25],
      [7, 8],
    ]);
  });
});
