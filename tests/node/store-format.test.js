import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { postgresStore } from 'ratebook/store';
import { read } from './store/conformance.js';
import { answersOf, expectedAnswers } from './store/format-1.js';
import { startPostgres } from './store/postgres-server.js';
import { join } from './store/scene.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/format-1/${name}`, import.meta.url));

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
