import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RatebookError } from 'ratebook';
import {
  fail,
  held,
  heldAfterLoad,
  lineDown,
  loseReply,
  march,
  precededBy,
  replyAfter,
  scene,
  stay,
} from './support/scene.js';

const storeFailure = (error) =>
  error instanceof RatebookError && error.code === 'LOAD_FAILED' && error.cause === lineDown;
const old = stay('old', 'c', 1, 3);

test('a lost reply to reserve books once, even with no id given', async () => {
  const { bytes, store, one, line } = await scene({ rules: { capacity: 5 } });
  line.next('commit', loseReply());
  const { id } = await one.reserve(stay(undefined, 'a', 1, 3));
  assert.deepEqual([held(one), await heldAfterLoad(bytes, store)], Array(2).fill([`${id} a 1-3`]));
  assert.equal(line.calls.commit, 1);
});

test('a lost reply to cancel still says that there was one', async () => {
  const { one, line } = await scene({ reservations: [old] });
  line.next('commit', loseReply());
  assert.deepEqual([await one.cancel('old'), held(one)], [true, []]);
});

test('a retry after a lost reply does not undo what others did since', async () => {
  const { bytes, store, one, two, line } = await scene({ reservations: [old] });
  line.next(
    'commit',
    loseReply(() => two.cancel('x')),
  );
  assert.equal((await one.reserve(stay('x', 'a', 1, 3))).id, 'x');
  line.next(
    'commit',
    loseReply(() => two.move('old', { resource: 'a' })),
  );
  assert.equal((await one.move('old', { resource: 'b' })).resource, 'b');
  assert.deepEqual(held(one), ['old a 1-3']);
  line.next(
    'commit',
    loseReply(() => two.reserve(stay('old', 'b', 7, 9))),
  );
  assert.equal(await one.cancel('old'), true);
  assert.deepEqual([held(one), await heldAfterLoad(bytes, store)], Array(2).fill(['old b 7-9']));
});

test('a commit that arrives after its retry was read is not stored twice', async () => {
  const { store, one, line } = await scene({ rules: { capacity: 5 } });
  line.next('commit', (send) => {
    line.next('commit', precededBy(send));
    return fail();
  });
  const { id } = await one.reserve(stay(undefined, 'a', 1, 3));
  const { days, reservations } = await store.read({ days: ['a_2027_03_01'], reservations: [] });
  assert.deepEqual([days[0].ids, reservations[0].version], [[id], 1]);
});

test('a lost request whose slot has gone is refused, and can never land later', async () => {
  const { one, two, line } = await scene();
  let sendLate;
  line.next('commit', async (send) => {
    sendLate = send;
    await two.reserve(stay('y', 'a', 2, 4));
    return fail();
  });
  await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), { code: 'UNAVAILABLE' });
  await two.cancel('y');
  assert.equal(await sendLate(), false);
});

test('when too much has happened to tell, the outcome is reported as unknown', async () => {
  const { one, two, line } = await scene();
  const busy = async () => {
    for (let day = 4; day < 24; day++) await two.move('x', { to: march(day) });
    await two.cancel('x');
  };
  line.next('commit', loseReply(busy));
  await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), storeFailure);
  assert.deepEqual([held(one), line.calls.commit], [[], 1]);
});

test('if the store stays away after a lost reply, the error names the id to repeat', async () => {
  const { bytes, store, one, line } = await scene({ rules: { capacity: 5 } });
  line.next(
    'commit',
    loseReply(() => line.always('read', fail)),
  );
  const error = await one.reserve(stay(undefined, 'a', 1, 3)).catch((thrown) => thrown);
  assert.ok(storeFailure(error));
  assert.match(error.message, /line down.*may or may not/);
  line.always('read', undefined);
  await one.reserve(stay(error.id, 'a', 1, 3));
  assert.deepEqual(await heldAfterLoad(bytes, store), [`${error.id} a 1-3`]);
});

test('a failed commit leaves the book unchanged, during and after', async () => {
  const { one, line } = await scene({ reservations: [old] });
  const before = one.book.changes();
  const seen = [];
  line.always('commit', () => {
    seen.push(one.book.changes());
    return fail();
  });
  await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), storeFailure);
  await assert.rejects(one.move('old', { resource: 'a' }), storeFailure);
  await assert.rejects(one.cancel('old'), storeFailure);
  assert.deepEqual([...seen, one.book.changes()], Array(13).fill(before));
  line.always('commit', undefined);
  await one.reserve(stay('x', 'a', 1, 3));
});

test('a store that is away fails every call with its cause, and a brief absence fails none', async () => {
  const { one, line } = await scene();
  const booking = { resource: 'a', from: march(1), to: march(3) };
  const calls = [
    one.load,
    one.adopt,
    one.isCurrent,
    () => one.isAvailable(booking),
    () => one.reserve(booking),
  ];
  for (const method of ['read', 'adopt']) line.always(method, fail);
  await Promise.all(calls.map((call) => assert.rejects(call(), storeFailure)));
  for (const method of ['read', 'adopt']) line.always(method, undefined);
  for (const call of calls) {
    line.next(call === one.adopt ? 'adopt' : 'read', fail);
    await call();
  }
  assert.equal(held(one).length, 1);
});

test('a booking is acknowledged though its book was disposed of during the commit', async () => {
  const { one, line } = await scene();
  line.next(
    'commit',
    replyAfter(() => one.book.dispose()),
  );
  assert.equal((await one.reserve(stay('x', 'a', 1, 3))).id, 'x');
});

test('a day that names a missing reservation is never taken for free', async () => {
  const { one, two, line } = await scene();
  await two.reserve(stay('x', 'a', 1, 3));
  line.always('read', async (send) => ({ ...(await send()), reservations: [] }));
  await assert.rejects(one.reserve(stay('y', 'a', 1, 3)), { code: 'CORRUPT_SNAPSHOT', message: /"x"/ });
});

test('a stored reservation that has lost its seats is damage', async () => {
  const { one, two, line } = await scene();
  await two.reserve(stay('x', 'a', 1, 3));
  line.always('read', async (send) =>
    JSON.parse(JSON.stringify(await send()), (key, value) => (key === 'seats' ? null : value)),
  );
  await assert.rejects(one.reserve(stay('y', 'a', 1, 3)), { code: 'CORRUPT_SNAPSHOT', message: /"seats"/ });
});

const quotaFull = () => Promise.reject(new DOMException('', 'QuotaExceededError'));

test('a full quota is a certain failure, and is not tried again', async () => {
  const { one, line } = await scene();
  line.always('commit', quotaFull);
  const error = await one.reserve(stay('x', 'a', 1, 3)).catch((thrown) => thrown);
  assert.deepEqual([error.code, error.id, held(one), line.calls.commit], ['LOAD_FAILED', undefined, [], 1]);
  assert.match(error.message, /nothing was stored.*quota/);
});

test('a certain failure after a lost request leaves the outcome unknown', async () => {
  const { one, line } = await scene();
  line.next('commit', fail);
  line.next('commit', quotaFull);
  await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), { id: 'x', message: /may or may not/ });
});
