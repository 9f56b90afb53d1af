// What every store must do. It imports nothing, so it runs in Node and in a browser alike.
// A case gets two handles on one empty store.

const canonical = (value) =>
  JSON.stringify(value, (_, inner) =>
    inner?.constructor === Object
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );

function same(actual, expected) {
  const [got, wanted] = [canonical(actual), canonical(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted?.slice(0, 500)}\nbut got ${got?.slice(0, 500)}`);
}

const sortedBy = (field, documents) => documents.toSorted((a, b) => (a[field] < b[field] ? -1 : 1));

/** A day document. */
export const day = (key, version = 1, ids = [], departed = []) => ({ key, version, ids, departed });

/** A reservation document. */
export function reservation(id, version = 1, columns = {}) {
  const place = { resource: 'a', from: '2027-03-01T00:00:00.000Z', to: '2027-03-02T00:00:00.000Z', seats: 1 };
  return {
    id,
    version,
    record: { row: { id, ...place, ...columns }, whole: false },
    writes: [`mark ${version}`],
  };
}

/** Commits documents. */
export const commit = (store, days, reservations = [], calendar = 'first') =>
  store.commit({ calendar, days, reservations });

/** Reads documents, in key order. */
export async function read(store, days, reservations = []) {
  const reading = await store.read({ days, reservations });
  return {
    ...reading,
    days: sortedBy('key', reading.days),
    reservations: sortedBy('id', reading.reservations),
  };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
// Text that does not compress, as PostgreSQL would fit a repeated letter into its index.
const long = times(20_000, (index) => String.fromCharCode(0x4e00 + ((index * index * 31) % 20_011))).join('');

/** Ids that a careless key or query would confuse or break on. */
export const oddIds = [
  ...[
    'a',
    'A',
    'a ',
    'a_',
    '_a',
    'a_2027_03_01',
    'a_2027',
    '%',
    "'",
    "o'brien",
    '"',
    '{"a",b}',
    'NULL',
    'null',
  ],
  ...[
    "'); DROP TABLE ratebook_v1_days; --",
    '$1',
    '\\',
    '\\\\',
    '\\#',
    '\n',
    '\\n',
    '__proto__',
    'constructor',
  ],
  ...['\0', 'a\0', 'a\0b', '\\u0000', '🏠', '🏡', '👨‍👩‍👧', '\ufffd', `${long}1`, `${long}2`],
];

export const conformance = {
  async 'an empty store has no documents and rests on no calendar'(store) {
    same(await read(store, ['a'], ['r']), { calendar: null, days: [], reservations: [] });
    same(await read(store, []), { calendar: null, days: [], reservations: [] });
  },

  async 'a read returns the days asked for and the reservations that they or the caller name, once'(
    store,
    other,
  ) {
    const cancelled = { ...reservation('gone'), record: null };
    const days = [day('a', 1, ['r'], ['gone']), day('b', 1, ['r']), day('c', 1, ['s'])];
    same(await commit(store, days, [cancelled, reservation('r'), reservation('s'), reservation('t')]), true);
    same(await read(other, ['a', 'b', 'a', 'absent'], ['r', 't', 't', 'absent']), {
      calendar: 'first',
      days: days.slice(0, 2),
      reservations: [cancelled, reservation('r'), reservation('t')],
    });
  },

  async 'a commit with any version out of step writes nothing'(store, other) {
    await commit(store, [day('b')], [reservation('s')]);
    await commit(store, [day('b', 2)], [reservation('s', 2)]);
    const everything = () => read(other, ['a', 'b', 'c', 'z'], ['r', 's', 't']);
    const before = await everything();
    for (const wrong of [day('b', 1), day('b', 2), day('b', 4), day('c', 2)]) {
      same(await commit(other, [day('a'), wrong, day('z')], [reservation('r')]), false);
    }
    for (const wrong of [
      reservation('s', 1),
      reservation('s', 2),
      reservation('s', 4),
      reservation('t', 2),
    ]) {
      same(await commit(other, [day('a'), day('b', 3)], [reservation('r'), wrong]), false);
    }
    same(await everything(), before);
    same(await commit(other, [day('a'), day('b', 3)], [reservation('r'), reservation('s', 3)]), true);
  },

  async 'the first commit that succeeds sets the calendar, and only adopt changes it'(store, other) {
    same(await commit(store, [day('a', 2)], [], 'refused'), false);
    same((await read(other, [])).calendar, null);
    same(await commit(store, [day('a')], [], 'first'), true);
    same(await commit(other, [day('b')], [], 'second'), false);
    await other.adopt('second');
    same(await commit(store, [day('b')], [], 'first'), false);
    same(await commit(store, [day('b')], [], 'second'), true);
    same(await read(store, ['a', 'b']), { calendar: 'second', days: [day('a'), day('b')], reservations: [] });
  },

  async 'an empty store can adopt a calendar'(store, other) {
    await store.adopt('second');
    same(await commit(other, [day('a')], [], 'first'), false);
  },

  async 'of several calendars racing for an empty store, one wins'(...stores) {
    const won = await Promise.all(
      times(8, (n) => commit(stores[n % 2], [day(`day ${n}`)], [], `calendar ${n}`)),
    );
    same(won.filter(Boolean).length, 1);
    same((await read(stores[0], [])).calendar, `calendar ${won.indexOf(true)}`);
  },

  async 'of commits racing for absent or present days, in any order, one wins whole'(...stores) {
    await stores[0].adopt('first');
    const keys = times(30, (n) => `day ${n}`);
    for (let version = 1; version <= 4; version++) {
      const idOf = (n) => `round ${version} racer ${n}`;
      const race = (n) => {
        const days = keys.map((key) => day(key, version, [idOf(n)]));
        return commit(stores[n % 2], n % 4 < 2 ? days : days.toReversed(), [reservation(idOf(n))]);
      };
      const won = await Promise.all(times(8, race));
      same(won.filter(Boolean).length, 1);
      const winner = idOf(won.indexOf(true));
      const { days, reservations } = await read(stores[0], keys, times(8, idOf));
      same(reservations, [reservation(winner)]);
      same(
        days,
        keys.toSorted().map((key) => day(key, version, [winner])),
      );
    }
  },

  async 'of commits racing for one id on different days, one wins'(...stores) {
    await stores[0].adopt('first');
    const won = await Promise.all(
      times(8, (n) => commit(stores[n % 2], [day(`day ${n}`)], [reservation('r')])),
    );
    same(won.filter(Boolean).length, 1);
    same(
      (
        await read(
          stores[0],
          times(8, (n) => `day ${n}`),
        )
      ).days,
      [day(`day ${won.indexOf(true)}`)],
    );
  },

  async 'a read never sees part of a commit'(store, other) {
    const keys = times(20, (n) => `day ${n}`);
    const write = (version) =>
      commit(
        store,
        keys.map((key) => day(key, version, ['r'])),
        [reservation('r', version)],
      );
    await write(1);
    for (let version = 2; version < 30; version++) {
      const [, ...readings] = await Promise.all([write(version), ...times(3, () => read(other, keys))]);
      for (const { days, reservations } of readings) {
        same(
          [days.length, new Set([...days, ...reservations].map((document) => document.version)).size],
          [20, 1],
        );
      }
    }
  },

  async 'no commit for the old calendar lands once adopt has resolved'(store, other) {
    for (let round = 0; round < 10; round++) {
      await store.adopt('first');
      const keys = times(6, (n) => `round ${round} day ${n}`);
      const racing = Promise.all(keys.map((key) => commit(store, [day(key)])));
      await other.adopt('second');
      const { days } = await read(other, keys);
      const won = await racing;
      same(
        days.map(({ key }) => key),
        keys.filter((_, n) => won[n]),
      );
    }
  },

  async 'odd keys, ids and cells stay apart and come back as they went in'(store, other) {
    const ids = [...oddIds, '\ud83c', '\ud83d'];
    const columns = (id) =>
      Object.fromEntries([
        ['__proto__', id],
        ['\0', null],
        ['paid', false],
        ['count', 0],
      ]);
    for (const id of ids) {
      same(
        await commit(store, [day(id, 1, [id], [id])], [reservation(id, 1, columns(id))], 'it\'s\0"🏠"'),
        true,
      );
    }
    same(await read(other, ids), {
      calendar: 'it\'s\0"🏠"',
      days: ids.toSorted().map((id) => day(id, 1, [id], [id])),
      reservations: ids.toSorted().map((id) => reservation(id, 1, columns(id))),
    });
    const longId = oddIds.at(-1);
    same(await commit(store, [day(longId, 2)], [reservation(longId, 2)], 'it\'s\0"🏠"'), true);
  },

  async 'changing a document that went in or came out changes nothing stored'(store) {
    const sent = day('a', 1, ['r']);
    await commit(store, [sent], [reservation('r')]);
    sent.ids.push('sent');
    const first = await read(store, ['a']);
    first.days[0].ids.push('returned');
    first.reservations[0].record.row.seats = 9;
    same(await read(store, ['a']), {
      calendar: 'first',
      days: [day('a', 1, ['r'])],
      reservations: [reservation('r')],
    });
  },

  async 'listDays gives every key or, rather than some of them, nothing'(store, other) {
    if (!store.listDays) return;
    same(await store.listDays(5), []);
    const keys = oddIds.filter((id) => id.length < 50);
    await commit(
      other,
      keys.map((key) => day(key)),
    );
    same((await store.listDays(keys.length)).sort(), keys.toSorted());
    same(await store.listDays(keys.length - 1), undefined);
    await commit(other, [day(long)]);
    const all = [...keys, long].sort();
    same((await store.listDays(1000))?.sort() ?? all, all);
  },

  async 'years of days commit and load at once'(store) {
    const days = times(1100, (n) => day(`day ${n}`, 1, ['r']));
    same(await commit(store, days, [reservation('r')]), true);
    same(
      (
        await read(
          store,
          times(3000, (n) => `day ${n}`),
        )
      ).days,
      sortedBy('key', days),
    );
  },
};
