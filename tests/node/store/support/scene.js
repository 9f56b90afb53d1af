// Small books, and stores that misbehave on cue.
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { memoryStore, sharedCalendar } from 'ratebook/store';

/** A day of March 2027. */
export const march = (day) => `2027-03-${String(day).padStart(2, '0')}`;

/** A reservation from one day of March to another. */
export const stay = (id, resource, from, to, more) => ({
  id,
  resource,
  from: march(from),
  to: march(to),
  ...more,
});

/** A snapshot of March 2027. */
export function snapshot({
  resources = ['a', 'b', 'c'],
  reservations = [],
  calendar,
  rules = {},
  ...rest
} = {}) {
  return build({
    resources: { source: resources.map((id) => ({ id })), fields: { id: 'string' } },
    calendar: {
      from: '2027-03-01',
      to: '2027-04-01',
      rules,
      ...(reservations.length > 0 && { reservations: { source: reservations } }),
      ...calendar,
    },
    ...rest,
  });
}

/** A book of its own on a store: the shared calendar's methods, and `book`. */
export async function join(bytes, store, options) {
  const book = await open(bytes);
  return { ...sharedCalendar(book, store, options), book };
}

/** Two books on one memory store. `one` reaches it through `line`, which can be told to misbehave. */
export async function scene(contents, options) {
  const bytes = await snapshot(contents);
  const store = memoryStore();
  const line = unreliable(store);
  return {
    bytes,
    store,
    line,
    one: await join(bytes, line, options),
    two: await join(bytes, store, options),
  };
}

/** What a book holds, as `id resource from-to` with days of the month. */
export function held({ book }) {
  const day = (time) => Number(time.slice(8, 10));
  const rows = book.calendar.reservations.list({ limit: 10_000 });
  return rows.map(({ id, resource, from, to }) => `${id} ${resource} ${day(from)}-${day(to)}`);
}

/** What a new book holds once it has loaded everything. */
export async function heldAfterLoad(bytes, store) {
  const fresh = await join(bytes, store);
  await fresh.load();
  return held(fresh);
}

/**
 * Wraps a store. `next(method, around)` runs the next call of a method as `around(send)`, and `always` every
 * call until it is given undefined. `calls` counts them.
 */
export function unreliable(store) {
  const queued = { read: [], commit: [], adopt: [] };
  const standing = {};
  const line = {
    calls: { read: 0, commit: 0, adopt: 0 },
    next: (method, around) => queued[method].push(around),
    always(method, around) {
      standing[method] = around;
    },
  };
  for (const method of Object.keys(queued)) {
    line[method] = async (argument) => {
      line.calls[method]++;
      const send = () => store[method](argument);
      return (queued[method].shift() ?? standing[method] ?? send)(send);
    };
  }
  return line;
}

/** Lets something happen before a request reaches the store. */
export const precededBy = (event) => async (send) => {
  await event();
  return send();
};

/** Lets something happen while the store's reply is on its way. */
export const replyAfter = (event) => async (send) => {
  const reply = await send();
  await event();
  return reply;
};

/** The error of a broken line. */
export const lineDown = new Error('line down');

/** Fails as a broken line does. */
export const fail = () => Promise.reject(lineDown);

/** The store gets the request, something may happen, and the reply never comes. */
export const loseReply = (event) =>
  replyAfter(async () => {
    await event?.();
    await fail();
  });

/** A seeded source of whole numbers below a limit. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % limit;
  };
}
