// Small books that between them use every section, encoding and rule, and calls that suit each.
import { memoryStore, sharedCalendar } from 'ratebook/store';

const uuid = (n) => `0000000${n.toString(16)}-1111-4222-8333-44445555666f`;
const rows = (fields, ...values) =>
  values.map((row) => Object.fromEntries(fields.split(' ').map((field, at) => [field, row[at] ?? null])));
const day = (n, time = '') => `2027-03-${n}${time && `T${time}`}`;

const shopPrices = rows(
  'plan country size min max subtotal currency rank amount',
  ['basic', null, null, 1, 10, null, 'EUR', null, '5.00'],
  ['basic', null, null, 11, 100, null, 'EUR', null, '4.50'],
  ['basic', null, null, 120, null, null, 'EUR', null, '4.00'],
  ['basic', 'DE|AT', '>=12', 1, null, '49.99', 'EUR', 1, '3.90'],
  ['basic', '!DE', '2..8', 1, null, '100', 'USD', 1, '4.10'],
  ['pro', 'DE', null, null, null, null, 'EUR', null, '9.00'],
  ['pro', 'DE', null, null, null, null, 'EUR', null, '9.00'],
  ['pro', null, '4', null, null, '0', null, -1, '12.00'],
).map((row, at) => ({ id: uuid(at), ...row }));
const purchase = { plan: 'basic', country: 'FR', size: 1, quantity: 5, subtotal: '60', currency: 'EUR' };

const shop = {
  options: {
    prices: {
      source: shopPrices,
      priority: 'rank',
      prefer: ['priority', 'specific', 'lowest'],
      conditions: [
        'plan',
        { name: 'country', rules: true },
        { name: 'size', rules: true },
        { name: 'quantity', from: 'min', through: 'max' },
        { name: 'subtotal', from: 'subtotal' },
        'currency',
      ],
    },
  },
  calls: {
    find: ({ prices }) =>
      prices.findMany([purchase, { plan: 'pro', currency: 'EUR' }, { quantity: [2, 130] }]),
    explain: ({ prices }) => [prices.explain(purchase), prices.explain({ ...purchase, plan: 'x' })],
    options: ({ prices }) => [prices.options({ plan: 'basic' }), prices.check()],
    quote: ({ prices }) =>
      prices.quote([{ facts: purchase, quantity: 25 }], { tiers: 'graduated', scale: 1 }),
    search({ prices }) {
      const where = { or: [{ amount: { between: [4, '9.5'] } }, { not: { country: { in: ['AT', null] } } }] };
      const query = { where, orderBy: [{ field: 'subtotal', direction: 'desc' }], first: 2 };
      prices.search({ ...query, after: prices.search(query).pageInfo.endCursor });
      prices.facets({ where: { plan: 'basic' }, facts: { size: 4 } });
    },
    write(book) {
      const pinned = book.pin();
      book.prices.upsert([{ ...shopPrices[3], id: 'new', size: { gt: 1, ne: 3 }, amount: '0.125' }]);
      book.prices.remove([uuid(0)]);
      book.prices.options({ currency: 'EUR' });
      pinned.prices.get(uuid(0));
      pinned.dispose();
    },
  },
};

const stay = { resource: '2', from: day(27), to: day(29) };
const hotel = {
  options: {
    timeZone: 'Europe/Berlin',
    prices: {
      source: rows(
        'room since until weekday nights amount',
        [null, null, null, null, null, '80'],
        ['1', day(25), day(28), null, null, '95'],
        ['2', null, null, 'sat|sun', null, '120'],
        ['2', day(26), null, null, 2, '70'],
      ),
      fields: { room: 'string' },
      prefer: ['specific', 'first'],
      conditions: [
        'room',
        { name: 'date', from: 'since', to: 'until' },
        { name: 'weekday', rules: true },
        { name: 'nights', from: 'nights' },
      ],
    },
    resources: { source: rows('id beds least view', ['1', 1, 1, true], ['2', 3, 2, false], ['10', 2, null]) },
    calendar: {
      from: day(24),
      to: day(31),
      reservations: {
        source: rows(
          'id resource from to seats',
          ['a', '1', day(24), day(26), 1],
          ['b', '2', day(25), day(28), 2],
          ['c', '2', day(27), day(30), 1],
          ['d', '10', day(29, '15:00'), day(30, '11:00'), 1],
        ),
      },
      rules: { capacity: { field: 'beds' }, minNights: { field: 'least' }, maxNights: 5 },
    },
    stays: { resource: 'room', date: 'date', weekday: 'weekday', nights: 'nights' },
  },
  calls: {
    stays: (book) => book.stays({ within: { from: day(24), to: day(31) }, nights: 2, total: { lte: 400 } }),
    paging(book) {
      const query = { from: day(30), to: day(31), orderBy: [{ field: 'beds', direction: 'desc' }] };
      const { endCursor } = book.stays({ ...query, first: 1 }).pageInfo;
      book.stays({ ...query, last: 1, before: endCursor, includeCursor: true });
    },
    free: ({ resources }) =>
      resources.list({ free: { from: day(26), to: day(28) }, where: { view: { ne: true } } }),
    reserve({ calendar, resources }) {
      resources.count({ free: { from: day(28), to: day(30) } });
      calendar.move('a', { from: day(25), to: day(27) });
      calendar.cancel('b');
      calendar.reserve({ id: 'e', ...stay });
      resources.count({ free: { from: day(27), to: day(29), seats: 2 } });
    },
    async store(book) {
      const shared = sharedCalendar(book, memoryStore());
      await shared.reserve({ id: 'e', ...stay, resource: '1' });
      await shared.move('e', { to: day(30) });
      await shared.cancel('b');
    },
    apply(book) {
      book.apply({
        format: 1,
        prices: { upsert: [{ id: '9', room: '7', weekday: '!mon', amount: '60.5' }], remove: ['2'] },
        resources: { upsert: [{ id: '7', beds: 2 }], remove: ['10'] },
        reservations: {
          upsert: [{ id: 'a', ...stay, resource: '7', seats: 1 }],
          remove: ['d'],
          moved: ['a'],
        },
      });
      book.stays({ from: day(27), to: day(29) });
    },
  },
};

const clinic = {
  options: {
    timeZone: 'Europe/Berlin',
    resources: { source: rows('id hours', ['ada', 'sat 22:00-04:00; mon 09:00-12:00 13:00-17:00'], ['bo']) },
    calendar: {
      days: {
        source: [26, 27, 28, 29].flatMap((n) =>
          ['ada', 'bo'].map((resource) => ({ resource, date: day(n), available: n > 26 })),
        ),
        resource: 'resource',
        date: 'date',
        available: 'available',
      },
      rules: { bufferMinutes: 15, checkInDays: ['sat', 'sun', 'mon'], hours: { field: 'hours' } },
    },
  },
  calls: {
    slots({ calendar, resources }) {
      const visit = { resource: 'ada', from: day(29, '09:00'), to: day(29, '09:30') };
      calendar.isAvailable(visit);
      calendar.reserve({ id: 'visit', ...visit });
      calendar.freeSlots({
        resource: 'ada',
        from: day(27),
        to: day(30),
        durationMinutes: 60,
        stepMinutes: 90,
      });
      resources.upsert([{ id: 'cy', hours: 'sun 01:00-03:00' }]);
    },
  },
};

// Just large enough for bitmaps, scans by the block, a run index of two levels, and 16-bit dictionaries.
const grid = {
  options: {
    prices: {
      source: Array.from({ length: 100 }, (_, at) => ({
        id: String(at + 1),
        plan: ['basic', 'pro'][at % 2],
        term: [12, 24][(at >> 1) % 2],
        least: at < 4 ? null : (at >> 2) * 10,
        amount: ['5', '7.5', '30.01'][at % 3],
      })),
      conditions: ['plan', 'term', { name: 'quantity', from: 'least' }],
    },
  },
  calls: {
    read({ prices }) {
      const query = {
        where: { amount: { gte: 7 }, least: { lt: 200 } },
        orderBy: [{ field: 'plan' }],
        last: 3,
      };
      prices.search({ ...query, before: prices.search(query).pageInfo.startCursor });
      prices.list({ where: { id: { in: ['7', '70'] } }, facts: { term: 24 }, offset: 1 });
      prices.facets({ where: { term: 12 }, fields: ['term', 'amount'] });
      prices.find({ plan: 'pro', term: [12, 24], quantity: 55 });
    },
    write({ prices }) {
      prices.upsert([{ id: '101', plan: 'team', term: 12, least: 15, amount: '6' }]);
      prices.remove(['1', '64']);
      prices.options({ quantity: 15 });
    },
  },
};

const lodge = {
  options: {
    ...hotel.options,
    prices: { ...hotel.options.prices, currency: 'EUR' },
    lookups: [{ name: 'zones', source: rows('country zone', ['DE', 1], [null, 2]), gives: ['zone'] }],
    adjustments: [
      {
        name: 'extras',
        kind: 'charge',
        per: 'unit',
        match: 'all',
        times: { fact: 'guests', above: 1, pack: 2 },
        source: rows('extra amount', ['cot', '4.125'], ['dog', '5%']),
      },
      {
        name: 'linen',
        kind: 'charge',
        tiers: 'graduated',
        flat: 'fee',
        pool: 'room',
        conditions: [{ name: 'quantity', upTo: 'most' }],
        source: rows('most fee amount', [1, 2, '3'], [null, null, '1.5']),
      },
      {
        name: 'offer',
        kind: 'discount',
        match: 'largest',
        of: ['base'],
        source: rows('zone amount', [1, '10%'], [1, '15']),
      },
      { name: 'least', kind: 'minimum', per: 'order', source: rows('amount', ['200']) },
      { name: 'vat', kind: 'tax', per: 'order', included: true, source: rows('zone amount', [1, 7], [2, 0]) },
      { name: 'levy', kind: 'tax', per: 'unit', source: rows('view amount', [true, 5], [false, '2.5']) },
    ],
  },
  calls: {
    stays: (book) =>
      book.stays({ within: { from: day(24), to: day(31) }, nights: 2, facts: { country: 'DE' } }),
    stay: (book) => book.total({ stay, facts: { country: 'DE', extra: ['cot', 'dog'], guests: 4 } }),
    order(book) {
      const lines = [1, '2.5'].map((quantity) => ({ facts: { room: '1', date: day(26) }, quantity }));
      book.total({ facts: { country: 'FR' }, lines }, { scale: 3, rounding: 'up' });
    },
    write(book) {
      book.tables.offer.upsert([{ id: 'new', zone: 2, amount: '12.5%' }]);
      book.tables.zones.upsert([{ id: 'at', country: 'AT', zone: 3 }]);
      book.check();
    },
  },
};

const parcel = { zip: 'IV41 8AA', weight: 5, time: '23:30', date: day(27), size: 3 };
const courier = {
  options: {
    prices: {
      source: rows(
        'zip weight opens closes first last least most amount',
        ['IV41..IV43, BT', '0-5', '22:00', '06:00', null, null, 0, 4, '9'],
        ['IV41..IV43, BT', '5-10', '22:00', '06:00', null, null, 0, 4, '12'],
        ['BT1 0, 010-067', 'up to 2; 7', '06:00', '22:00', '10-01', '05-31', 2, -1, 'POA'],
        ['I', '10+', null, null, '06-01', '09-29', null, null, '20'],
        [null, null, null, null, null, null, null, null, '30'],
      ),
      noPrice: 'keep',
      prefer: ['narrowest', 'specific', 'highest'],
      conditions: [
        { name: 'zip', prefix: true },
        { name: 'weight', bands: true },
        { name: 'time', from: 'opens', to: 'closes', cycle: 'day' },
        { name: 'date', from: 'first', through: 'last', cycle: 'year' },
        { name: 'size', above: 'least', through: 'most', open: [-1] },
      ],
    },
  },
  calls: {
    find: ({ prices }) =>
      prices.findMany([parcel, { zip: '02134' }, { ...parcel, weight: { gt: 7, lt: 10 } }]),
    options: ({ prices }) => [prices.options(), prices.options(parcel), prices.check()],
    total: (book) => book.total({ lines: [{ facts: parcel }] }),
    write({ prices }) {
      prices.upsert([{ id: 'new', zip: 'I', weight: '1-10', first: '06-01', last: '09-29', amount: 'ASK' }]);
      prices.remove(['1']);
      prices.explain(parcel);
    },
  },
};

export const books = { shop, hotel, clinic, grid, lodge, courier };

/** The order of the hotel's reservations that text_fuzzer.cpp reads cursors in. */
export const cursorOrder = [{ field: 'seats', direction: 'desc' }, { field: 'resource' }, { field: 'from' }];
