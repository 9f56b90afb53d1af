import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { assertFails } from '../../support/books.js';
import { given } from '../../support/random.js';
import { asSource } from './random-calendars.js';
import { compareIds } from './values.js';

/** The reservations that a refusal names are near the booking, and without them its reason would not hold. */
function assertConflicts(model, booking, { reason, conflicts = [] }) {
  if (reason !== 'booked' && reason !== 'buffer') return assert.deepEqual(conflicts, []);
  const buffer = model.rule(booking.resource, 'bufferMinutes');
  const near = model.near(booking, buffer);
  assert.deepEqual(
    conflicts,
    near
      .map(({ id }) => id)
      .filter((id) => conflicts.includes(id))
      .sort(compareIds),
  );
  const rest = near.filter(({ id }) => !conflicts.includes(id));
  assert.ok(!model.overflow(booking, reason === 'buffer' ? buffer : 0, rest).includes(1));
}

/** Tries a write in the product and the model, and gives the reason that both refused it for, if any. */
function attempt(model, booking, write) {
  // Staying put is allowed even for an imported reservation that breaks a rule.
  const reason = isDeepStrictEqual(booking, model.byId.get(booking.id)) ? undefined : model.refusal(booking);
  given({ ...model.clock.written(booking), reason }, () => {
    if (reason) return assertConflicts(model, booking, assertFails(write, 'UNAVAILABLE', { reason }));
    assert.deepEqual(write(), model.clock.written(booking));
    model.byId.set(booking.id, booking);
  });
  return reason;
}

/** One random reserve, move, cancel or change of a resource's rules. Gives the reason of a refusal. */
export function bookRandomly(random, book, made, { changeRules = true } = {}) {
  const { model, clock } = made;
  const { calendar } = book;
  const existing = random.pick([...model.byId.values()]);
  const action = existing ? random.int(0, 19) : 19;
  if (action === 0 && changeRules) {
    const row = made.newResource(made.anyId());
    book.resources.upsert([asSource(row)]);
    return model.resources.upsert([row]);
  }
  if (action < 4) {
    assert.deepEqual([calendar.cancel(existing.id), calendar.cancel(existing.id)], [true, false]);
    return void model.byId.delete(existing.id);
  }
  if (action < 8) {
    const { resource, from, to } = made.booking(random.chance(0.6) ? existing.resource : undefined);
    const moved = { ...existing, resource, from, to };
    return attempt(model, moved, () => calendar.move(existing.id, clock.written({ resource, from, to })));
  }
  const booking = {
    id: `new-${random.int(0, 2 ** 40)}`,
    ...made.booking(),
    guest: random.pick([null, 'Zoë', 'a']),
  };
  return attempt(model, booking, () => calendar.reserve(clock.written(booking)));
}

/** Asserts that every calendar read of a view agrees with the model, on `rounds` sets of random questions. */
export function compareCalendar(random, view, model, made, rounds) {
  const { clock } = model;
  const { calendar } = view;
  const reservations = [...model.byId.values()].sort((a, b) => compareIds(a.id, b.id));
  assert.deepEqual(
    calendar.reservations.list({ limit: 10_000 }),
    reservations.map((r) => clock.written(r)),
  );

  for (let round = 0; round < rounds; round++) {
    const booking = made.booking(random.pick(model.resources.rows).id);
    const { resource, ...free } = booking;
    const where = random.pick([undefined, undefined, { beds: { gte: 2 } }, { id: resource }]);
    given(
      { ...clock.written(booking), where, rules: model.rules, row: model.resources.byId.get(resource) },
      () => {
        assert.equal(calendar.isAvailable(clock.written(booking)), !model.refusal(booking));
        const ids = model.free({ where, free });
        const query = { where, free: clock.written(free) };
        assert.deepEqual(
          view.resources.list({ ...query, limit: 10_000 }).map(({ id }) => id),
          ids,
        );
        assert.equal(view.resources.count(query), ids.length);

        const window = { ...booking, to: Math.min(clock.length, booking.to + random.pick([0, 1440, 7000])) };
        const [durationMinutes, stepMinutes] = [
          random.pick([30, 45, 60, 90, 1440]),
          random.pick([undefined, 30, 50, 60, 1440]),
        ];
        const grid = { ...window, durationMinutes, stepMinutes };
        for (const [asked, expected] of [
          [window, model.gaps(window)],
          [grid, model.slots(grid)],
        ]) {
          const written = clock.written(asked);
          given(written, () =>
            assert.deepEqual(
              calendar.freeSlots(written),
              expected.map((slot) => clock.written(slot)),
            ),
          );
        }
      },
    );
  }
}
