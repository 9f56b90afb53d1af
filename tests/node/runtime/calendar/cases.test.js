import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { assertFails, openBuilt } from '../../support/books.js';

function bookOf(rules, reservations) {
  return openBuilt({
    resources: { source: [{ id: 'a' }, { id: 'b' }] },
    calendar: { from: '2027-03-01', to: '2027-04-01', rules, reservations },
  });
}

const hours = (from, to, more) => ({
  resource: 'a',
  from: `2027-03-01T${from}`,
  to: `2027-03-01T${to}`,
  ...more,
});
const days = (from, to, more) => ({ resource: 'a', from: `2027-03-${from}`, to: `2027-03-${to}`, ...more });
const idsIn = ({ calendar }) => calendar.reservations.list().map(({ id }) => id);

test('a long reservation is one row, back-to-back is allowed, and a refusal names what is in the way', async () => {
  const book = await bookOf();
  const { calendar } = book;
  calendar.reserve(days('02', '20', { id: 'long' }));
  calendar.reserve(days('20', '21', { id: 'next' }));
  assertFails(() => calendar.reserve(days('01', '25')), 'UNAVAILABLE', {
    reason: 'booked',
    conflicts: ['long', 'next'],
  });
  assert.deepEqual(idsIn(book), ['long', 'next']);
  assert.deepEqual(calendar.freeSlots(days('02', '31')), [
    { from: '2027-03-21T00:00:00.000Z', to: '2027-03-31T00:00:00.000Z' },
  ]);
});

test('one millisecond of overlap is a conflict', async () => {
  const { calendar, resources } = await bookOf();
  calendar.reserve(hours('09:00', '10:00:00.001'));
  const { resource, ...free } = hours('10:00', '11:00');
  assert.equal(calendar.isAvailable({ resource, ...free }), false);
  assert.deepEqual(resources.list({ free }), [{ id: 'b' }]);
});

test('the same reserve again changes nothing, and another with that id is a conflict', async () => {
  const book = await bookOf();
  const first = book.calendar.reserve(days('02', '04', { id: 'x' }));
  assert.deepEqual(book.calendar.reserve(days('02', '04', { id: 'x' })), first);
  assertFails(() => book.calendar.reserve(days('10', '12', { id: 'x' })), 'CONFLICT');
  assert.deepEqual(book.calendar.reservations.list(), [first]);
});

test('capacity is the peak at any moment, not the sum of all that overlap', async () => {
  const { calendar } = await bookOf({ capacity: 3 });
  calendar.reserve(hours('09:00', '10:00', { seats: 2 }));
  calendar.reserve(hours('10:00', '11:00', { seats: 2 }));
  assert.deepEqual(
    [1, 2].map((seats) => calendar.isAvailable(hours('09:00', '11:00', { seats }))),
    [true, false],
  );
});

test('a reservation just outside the searched window still counts through its buffer', async () => {
  const { calendar, resources } = await bookOf({ bufferMinutes: 30 });
  calendar.reserve({ id: 'late', resource: 'a', from: '2027-03-01T22:00', to: '2027-03-01T23:45' });
  calendar.reserve({ id: 'early', resource: 'a', from: '2027-03-03T00:10', to: '2027-03-03T01:00' });
  const { resource, ...free } = days('02', '03');
  assert.deepEqual(resources.list({ free }), [{ id: 'b' }]);
  assert.deepEqual(calendar.freeSlots({ resource, ...free }), [
    { from: '2027-03-02T00:15:00.000Z', to: '2027-03-02T23:40:00.000Z' },
  ]);
  assertFails(() => calendar.reserve({ resource, ...free }), 'UNAVAILABLE', {
    reason: 'buffer',
    conflicts: ['early', 'late'],
  });
});

test('a question outside the bounds, about an unknown resource, or backwards is an error, never "free"', async () => {
  const { calendar, resources } = await bookOf();
  const kept = calendar.reserve(days('02', '03', { id: 'x' }));
  const faults = [
    [{ from: '2027-02-28T23:59:59.999', to: '2027-03-02' }, 'OUT_OF_BOUNDS'],
    [{ from: '2027-03-30', to: '2027-04-01T00:00:00.001' }, 'OUT_OF_BOUNDS'],
    [{ from: '2027-03-05', to: '2027-03-05' }, 'INVALID_QUERY'],
    [{ from: '2027-03-05', to: '2027-03-06', seats: 0 }, 'INVALID_QUERY'],
    [{ from: '2027-03-05', to: '2027-03-06', resource: 'c' }, 'UNKNOWN_RESOURCE'],
  ];
  for (const [question, code] of faults) {
    for (const method of ['isAvailable', 'reserve', 'freeSlots'])
      assertFails(() => calendar[method]({ resource: 'a', ...question }), code);
    assertFails(() => calendar.move('x', question), code);
    if (!question.resource) assertFails(() => resources.search({ free: question }), code);
  }
  assertFails(() => calendar.move('y', days('05', '06')), 'INVALID_QUERY');
  assert.deepEqual(calendar.reservations.list(), [kept]);
});

test("reservations are a table that keeps a reservation's extra columns", async () => {
  const { calendar } = await bookOf(
    {},
    { source: [days('02', '04', { id: 'x', guest: 'Zoë', paid: '10.50' })] },
  );
  calendar.reserve(days('06', '08', { id: 'y', guest: 'Al' }));
  assert.equal(calendar.move('x', { resource: 'b' }).paid, '10.50');
  const query = {
    where: { to: { gt: '2027-03-03' } },
    orderBy: [{ field: 'guest' }],
    select: ['guest', 'resource'],
  };
  assert.deepEqual(calendar.reservations.list(query), [
    { guest: 'Al', resource: 'a' },
    { guest: 'Zoë', resource: 'b' },
  ]);
});

test('replaying an offline booking whose slot has gone fails whole and names it', async () => {
  const snapshot = (await bookOf()).save();
  const [offline, server] = [await open(snapshot), await open(snapshot)];
  offline.resources.upsert([{ id: 'c' }]);
  offline.calendar.reserve(days('02', '04', { id: 'fine', resource: 'c' }));
  offline.calendar.reserve(days('10', '12', { id: 'lost' }));
  server.calendar.reserve(days('11', '13', { id: 'sooner' }));

  const error = assertFails(() => server.apply(offline.changes()), 'UNAVAILABLE', {
    id: 'lost',
    conflicts: ['sooner'],
  });
  assert.match(error.message, /lost/);
  assert.deepEqual([idsIn(server), server.resources.count()], [['sooner'], 2]);
  server.calendar.cancel('sooner');
  server.apply(offline.changes());
  assert.deepEqual(idsIn(server), ['fine', 'lost']);
});

test('two reservations that traded places replay', async () => {
  const book = await bookOf(
    {},
    { source: [days('02', '04', { id: 'x' }), days('02', '04', { id: 'y', resource: 'b' })] },
  );
  const replica = await open(book.save());
  book.calendar.move('x', days('20', '22'));
  book.calendar.move('y', { resource: 'a' });
  book.calendar.move('x', days('02', '04', { resource: 'b' }));
  replica.apply(book.changes());
  assert.deepEqual(
    replica.calendar.reservations.list().map(({ resource }) => resource),
    ['b', 'a'],
  );
});

test('a column that reservations lack is refused with the way to add it', async () => {
  const book = await bookOf({});
  const booking = { resource: 'a', from: '2027-03-01', to: '2027-03-02', guest: 'Team A' };
  assert.throws(() => book.calendar.reserve(booking), {
    code: 'UNKNOWN_FIELD',
    message: /"guest".*calendar\.reservations\.fields/,
  });
  assert.equal(book.calendar.reservations.count(), 0);
});
