import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, places, refusal, typesOf } from '../../support/building.js';

const march = { from: '2027-03-01', to: '2027-04-01' };
const withReservations = (lines, options) => ({
  calendar: { ...march, reservations: { source: csv(lines), ...options } },
});
const idsOf = (table) => table.list().map(({ id }) => id);

function feed(...events) {
  const blocks = events.map(
    ([uid, from, to]) => `BEGIN:VEVENT\nUID:${uid}\nDTSTART:${from}00Z\nDTEND:${to}00Z\nEND:VEVENT\n`,
  );
  return new TextEncoder().encode(`BEGIN:VCALENDAR\nVERSION:2.0\n${blocks.join('')}END:VCALENDAR\n`);
}

describe('reservations', () => {
  test('have five columns under their own names, then the extra ones', async () => {
    const lines = ['Guest,Nr,Room,Start,End,from', 'Ada,7,101,3/2/2027 9:00,3/13/2027,web'];
    const { book, warnings } = await built(
      withReservations(lines, { id: 'Nr', resource: 'room', from: 'Start', to: 'End' }),
    );
    assert.deepEqual(Object.entries(book.calendar.reservations.get('7')), [
      ['id', '7'],
      ['resource', '101'],
      ['from', '2027-03-02T09:00:00.000Z'],
      ['to', '2027-03-13T00:00:00.000Z'],
      ['seats', 1],
      ['Guest', 'Ada'],
      ['source_from', 'web'],
    ]);
    assert.match(warnings[0].message, /"from" is kept as "source_from"/);
    assert.deepEqual(book.resources.list(), [{ id: '101' }]);
  });

  test('keep their times across and outside the bounds; those of no length are dropped', async () => {
    const { book, warnings } = await built(
      withReservations([
        'id,resource,from,to,seats,note',
        'none,r,2027-03-09,2027-03-09,1,a',
        'across,r,2027-02-27,2027-03-02,,b',
        'outside,r,2026-01-01,2026-01-02,1,c',
      ]),
    );
    const rows = book.calendar.reservations
      .list()
      .map(({ id, from, seats, note }) => [id, from.slice(0, 10), seats, note]);
    assert.deepEqual(rows, [
      ['across', '2027-02-27', 1, 'b'],
      ['outside', '2026-01-01', 1, 'c'],
    ]);
    assert.deepEqual(
      warnings.map(({ line }) => line),
      [2],
    );
    assert.equal(book.calendar.isAvailable({ resource: 'r', from: '2027-03-01', to: '2027-03-02' }), false);
  });

  test('that overbook are all kept, with a warning', async () => {
    const lines = ['id,resource,from,to', 'a,r,2027-03-01,2027-03-03', 'b,r,2027-03-02,2027-03-04'];
    const { book, warnings } = await built(withReservations(lines));
    assert.deepEqual(idsOf(book.calendar.reservations), ['a', 'b']);
    assert.match(warnings[0].message, /"r" is overbooked at 2027-03-02.*"a", "b"/);
  });

  test('name the lines of their faults', async () => {
    const day = '2027-03-01,2027-03-02';
    const lines = [
      'id,resource,from,to,seats',
      `a,r,${day},0`,
      `b,q,${day},1`,
      'c,r,2027-03-05,2027-03-04,1',
      'd,r,,2027-03-04,1',
      `a,r,${day},1`,
    ];
    const error = await refusal({ ...withReservations(lines), resources: { source: [{ id: 'r' }] } });
    assert.deepEqual(places(error), ['2:seats', '3:resource', '4:to', '5:from', '6:id']);
  });

  test('a duplicate id names its lines when earlier rows were dropped', async () => {
    const lines = [
      'id,resource,from,to',
      'z,r,2027-03-01,2027-03-01',
      'a,r,2027-03-01,2027-03-02',
      'a,r,2027-03-02,2027-03-03',
    ];
    assert.match((await refusal({ ...withReservations(lines), onWarning() {} })).message, /line 4.*line 3/);
  });

  test('need an id column', async () => {
    const error = await refusal(withReservations(['resource,from,to', 'r,2027-03-01,2027-03-02']));
    assert.match(error.message, /calendar\.reservations\.id/);
  });

  test('can declare extra columns with no source', async () => {
    const calendar = { ...march, reservations: { fields: { guest: 'string', paid: 'boolean' } } };
    const { book } = await built({ resources: { source: [{ id: 'r' }] }, calendar });
    assert.equal(book.calendar.reserve({ id: 'a', resource: 'r', ...march, paid: true }).paid, true);
  });
});

describe('days', () => {
  const header = 'listing_id,date,available';

  test('give the bounds, and closed or unlisted days merge into runs', async () => {
    const source = csv([
      header,
      'a,2027-03-30,yes',
      'a,2027-03-27,1',
      'a,2027-03-28,f',
      'b,2027-03-28,t',
      'b,2027-03-28,t',
    ]);
    const { book } = await built({
      timeZone: 'Europe/Berlin',
      resources: { source: [{ id: 'a', beds: 3 }, { id: 'b' }, { id: 'c' }] },
      calendar: { days: { source }, rules: { capacity: { field: 'beds' } } },
    });
    assert.deepEqual(
      [book.info.calendar.from, book.info.calendar.to],
      ['2027-03-26T23:00:00.000Z', '2027-03-30T22:00:00.000Z'],
    );
    assert.deepEqual(
      book.calendar.reservations.list().map(({ id, seats }) => [id, seats]),
      [
        ['days:a:2027-03-28/2027-03-30', 3],
        ['days:b:2027-03-27/2027-03-28', 1],
        ['days:b:2027-03-29/2027-03-31', 1],
        ['days:c:2027-03-27/2027-03-31', 1],
      ],
    );
  });

  test('agree with their rows on random calendars, within wider and narrower bounds', async () => {
    let seed = 7;
    const random = () => {
      seed = (seed * 48_271) % 2_147_483_647;
      return seed / 2_147_483_647;
    };
    const date = (day) => `2027-03-${String(day).padStart(2, '0')}`;
    const all = Array.from({ length: 300 * 15 }, (_, at) => ({
      resource: `r${at % 300}`,
      date: date(5 + Math.floor(at / 300)),
    }));
    const source = all.filter(() => random() < 0.8).map((row) => ({ ...row, available: random() < 0.6 }));
    for (const [first, end] of [
      [1, 25],
      [8, 12],
    ]) {
      const { book } = await built({ calendar: { from: date(first), to: date(end), days: { source } } });
      for (let day = first; day < end; day++) {
        const free = book.resources.list({ free: { from: date(day), to: date(day + 1) }, limit: 300 });
        const expected = source
          .filter((row) => row.available && row.date === date(day))
          .map(({ resource }) => resource);
        assert.deepEqual(
          free.map(({ id }) => id),
          expected.sort(),
        );
      }
    }
  });

  test('that contradict each other, or lack a cell, are faults', async () => {
    const source = csv([header, 'a,2027-03-01,t', 'a,2027-03-02,', 'a,2027-03-01,f']);
    const error = await refusal({ calendar: { days: { source } } });
    assert.deepEqual(places(error), ['3:available', '4:available']);
    assert.match(error.faults[1].message, /line 2/);
  });

  test('and prices can share a source that is read only once', async () => {
    function* rows() {
      for (const [day, price] of [10, 20, 40, 80].entries())
        yield { room: 12, date: `2027-03-0${day + 1}`, available: 't', price: `$${price}.00` };
    }
    const source = rows();
    const { book } = await built({
      prices: { source, conditions: ['room', 'date'] },
      calendar: { days: { source, resource: 'room' } },
      stays: { resource: 'room', date: 'date' },
    });
    assert.equal(book.stays({ from: '2027-03-02', to: '2027-03-04' }).edges[0].node.total, '60.00');
    assert.equal(typesOf(book, 'prices').room, 'string');
  });
});

describe('iCalendar feeds', () => {
  test('block the whole capacity, once where two feeds agree', async () => {
    const [one, other] = ['1000', '1100'].map((end) => feed(['u', '20270302T0900', `20270302T${end}`]));
    const ical = [one, one.slice(), other].map((source) => ({ resource: 'r', source }));
    const { book } = await built({ calendar: { ...march, ical, rules: { capacity: 4 } } });
    const rows = book.calendar.reservations.list();
    assert.deepEqual(
      rows.map(({ to, seats }) => [to.slice(11, 16), seats]),
      [
        ['10:00', 4],
        ['11:00', 4],
      ],
    );
    assert.match(rows[0].id, /^ical:r:u:2027/);
  });

  test('an event just outside the bounds counts through its buffer', async () => {
    const ical = [{ resource: 'r', source: feed(['u', '20270228T2200', '20270228T2345']) }];
    const { book } = await built({ calendar: { ...march, ical, rules: { bufferMinutes: 30 } } });
    const freeFrom = (clock) =>
      book.calendar.isAvailable({ resource: 'r', from: `2027-03-01T${clock}`, to: '2027-03-01T01:00' });
    assert.deepEqual([freeFrom('00:14'), freeFrom('00:15')], [false, true]);
  });
});

describe('rules and bounds', () => {
  test('rule columns are checked row by row', async () => {
    const source = csv([
      'id,beds,arrive,open',
      'a,2,Sat|Sun,mon 09:00-17:00',
      'b,-1,someday,mon 9-5',
      'c,1.5,,',
    ]);
    const rules = { capacity: { field: 'beds' }, checkInDays: { field: 'arrive' }, hours: { field: 'open' } };
    const error = await refusal({ resources: { source }, calendar: { ...march, rules } });
    assert.deepEqual(places(error), ['3:beds', '3:arrive', '3:open', '4:beds']);
  });

  test('a rule column may hold arrays, and a capacity of 0 closes the resource', async () => {
    const source = [{ id: 'a', arrive: ['sat'] }, { id: 'b', beds: 0 }, { id: 'c' }];
    const rules = { checkInDays: { field: 'arrive' }, capacity: { field: 'beds' } };
    const ical = [{ resource: 'b', source: feed(['u', '20270302T0900', '20270302T1000']) }];
    const { book } = await built({ resources: { source }, calendar: { ...march, rules, ical } });
    const freeOn = (from) => book.resources.list({ free: { from, to: '2027-03-10' } }).map(({ id }) => id);
    assert.deepEqual([freeOn('2027-03-05'), freeOn('2027-03-06')], [['c'], ['a', 'c']]);
  });

  test('options that cannot work are named', async () => {
    const cases = [
      [{}, /needs bounds/],
      [{ days: { source: [] } }, /calendar\.from/],
      [{ from: march.to, to: march.from }, /later than/],
      [{ ...march, from: 'soon' }, /calendar\.from: "soon"/],
      [{ ...march, rules: { capacity: 1.5 } }, /rules\.capacity/],
      [{ ...march, rules: { minNights: 3, maxNights: 2 } }, /minNights/],
      [{ ...march, rules: { capacity: { field: 'beds' } } }, /Add resources/],
    ];
    for (const [calendar, message] of cases) assert.match((await refusal({ calendar })).message, message);
    await refusal({ calendar: { ...march, to: '2200-01-01' } }, 'LIMIT_EXCEEDED');
  });
});

describe('stays', () => {
  const stays = { resource: 'room', date: 'date', weekday: 'day', nights: 'nights' };
  const conditions = ['room', 'date', { name: 'day', rules: true }, { name: 'nights', from: 'nights' }];
  const withDays = (...days) => ({
    prices: { source: csv(['room,date,day,nights,price', ...days.map((day) => `,,${day},,1`)]), conditions },
    calendar: march,
    stays,
  });

  test('give empty columns the type that fits', async () => {
    const { room, date, day, nights } = typesOf((await built(withDays(''))).book, 'prices');
    assert.deepEqual([room, date, day, nights], ['string', 'date', 'string', 'integer']);
  });

  test('warn of default conditions that would leave every night without a price', async () => {
    const source = csv(['room,date,group,available,price', 'r,2027-03-01,,t,1']);
    const { warnings } = await built({
      prices: { source },
      calendar: march,
      stays: { resource: 'room', date: 'date' },
    });
    assert.match(warnings[0].message, /without facts for "available";/);
  });

  test('refuse weekdays that no night would match', async () => {
    assert.deepEqual(places(await refusal(withDays('fri|sat', 'Sunday', 'fri..sun'))), ['3:day', '4:day']);
  });
});
