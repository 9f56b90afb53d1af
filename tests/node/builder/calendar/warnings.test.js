import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { built, csv, refusal } from '../../support/building.js';
import { event, feed, withFeed } from '../ical/feeds.js';

async function assertQuiet(options) {
  assert.deepEqual((await built(options)).warnings, []);
}

/** The build gives one warning, at `line:column`. Returns its book. */
async function assertWarns(options, place, message) {
  const { book, warnings } = await built(options);
  assert.deepEqual(
    warnings.map(({ line = '', column = '' }) => `${line}:${column}`),
    [place],
    String(message),
  );
  assert.match(warnings[0].message, message);
  return book;
}

describe('a feed', () => {
  const stay = 'DTSTART;VALUE=DATE:20270610|DTEND;VALUE=DATE:20270614';
  const free = `${stay}|TRANSP:TRANSPARENT`;
  const floating = event('DTSTART:20270610T090000|DTEND:20270610T100000');
  const freeBusy = (from, to) =>
    `BEGIN:VFREEBUSY|${from ? `DTSTART:${from}|` : ''}DTEND:${to}|FREEBUSY:20270210T090000Z/PT1H|END:VFREEBUSY`;

  test('that is ordinary gets no warning', async () => {
    const feeds = [
      feed(),
      feed('CALSCALE:GREGORIAN', event(`${stay}|SUMMARY:Reserved|DESCRIPTION:Phone\\nending 1234`)),
      feed('METHOD:PUBLISH', event(`${stay}|SUMMARY:CLOSED - Not available|TRANSP:OPAQUE`)),
      feed(event('DTSTART:20200610')),
      feed(event('DTSTART:20200610|TRANSP:TRANSPARENT')),
      feed(event('DTSTART:20200610|SEQUENCE:1'), event(`${stay}|SEQUENCE:2`)),
      feed(event(`${free}|STATUS:CANCELLED`)),
      feed(event(stay), event(free, 'b'), 'BEGIN:VTODO|END:VTODO'),
      feed(floating),
      feed('X-WR-TIMEZONE:Europe/Rome', floating),
      feed('X-WR-TIMEZONE:W. Europe Standard Time', floating),
      feed('X-WR-TIMEZONE:Asia/Tokyo', event(stay), event('DTSTART:20270701T090000Z|DURATION:PT1H', 'b')),
      feed('X-WR-TIMEZONE:Asia/Tokyo', floating.replaceAll('2027', '2020')),
      feed('BEGIN:VFREEBUSY|FREEBUSY:20270210T090000Z/PT1H|END:VFREEBUSY'),
      feed(freeBusy('20261231T230000Z', '20271231T225959Z')),
      feed(freeBusy('20270601T000000Z', '20290101T000000Z'), freeBusy('20260101', '20270601T000000Z')),
    ];
    for (const source of feeds)
      await assertQuiet(withFeed(source, { timeZone: 'Europe/Rome', rules: { bufferMinutes: 60 } }));
  });

  test('that blocks nothing because its events are transparent names the option', async () => {
    const source = feed(event('DTSTART:20200610', 'old'), event(free), event(free, 'b'));
    await assertWarns(withFeed(source), '6:', /^calendar\.ical\[0\], line 6: .*1 more.*includeTransparent/);
    for (const includeTransparent of [false, true])
      await assertQuiet(withFeed(feed(event(free)), { includeTransparent }));
    assert.equal((await refusal({ ...withFeed(source), strict: true })).line, 6);
  });

  test('that can be read only once serves resources with and without that setting', async () => {
    const options = withFeed(new Blob([feed(event(stay))]).stream());
    const { ical } = options.calendar;
    ical.push({ ...ical[0], resource: 'annex', includeTransparent: false });
    assert.equal((await built(options)).book.calendar.reservations.count(), 2);
  });

  test('is named in a warning by its file, if it has one', async () => {
    const source = Object.assign(new Blob([feed(event(free))]), { name: 'attic.ics' });
    const [{ file, message }] = (await built(withFeed(source))).warnings;
    assert.deepEqual([file, message.split(':')[0]], ['attic.ics', 'attic.ics, line 2']);
  });

  test("with floating times and another zone is read in the book's, with a warning", async () => {
    for (const zone of ['America/Chicago', 'Africa/Lagos', 'Our Time']) {
      const options = withFeed(feed(`X-WR-TIMEZONE:${zone}`, floating), { timeZone: 'Europe/Rome' });
      const book = await assertWarns(options, '3:', new RegExp(`Europe/Rome.*"${zone}".*timeZone`));
      assert.equal(book.calendar.reservations.list()[0].from, '2027-06-10T07:00:00.000Z');
    }
    const lateIn2026 = feed('X-WR-TIMEZONE:America/Chicago', event('DTSTART:20261231T200000|DURATION:PT1H'));
    await assertWarns(withFeed(lateIn2026), '3:', /X-WR-TIMEZONE/);
  });

  test('whose VFREEBUSY leaves part of the bounds unknown names that part', async () => {
    const [winter, autumn] = [freeBusy('20270101', '20270301'), freeBusy('20270901', '20280101')];
    await assertWarns(withFeed(feed(winter)), '2:', /from 2027-03-01T00:00:00.* to 2028-01-01.*calendar\.to/);
    await assertWarns(withFeed(feed(autumn)), '2:', /from 2027-01-01T00:00:00.* to 2027-09-01/);
    await assertWarns(withFeed(feed(autumn, winter)), '7:', /from 2027-03-01.* to 2027-09-01/);
    await assertWarns(withFeed(feed(freeBusy('', '20200301'))), '2:', /from 2027-01-01.* to 2028-01-01/);
    await assertQuiet(withFeed(feed(winter), { to: '2027-03-01' }));
  });

  test('of parts that are not read says so', async () => {
    await assertWarns(withFeed(feed('BEGIN:VTODO|DUE:20270610|END:VTODO')), '2:', /VTODO/);
    await assertWarns(withFeed(feed('BEGIN:VAVAILABILITY|END:VAVAILABILITY', event(stay))), '2:', /hours/);
  });

  test('with an older version of an event within the bounds says that it is skipped', async () => {
    await assertWarns(withFeed(feed(event(stay), event('DTSTART:20270701|SEQUENCE:1'))), '2:', /SEQUENCE/);
  });
});

describe('reservations', () => {
  const withColumn = (name, cells, { capacity, ...options } = {}) => {
    const rows = cells.map((cell, at) => `r${at},room ${at},2027-03-01,2027-03-02,${cell}`);
    const reservations = { source: csv([`id,resource,from,to,${name}`, ...rows]), ...options };
    return { calendar: { from: '2027-01-01', to: '2028-01-01', rules: { capacity }, reservations } };
  };

  test('with a column that looks like seats take one each, with a warning', async () => {
    for (const name of ['Quantity', 'QTY', 'tickets', 'No. of places', 'seatCount', 'num_seats', 'Plätze']) {
      const book = await assertWarns(
        withColumn(name, [1, 3, 2]),
        `3:${name}`,
        /"3".*1 more.*reservations\.seats/,
      );
      assert.equal(book.calendar.reservations.get('r1').seats, 1);
      await assertQuiet(withColumn(name, [1, 3], { seats: name, capacity: 3 }));
      await assertQuiet(withColumn(name, [1, 3], { fields: { [name.toLowerCase()]: 'integer' } }));
    }
  });

  test('with a count of people warn only where a resource has several seats', async () => {
    for (const name of ['guests', 'pax', 'Number of guests', 'partySize', 'adults', 'guest_count', 'rooms']) {
      await assertQuiet(withColumn(name, [2, 4]));
      await assertWarns(withColumn(name, [2, 4], { capacity: 8 }), `2:${name}`, /seats/);
    }
  });

  test('that say they are cancelled block, with a warning', async () => {
    const cases = [
      ['status', 'confirmed', 'CANCELLED'],
      ['Status', 'ok', 'cancelled_by_guest'],
      ['bookingState', 'accepted', 'Canceled by host'],
      ['Buchungsstatus', 'bestätigt', 'Storniert'],
      ['statut', 'confirmée', 'annulée'],
      ['reservation_status', 'checked out', 'No-Show'],
      ['state', 'accepted', 'declined'],
      ['stage', 'won', 'canceled'],
      ['status', 'partially refunded', 'refunded'],
      ['is_active', '1', '0'],
      ['is_canceled', '0', '1'],
      ['cancelled', 'false', 'true'],
      ['cancelledAt', '', '2027-02-01 10:00'],
      ['Cancellation date', 'NULL', '2027-02-01'],
    ];
    for (const [name, kept, cancelled] of cases) {
      const book = await assertWarns(withColumn(name, [kept, cancelled]), `3:${name}`, /cancelled.*\.fields/);
      assert.equal(book.calendar.reservations.count(), 2);
      await assertQuiet(withColumn(name, [kept, kept]));
      await assertQuiet(withColumn(name, [kept, cancelled], { fields: { [name]: 'string' } }));
    }
  });

  test('that are ordinary get no warning', async () => {
    const cases = [
      ['quantity', 1, ''],
      ['seats,guests', '2,2', '1,5'],
      ['guest', 'Ada', 4711],
      ['seat', 12, 14],
      ['ticket', 100_234, 100_235],
      ['unit_price', 40, 50],
      ['status', 'not cancelled', 'cancellation requested'],
      ['state', 'NV', 'Texas'],
      ['payment_status', 'paid', 'declined'],
      ['note', 'rebooked after a cancelled flight', ''],
      ['cancellation_policy', 'flexible', 'strict'],
      ['free_cancellation_until', '2027-02-01', ''],
      ['cancelled_at', '0000-00-00 00:00:00', '\\N'],
      ['cancellable', 'true', 'false'],
    ];
    for (const [name, ...cells] of cases) await assertQuiet(withColumn(name, cells, { capacity: 8 }));
  });
});

describe('days', () => {
  const bounds = { from: '2027-03-01', to: '2027-04-01' };
  const withDays = (more, rows, calendar) => {
    const lines = rows.map((row, at) => `a,2027-03-0${at + 1},${row}`);
    return {
      calendar: {
        ...bounds,
        days: { source: csv([`resource,date,available${more}`, ...lines]) },
        ...calendar,
      },
    };
  };

  test('with no open day within the bounds get a warning', async () => {
    await assertWarns(withDays('', ['f', 'f']), ':', /no day from 2027-03-01 to 2027-03-31.*days\.available/);
    await assertWarns(withDays('', ['t', 'f'], { from: '2027-03-02' }), ':', /days\.available/);
    await assertWarns(withDays('', ['t'], { from: '2027-03-02' }), ':', /calendar\.from/);
    await assertWarns(withDays('', []), ':', /lists none/);
    await assertQuiet(withDays('', ['f', 't']));
  });

  test('with a limit on stays get a warning until a rule says what the limit is', async () => {
    const cases = [
      ['minimum_nights', 1, 3, { minNights: 0 }],
      ['minStay', '', 2, { minNights: 2 }],
      ['Min. Nights', 0, 2, { minNights: 2 }],
      ['MinLOS', 1, 7, { minNights: 7 }],
      ['maximum_nights', 1125, 14, { maxNights: 14 }],
      ['max-stay', 0, 14, { maxNights: 14 }],
      ['closed_to_arrival', 'false', 'true', { checkInDays: ['sat'] }],
    ];
    for (const [name, idle, limit, rules] of cases) {
      const rows = [`t,${idle}`, `f,${limit}`, `t,${limit}`];
      const option = new RegExp(`"${limit}".*calendar\\.rules\\.${Object.keys(rules)}`);
      await assertWarns(withDays(`,${name}`, rows), `4:${name}`, option);
      await assertQuiet(withDays(`,${name}`, rows.slice(0, 2)));
      await assertQuiet(withDays(`,${name}`, rows, { rules }));
    }
    await assertWarns(withDays(',CTD', ['t,0', 't,1']), '3:CTD', /departures/);
    await assertWarns(withDays(',stopSell', ['t,0', 't,1']), '3:stopSell', /stop of sales/);
    const source = [{ resource: 'a', date: '2027-03-01', available: true, minStay: { toString: 2 } }];
    await assertQuiet({ calendar: { days: { source } } });
    await assertQuiet(withDays(',price,min_price', ['t,90,80']));
  });
});

test('a limit on stays in the resources gets a warning until a rule names it', async () => {
  const resources = {
    source: [
      { id: 'a', minNights: 1 },
      { id: 'b', minNights: 3 },
    ],
  };
  const calendar = { from: '2027-03-01', to: '2027-04-01' };
  await assertWarns({ resources, calendar }, '2:minNights', /rules\.minNights to \{ field: "minNights" \}/);
  await assertQuiet({ resources, calendar: { ...calendar, rules: { minNights: { field: 'minNights' } } } });
  await assertQuiet({ resources });
});
