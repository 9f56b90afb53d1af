// For each stated limit, input that reaches a given size. `run(size)` resolves if that size is accepted.
// `atLimit: false` marks a limit that costs too much to reach in a test; `far` is a size well past it.
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build, readTable } from 'ratebook/build';
import { zip } from '../support/workbook.js';

const [MiB, dayMs] = [2 ** 20, 86_400_000];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const later = (ms) => new Date(Date.UTC(2000, 0, 1) + ms);
const calendar = { from: later(0), to: later(2000 * dayMs) };
const columns = (count) => Object.fromEntries(times(count, (n) => [`c${n}`, n]));
const opened = async (options) => open(await build(options));

const book = await opened({
  prices: {
    source: [{ id: 'p', home: 'r', since: '2000-01-01', tag: 'a', amount: 1 }],
    conditions: ['home', { name: 'date', from: 'since' }, { name: 'tag', rules: true }],
  },
  resources: { source: [{ id: 'r', note: 'a', beds: 1 }] },
  calendar,
  stays: { resource: 'home', date: 'date' },
});
const matching = (where) => book.resources.count({ where });

/** The book that the cases share, which must outlive every refusal. */
export const sharedBook = book;

function* repeated(count, item) {
  for (let n = 0; n < count; n++) yield item;
}

/** A stream of `size` bytes: `head`, and then `filler` again and again. */
async function* padded(head, filler, size) {
  yield head;
  const piece = Buffer.alloc(MiB, filler);
  for (let left = size - head.length; left > 0; left -= MiB) yield piece.subarray(0, left);
}

async function readAll(input) {
  for await (const _ of readTable(input).batches());
}

const feedOf = (lines) => `BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\n${lines}\nEND:VEVENT\nEND:VCALENDAR\n`;
const importFeed = (source) => build({ calendar: { ...calendar, ical: [{ resource: 'r', source }] } });
const gzipOfMiB = (count, filler) => Buffer.concat(Array(count).fill(gzipSync(Buffer.alloc(MiB, filler))));

/** A workbook whose directory says that its first part unpacks to `size` bytes. */
function workbookClaiming(size) {
  const bytes = zip({ '_rels/.rels': '<Relationships/>' });
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

const cellLength = { limit: 65_536, far: 20_000_000 };
const listLength = { limit: 100_000, far: 2 ** 32 - 1 };
/** Past a million, an array with no items: only its length can be read in time. */
const listOf = (size, item) => (size > 1e6 ? Array(size) : Array(size).fill(item));

export const limitCases = {
  'rows in a build': {
    limit: 50_000_000,
    atLimit: false,
    run: (size) => build({ resources: { source: repeated(size, {}) } }),
  },
  'rows in an upsert': {
    limit: 50_000_000,
    atLimit: false,
    far: 2 ** 32 - 1,
    run: (size) => book.resources.upsert(Array(size)),
  },
  'fields of objects': {
    limit: 1024,
    far: 100_000,
    async run(size) {
      const source = [{ id: 'a', amount: 1, ...columns(size - 2) }];
      const wide = await opened({
        prices: { source, conditions: [], prefer: ['first'] },
        resources: { source },
      });
      return [wide.prices.find(), wide.resources.list(), await open(wide.save())];
    },
  },
  'fields of reservations': {
    limit: 1024,
    async run(size) {
      const source = [{ id: 'a', resource: 'r', ...calendar, ...columns(size - 5) }];
      return (
        await opened({ calendar: { ...calendar, reservations: { source } } })
      ).calendar.reservations.list();
    },
  },
  'fields of a file': {
    limit: 1024,
    far: 200_000,
    run: (size) => readAll(Buffer.from(Object.keys(columns(size)).join())),
  },
  conditions: {
    limit: 64,
    run: async (size) =>
      (await opened({ prices: { source: [{ ...columns(size), amount: 1 }] } })).prices.find(columns(size)),
  },
  'a cell in a build': {
    ...cellLength,
    run: (size) => build({ resources: { source: [{ note: 'é'.repeat(size) }] } }),
  },
  'a cell in a file': { ...cellLength, run: (size) => readAll(padded('a,b\n1,', 'x', size + 6)) },
  'a cell in a write': {
    ...cellLength,
    run: (size) => book.resources.upsert([{ id: 'w', note: 'x'.repeat(size) }]),
  },
  'a cell that grows in NFC': {
    ...cellLength,
    run: (size) => book.resources.upsert([{ id: 'w', note: '\u0958'.padEnd(size - 1, 'x') }]),
  },
  'a rule in a build': {
    ...cellLength,
    run: (size) =>
      build({
        prices: {
          source: [{ tag: 'a'.padEnd(size, 'a|'), amount: 1 }],
          conditions: [{ name: 'tag', rules: true }],
        },
      }),
  },
  'a rule in a write': {
    ...cellLength,
    run: (size) => book.prices.upsert([{ id: 'w', tag: 'a'.padEnd(size, 'a|'), amount: 1 }]),
  },
  'an id': { ...cellLength, run: (size) => book.resources.get('x'.repeat(size)) },
  'a value in a filter': { ...cellLength, run: (size) => matching({ note: 'x'.repeat(size) }) },
  'a fact': { ...cellLength, run: (size) => book.prices.find({ tag: 'x'.repeat(size) }) },
  'depth of not': {
    limit: 32,
    far: 200_000,
    run: (size) => matching(times(size, () => 0).reduce((not) => ({ not }), { beds: 1 })),
  },
  'depth of or': {
    limit: 32,
    far: 200_000,
    run: (size) => matching(times(size, () => 0).reduce((inner) => ({ or: [inner] }), { beds: 1 })),
  },
  'terms of a filter': {
    limit: 10_000,
    far: 900_000,
    run: (size) => matching({ or: listOf(size - 1, { beds: 1 }) }),
  },
  'a list in a filter': { ...listLength, run: (size) => matching({ beds: { in: listOf(size, 1) } }) },
  'a list of facts': { ...listLength, run: (size) => book.prices.find({ tag: listOf(size, 'a') }) },
  'a list in a rule': {
    ...listLength,
    run: (size) => book.prices.upsert([{ id: 'w', tag: { in: listOf(size, 'a') }, amount: 1 }]),
  },
  'a list in a rule of a build': {
    ...listLength,
    run: (size) =>
      build({
        prices: {
          source: [{ tag: listOf(size, 'a'), amount: 1 }],
          conditions: [{ name: 'tag', rules: true }],
        },
      }),
  },
  'the size of a query, in text': {
    limit: 32_000_000,
    atLimit: false,
    far: 6e9,
    run: (size) => matching({ note: { in: Array(Math.ceil(size / 60_000)).fill('x'.repeat(60_000)) } }),
  },
  'the size of a query, in lists': {
    limit: 32_000_000,
    atLimit: false,
    far: 8e9,
    run: (size) =>
      matching({ or: Array(Math.ceil(size / 900_000)).fill({ beds: { in: listOf(100_000, 1) } }) }),
  },
  'the size of facts': {
    limit: 32_000_000,
    atLimit: false,
    far: 6e9,
    run: (size) => book.prices.find({ tag: Array(Math.ceil(size / 60_000)).fill('x'.repeat(60_000)) }),
  },
  'sort fields': {
    limit: 16,
    far: 2 ** 32 - 1,
    run: (size) => book.resources.search({ orderBy: listOf(size, { field: 'beds' }) }),
  },
  'a cursor': {
    limit: 5_000_000,
    atLimit: false,
    far: 50_000_000,
    run: (size) => book.resources.search({ after: 'A'.repeat(size) }),
  },
  'a page': { limit: 10_000, far: 2 ** 53 - 1, run: (size) => book.resources.search({ first: size }) },
  'days of a calendar': {
    limit: 36_600,
    far: 2_900_000,
    run: (size) => opened({ calendar: { from: later(0), to: later(size * dayMs) } }),
  },
  'resources times dates in days': {
    limit: 2 ** 31 - 1,
    atLimit: false,
    run(size) {
      const source = times(Math.ceil(size / 36_000), (n) => ({
        resource: n,
        date: later((n % 36_000) * dayMs),
        available: true,
      }));
      return build({ calendar: { days: { source } } });
    },
  },
  'capacity in a build': {
    limit: 1_000_000_000,
    far: 2 ** 53 - 1,
    async run(size) {
      const large = await opened({
        resources: { source: [{ id: 'r' }] },
        calendar: { ...calendar, rules: { capacity: size } },
      });
      return large.calendar.reserve({ resource: 'r', ...calendar, seats: size });
    },
  },
  slots: {
    limit: 100_000,
    far: 2_800_000,
    run: (size) =>
      book.calendar.freeSlots({
        resource: 'r',
        from: later(0),
        to: later(size * 60_000),
        durationMinutes: 1,
      }),
  },
  'nights of a stay search': {
    limit: 1100,
    run: (size) => book.stays({ within: { from: later(0), to: later(size * dayMs) }, nights: 2 }),
  },
  'a result': {
    limit: 400_000_000,
    atLimit: false,
    far: 4_000_000_000,
    megabytes: 1500,
    async run(size) {
      const row = Object.fromEntries(times(8, (n) => [`note${n}`, 'x'.repeat(50_000)]));
      const large = await opened({
        resources: { source: repeated(Math.ceil(size / 400_000), row) },
      });
      return large.resources.list({ limit: 10_000 });
    },
  },
  'a gzipped snapshot': {
    limit: 2 ** 31 - 1,
    atLimit: false,
    run: (size) => open(gzipOfMiB(Math.ceil(size / MiB), 0)),
  },
  'a row of a text file': {
    limit: 4 * MiB,
    atLimit: false,
    far: 2 ** 40,
    run: (size) => readAll(padded('a,b\n1,"', 'x\n', size + MiB)),
  },
  'a row of JSON': {
    limit: 4 * MiB,
    atLimit: false,
    far: 2 ** 40,
    run: (size) => readAll(padded('[{"a":', '[', size + MiB)),
  },
  'growth of gzip': {
    limit: 32 * MiB,
    atLimit: false,
    far: 2 ** 33,
    run: (size) => readAll(gzipOfMiB(Math.ceil(size / MiB), 'a,b\n')),
  },
  'an unpacked part of a workbook': {
    limit: 256 * MiB,
    atLimit: false,
    far: 2 ** 32 - 2,
    run: (size) => readAll(workbookClaiming(size)),
  },
  'a workbook': {
    limit: 256 * MiB,
    atLimit: false,
    megabytes: 600,
    run: (size) => readAll(padded('PK\x03\x04', 0, size)),
  },
  'a feed': {
    limit: 64 * MiB,
    atLimit: false,
    far: 2 ** 40,
    run: (size) => importFeed(padded('BEGIN:VCALENDAR\n', 'X:y\n', size)),
  },
  'occurrences in a feed': {
    limit: 200_000,
    atLimit: false,
    far: 100_000_000,
    run: (size) =>
      importFeed(feedOf(`DTSTART:20000101T000000Z\nDURATION:PT1S\nRRULE:FREQ=SECONDLY;COUNT=${size}`)),
  },
};
