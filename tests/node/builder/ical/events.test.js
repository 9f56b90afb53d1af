import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { event, feed, imported, short, spansOf, startsOf, withFeed } from './feeds.js';

// No answer may depend on the machine's zone.
process.env.TZ = 'Pacific/Auckland';

const weekly = (more = '') =>
  event(`DTSTART;TZID=Europe/Berlin:20270315T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=4${more}`);
const outlookZone = (name) =>
  `BEGIN:VTIMEZONE|TZID:${name}|BEGIN:STANDARD|DTSTART:16010101T030000|TZOFFSETFROM:+0200|TZOFFSETTO:+0100|` +
  'RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10|END:STANDARD|BEGIN:DAYLIGHT|DTSTART:16010101T020000|' +
  'TZOFFSETFROM:+0100|TZOFFSETTO:+0200|RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE';

const calendarOf = async (source, options) => (await open(await build(withFeed(source, options)))).calendar;
const reservationsOf = async (source, options) => (await imported(source, options)).blocks;

test('a weekly event keeps its local time across a clock change', async () => {
  const times = 'DTSTART;TZID=Europe/Lisbon:20200921T113000|DTEND;TZID=Europe/Lisbon:20200921T130000';
  const source = feed(event(`${times}|RRULE:FREQ=WEEKLY;BYDAY=MO`));
  const calendar = await calendarOf(source, {
    timeZone: 'Europe/Lisbon',
    from: '2020-09-01',
    to: '2021-01-01',
  });
  const isFree = (from, to) =>
    calendar.isAvailable({ resource: 'room', from: `2020-11-02T${from}`, to: `2020-11-02T${to}` });
  assert.deepEqual(
    [isFree('11:15', '11:16'), isFree('11:31', '11:32'), isFree('12:59', '13:00')],
    [true, false, false],
  );
});

test("all-day and floating times are in the book's zone", async () => {
  const source = feed(
    event('DTSTART;VALUE=DATE:20270327|DTEND;VALUE=DATE:20270329'),
    event('DTSTART:20270601', 'b'),
    event('DTSTART:20270701T100000|DTEND:20270701T110000', 'c'),
    event('DTSTART:20271030T120000|DURATION:P1DT1H', 'd'),
  );
  const spans = [
    '03-26 23:00 to 03-28 22:00',
    '05-31 22:00 to 06-01 22:00',
    '07-01 08:00 to 07-01 09:00',
    '10-30 10:00 to 10-31 12:00',
  ];
  for (const form of [
    source,
    gzipSync(source),
    Buffer.from(`\ufeff${source}`, 'utf16le'),
    new Blob([source]),
  ]) {
    assert.deepEqual(await spansOf(form, { timeZone: 'Europe/Berlin' }), spans);
  }
});

test('zones are known by IANA name, Windows name or definition', async () => {
  const cases = [
    ['Europe/Berlin'],
    ['W. Europe Standard Time'],
    ['/example.org/2005_1/Europe/Berlin'],
    ['Customized Time Zone', outlookZone('Customized Time Zone')],
    ['"(UTC+01:00) Amsterdam, Berlin"', outlookZone('(UTC+01:00) Amsterdam\\, Berlin')],
    ['(UTC+01:00) Amsterdam', outlookZone('(UTC+01:00) Amsterdam')],
  ];
  for (const [name, ...definition] of cases) {
    const starts = await startsOf(feed(...definition, weekly().replace('Europe/Berlin', name)));
    assert.deepEqual(starts, ['03-15 08:00', '03-22 08:00', '03-29 07:00', '04-05 07:00'], name);
  }
});

test('RDATE adds and EXDATE removes, in any zone or form', async () => {
  const more = '|EXDATE:20270315T080000Z,2027| 0329T070000Z|EXDATE;VALUE=DATE:20270405|RDATE:20270501T100000';
  assert.deepEqual(await spansOf(feed(weekly(`${more}|RDATE;VALUE=PERIOD:20270601T100000Z/PT3H`))), [
    '03-22 08:00 to 03-22 09:00',
    '05-01 08:00 to 05-01 09:00',
    '06-01 10:00 to 06-01 13:00',
  ]);
});

test('rules end where they say, and skip dates that do not exist', async () => {
  const startsBy = (start, rule) => startsOf(feed(event(`DTSTART${start}|DURATION:PT1H|RRULE:${rule}`)));
  const berlin = ';TZID=Europe/Berlin:20270131T090000';
  assert.deepEqual(await startsBy(berlin, 'FREQ=MONTHLY;COUNT=2'), ['01-31 08:00', '03-31 07:00']);
  assert.equal((await startsBy(berlin, 'FREQ=DAILY;UNTIL=20270202T080000Z')).length, 3);
  assert.equal((await startsBy(berlin, 'FREQ=DAILY;UNTIL=20270202T075959Z')).length, 2);
  assert.equal((await startsBy(berlin, 'FREQ=DAILY;UNTIL=20270202')).length, 3);
  assert.deepEqual(await startsBy(berlin, 'FREQ=WEEKLY;BYDAY=TU;COUNT=2'), ['01-31 08:00', '02-02 08:00']);
  assert.deepEqual(await startsBy(berlin, 'FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30'), ['01-31 08:00']);
  assert.equal((await startsBy(':19500101T233000Z', 'FREQ=DAILY')).length, 366);
});

test('a moved occurrence keeps its id, and a cancelled one blocks nothing', async () => {
  const before = await reservationsOf(feed(weekly()));
  const after = await reservationsOf(
    feed(
      event('RECURRENCE-ID:20270322T080000Z|DTSTART:20270901T100000Z|DTEND:20270901T120000Z'),
      weekly(),
      event('RECURRENCE-ID;TZID=Europe/Berlin:20270329T090000|STATUS:CANCELLED'),
    ),
  );
  const moved = { ...before[1], from: '2027-09-01T10:00:00.000Z', to: '2027-09-01T12:00:00.000Z' };
  assert.deepEqual(after, [before[0], before[3], moved]);
});

test('a move can come from outside the bounds, stand alone, or take later occurrences along', async () => {
  const old = event('DTSTART:20200106T090000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2');
  const moved = event('RECURRENCE-ID:20200113T090000Z|DTSTART:20270505T090000Z|DURATION:PT1H');
  assert.deepEqual(await startsOf(feed(old, moved)), ['05-05 09:00']);
  assert.deepEqual(await startsOf(feed(moved)), ['05-05 09:00']);
  const onwards = event('RECURRENCE-ID;RANGE=THISANDFUTURE:20270322T080000Z|DTSTART:20270323T100000Z');
  const starts = ['03-15 08:00', '03-23 10:00', '03-30 09:00', '04-06 09:00'];
  assert.deepEqual(await startsOf(feed(weekly(), onwards)), starts);
});

test("Exchange ends and moves all-day series by its owner's midnight", async () => {
  const source = feed(
    outlookZone('W. Europe Standard Time'),
    event('DTSTART;VALUE=DATE:20270601|RRULE:FREQ=WEEKLY;UNTIL=20270614T220000Z'),
    event('RECURRENCE-ID;TZID=W. Europe Standard Time:20270608T000000|DTSTART;VALUE=DATE:20270609'),
  );
  assert.deepEqual(await startsOf(source), ['06-01 00:00', '06-09 00:00', '06-15 00:00']);
});

test('cancelled, transparent and empty events block nothing', async () => {
  const source = feed(
    event('DTSTART:20270601|STATUS:CANCELLED'),
    event('DTSTART:20270602|TRANSP:TRANSPARENT', 'b'),
    event('DTSTART:20270603T100000Z|BEGIN:VALARM|DURATION:PT1H|END:VALARM', 'c'),
    event('DTSTART:20270604T100000Z|DTEND:20270604T100000Z', 'd'),
  );
  const { blocks, warnings } = await imported(source, { includeTransparent: false });
  assert.deepEqual(blocks, []);
  assert.match(warnings[0].message, /and 1 more.*no length/);
  assert.deepEqual(await startsOf(source, { includeTransparent: true }), ['06-02 00:00']);
});

test('repeated and missing UIDs lose no booking, and ids ignore the order of the feed', async () => {
  const events = ['a', ''].flatMap((uid) =>
    ['DTSTART:20270601', 'DTSTART:20270601', 'DTSTART:20270601|DTEND:20270603', 'DTSTART:20270701'].map(
      (lines) => event(lines, uid),
    ),
  );
  const reservations = await reservationsOf(feed(...events));
  assert.equal(reservations.length, 6);
  assert.deepEqual(await reservationsOf(feed(...events.toReversed())), reservations);
  const versions = feed(event('DTSTART:20270601|SEQUENCE:2'), event('DTSTART:20270501|SEQUENCE:1'));
  assert.deepEqual(await startsOf(versions), ['06-01 00:00']);
});

test('busy periods, loose text and a character cut by a fold are read', async () => {
  const busy =
    'BEGIN:VFREEBUSY|FREEBUSY:20270601T100000Z/PT1H|FREEBUSY;FBTYPE=FREE:20270602T100000Z/PT1H|END:VFREEBUSY';
  const source = feed(busy, event('DTSTART:20270701|DESCRIPTION:one|two, unfolded', 'K\xc3| \xb6ln'));
  const [first, second, ...others] = await reservationsOf(Buffer.from(source, 'latin1'));
  assert.deepEqual([short(first.from), others], ['06-01 10:00', []]);
  assert.match(second.id, /Köln/);
});

test('a feed that would be misread is refused, with its line', async () => {
  const cases = [
    [feed(weekly()).replace('END:VCALENDAR', ''), 1, /cut short/],
    [Buffer.from('<html>Sign in</html>'), 1, /HTML/],
    [feed(event('SUMMARY:x')), 2, /DTSTART/],
    [feed(event('DTSTART:20270230')), 4, /not a date/],
    [feed(event('DTSTART;TZID=BST:20270601T100000')), 4, /"BST" is not a known time zone/],
    [feed(event('DTSTART:20270602|DTEND:20270601')), 5, /ends before it starts/],
    [feed(event('DTSTART:20270602|DURATION:1H')), 5, /not a duration/],
    [feed(weekly(';BYMONTH=13')), 6, /BYMONTH=13/],
    [feed(weekly(';BYDAY=XX')), 6, /BYDAY/],
  ];
  for (const [source, line, message] of cases) {
    await assert.rejects(calendarOf(source), { code: 'INVALID_INPUT', line, message });
  }
  const runaway = feed(event('DTSTART:20200101T000000Z|DURATION:PT1S|RRULE:FREQ=SECONDLY'));
  await assert.rejects(calendarOf(runaway), { code: 'LIMIT_EXCEEDED', line: 6, message: /SECONDLY/ });
});
