// A store that forgets what it had confirmed, as after a rollback, a restore or cleared site data.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { memoryStore, postgresStore } from 'ratebook/store';
import { held, join, march, snapshot, stay } from './support/scene.js';

/** A store whose contents `clear` throws away. */
function clearable() {
  let inner = memoryStore();
  const methods = Object.keys(inner).map((name) => [name, (argument) => inner[name](argument)]);
  const clear = () => {
    inner = memoryStore();
  };
  return { ...Object.fromEntries(methods), clear };
}

test('a load undoes what a cleared store has lost, and keeps what only the book ever knew', async () => {
  const store = clearable();
  const bytes = await snapshot({ reservations: [stay('moved', 'a', 1, 2), stay('cancelled', 'a', 3, 4)] });
  const [writer, reader] = [await join(bytes, store), await join(bytes, store)];
  await writer.reserve(stay('booked', 'b', 1, 3));
  await writer.move('moved', { resource: 'c' });
  await writer.cancel('cancelled');
  await reader.load();
  store.clear();
  for (const one of [writer, reader]) {
    one.book.calendar.reserve(stay('local', 'b', 9, 10));
    await one.load();
    assert.deepEqual(held(one), ['cancelled a 3-4', 'local b 9-10', 'moved a 1-2']);
  }
});

test('a lost booking is in the way of no write, and of no adoption', async () => {
  const store = clearable();
  const one = await join(await snapshot(), store);
  const calls = [() => one.reserve(stay('y', 'a', 1, 3)), one.adopt];
  for (const call of calls) {
    store.clear();
    await one.reserve(stay('x', 'a', 1, 3));
    store.clear();
    await call();
    assert.equal(one.book.calendar.reservations.get('x'), undefined);
  }
});

test('a loss is seen while an older request is still unanswered', async () => {
  const store = clearable();
  let hang = true;
  const read = (keys) => (hang ? new Promise(() => {}) : store.read(keys));
  const one = await join(await snapshot(), { ...store, read });
  void one.load();
  await new Promise(setImmediate);
  hang = false;
  await one.reserve(stay('x', 'a', 1, 3));
  store.clear();
  await one.load();
  assert.deepEqual(held(one), []);
});

test('a rollback takes its booking and its move out of the book', async (t) => {
  const database = await PGlite.create();
  t.after(() => database.close());
  const one = await join(await snapshot(), postgresStore(database));
  await one.reserve(stay('kept', 'a', 1, 3));
  await database.query('BEGIN');
  await one.reserve(stay('lost', 'b', 1, 3));
  await one.move('kept', { from: march(10), to: march(12) });
  await database.query('ROLLBACK');
  await one.load();
  assert.deepEqual(held(one), ['kept a 1-3']);
});
