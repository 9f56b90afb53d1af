import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sharedCalendar } from 'ratebook/store';
import { held, heldAfterLoad, march, precededBy, replyAfter, scene, stay } from './support/scene.js';

const codesOf = async (calls) => (await Promise.allSettled(calls)).map(({ reason }) => reason?.code ?? 'ok');

test('a rival that takes the slot first wins, though the days had no documents', async () => {
  const { one, two, line } = await scene();
  line.next(
    'commit',
    precededBy(() => two.reserve(stay('y', 'a', 4, 6))),
  );
  await assert.rejects(one.reserve(stay('x', 'a', 1, 5)), { code: 'UNAVAILABLE', conflicts: ['y'] });
  assert.deepEqual(held(one), ['y a 4-6']);
});

test('a lost race is decided again, and succeeds if there is room', async () => {
  const { one, two, line } = await scene({ rules: { capacity: 2 } });
  line.next(
    'commit',
    precededBy(() => two.reserve(stay('y', 'a', 4, 6))),
  );
  await one.reserve(stay('x', 'a', 1, 5));
  assert.deepEqual([held(one), line.calls.commit], [['x a 1-5', 'y a 4-6'], 2]);
});

test('retries are bounded', async () => {
  const { one, two, line } = await scene({ rules: { capacity: 100 } }, { retries: 3 });
  line.always(
    'commit',
    precededBy(() => two.reserve(stay(undefined, 'a', 1, 2))),
  );
  await assert.rejects(one.reserve(stay('x', 'a', 1, 5)), { code: 'CONTENDED', id: 'x' });
  assert.deepEqual([line.calls.commit, one.book.calendar.reservations.get('x')], [4, undefined]);
});

test('one id cannot be reserved at once on different resources or days', async () => {
  for (const rival of [stay('x', 'b', 1, 3), stay('x', 'a', 20, 22)]) {
    const { bytes, store, one, two, line } = await scene();
    line.next(
      'commit',
      precededBy(() => two.reserve(rival)),
    );
    await assert.rejects(one.reserve(stay('x', 'a', 1, 3)), { code: 'CONFLICT' });
    assert.deepEqual(await heldAfterLoad(bytes, store), held(two));
  }
});

test('the same booking sent from two books at once is stored once', async () => {
  const { store, one, two } = await scene();
  const [first, second] = await Promise.all([one, two].map((each) => each.reserve(stay('x', 'a', 1, 3))));
  assert.deepEqual(first, second);
  assert.equal((await store.read({ days: [], reservations: ['x'] })).reservations[0].version, 1);
});

for (const [timeZone, offset] of [
  ['UTC', 'Z'],
  ['Asia/Kolkata', 'Z'],
  ['Asia/Kolkata', '+05:30'],
]) {
  test(`neighbours across 00:00${offset} in ${timeZone} cannot both ignore the buffer`, async () => {
    const late = { resource: 'a', from: `2027-03-05T23:00${offset}`, to: `2027-03-05T23:50${offset}` };
    const early = { resource: 'a', from: `2027-03-06T00:10${offset}`, to: `2027-03-06T01:00${offset}` };
    for (const [mine, theirs] of [
      [late, early],
      [early, late],
    ]) {
      const { one, two, line } = await scene({ timeZone, rules: { bufferMinutes: 30 } });
      line.next(
        'commit',
        precededBy(() => two.reserve(theirs)),
      );
      await assert.rejects(one.reserve(mine), { code: 'UNAVAILABLE', reason: 'buffer' });
    }
  });
}

for (const origin of ['store', 'snapshot']) {
  async function withX() {
    const x = stay('x', 'a', 1, 3);
    const made = await scene({ reservations: origin === 'snapshot' ? [x] : [] });
    await made.one.reserve(x);
    return { ...made, stored: () => heldAfterLoad(made.bytes, made.store) };
  }

  test(`a move does not revive a ${origin} reservation that was cancelled meanwhile`, async () => {
    const { one, two, line, stored } = await withX();
    line.next(
      'commit',
      precededBy(() => two.cancel('x')),
    );
    await assert.rejects(one.move('x', { resource: 'b' }), { code: 'INVALID_QUERY' });
    assert.deepEqual([held(one), await stored()], [[], []]);
  });

  test(`a cancel follows a ${origin} reservation that moved meanwhile`, async () => {
    const { one, two, line, stored } = await withX();
    line.next(
      'commit',
      precededBy(() => two.move('x', { resource: 'b' })),
    );
    assert.equal(await one.cancel('x'), true);
    assert.deepEqual(await stored(), []);
  });

  test(`two moves of a ${origin} reservation apply one after the other`, async () => {
    const { one, two, line, stored } = await withX();
    line.next(
      'commit',
      precededBy(() => two.move('x', { resource: 'b' })),
    );
    await one.move('x', { to: march(9) });
    assert.deepEqual(await stored(), ['x b 1-9']);
  });

  test(`of two cancels of a ${origin} reservation, one finds it`, async () => {
    const { one, two } = await withX();
    assert.deepEqual((await Promise.all([one.cancel('x'), two.cancel('x')])).sort(), [false, true]);
  });

  test(`a slow load does not undo what a newer one learnt of a ${origin} reservation`, async () => {
    const { one, two, line } = await withX();
    await two.reserve(stay('unseen', 'c', 1, 3));
    const meanwhile = async () => {
      await two.move('x', { resource: 'b' });
      await two.cancel('unseen');
      await sharedCalendar(one.book, line).load();
    };
    line.next('read', replyAfter(meanwhile));
    await one.load();
    assert.deepEqual(held(one), ['x b 1-3']);
  });
}

test("a slow load does not undo the book's own writes", async () => {
  const { one, line } = await scene({ reservations: [stay('old', 'a', 1, 3)] });
  line.next(
    'read',
    replyAfter(() => one.cancel('old').then(() => one.reserve(stay('x', 'a', 1, 3)))),
  );
  await one.load();
  assert.deepEqual(held(one), ['x a 1-3']);
});

test('a newer load clears what an older one brought in while it was on its way', async () => {
  const { one, two, line } = await scene();
  await two.reserve(stay('x', 'a', 1, 3));
  let newer;
  const meanwhile = async () => {
    await two.cancel('x');
    line.next(
      'read',
      replyAfter(() => older),
    );
    newer = one.load();
  };
  line.next('read', replyAfter(meanwhile));
  const older = one.load();
  await older;
  await newer;
  assert.deepEqual(held(one), []);
});

test("a commit's slow reply does not undo a newer load", async () => {
  const { one, two, line } = await scene();
  line.next(
    'commit',
    replyAfter(() => two.cancel('x').then(() => one.load())),
  );
  await one.reserve(stay('x', 'a', 1, 3));
  assert.deepEqual(held(one), []);
});

test('overlapping calls on one book fill the seats exactly, without racing each other', async () => {
  const { one, line } = await scene({ rules: { capacity: 60 } }, { retries: 0 });
  const calendars = [one, sharedCalendar(one.book, line, { retries: 0 })];
  const calls = Array.from({ length: 100 }, (_, n) => calendars[n % 2].reserve(stay(n, 'a', 1 + (n % 3), 5)));
  assert.deepEqual(await codesOf(calls), [...Array(60).fill('ok'), ...Array(40).fill('UNAVAILABLE')]);
  assert.equal(line.calls.commit, 60);
});

test('calls about one reservation apply in the order they were made', async () => {
  const { one } = await scene();
  const calls = [one.reserve(stay('x', 'a', 1, 3)), one.move('x', { resource: 'b' }), one.cancel('x')];
  assert.deepEqual(await codesOf([...calls, one.reserve(stay('x', 'c', 4, 5))]), Array(4).fill('ok'));
  assert.deepEqual(held(one), ['x c 4-5']);
});

test('a slow write holds up no other resource', async () => {
  const { one, line } = await scene();
  line.next(
    'commit',
    precededBy(() => one.reserve(stay('y', 'b', 1, 3))),
  );
  await one.reserve(stay('x', 'a', 1, 3));
  assert.deepEqual(held(one), ['x a 1-3', 'y b 1-3']);
});
