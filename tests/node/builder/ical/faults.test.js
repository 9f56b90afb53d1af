import assert from 'node:assert/strict';
import { test } from 'node:test';
import { refusal } from '../../support/building.js';
import { seededTest } from '../../support/random.js';
import { event, feed, imported, short, startsOf, withFeed } from './feeds.js';

const booking = event('DTSTART:20270610|DTEND:20270612', 'booking');
const brokenZone = 'BEGIN:VTIMEZONE|TZID:Broken|BEGIN:STANDARD|TZOFFSETTO:+0100|END:STANDARD|END:VTIMEZONE';

/** Each is faulty, and lies within the year that stands in for YYYY. */
const faulty = [
  'DTSTART:YYYY0310|DTEND:YYYY0301',
  'DTSTART:YYYY0310|DURATION:-P2D',
  'DTSTART:YYYY0310T090000Z|DURATION:2H',
  'DTSTART:YYYY0310|DURATION:P86400S',
  'DTSTART:YYYY0230|DTEND:YYYY0302',
  'DTSTART:YYYY0310T250000|DTEND:YYYY1311',
  'DTSTART:YYYY0310|DTSTART:YYYY0311',
  'DTSTART;TZID=Mars:YYYY0310T090000|DURATION:PT1H',
  'DTSTART;TZID=Broken:YYYY0310T090000|DURATION:PT1H',
  'DTSTART;TZID=Mars:YYYY0310T090000|RRULE:FREQ=MONTHLY;BYDAY=2TU;COUNT=5',
  'DTSTART:YYYY0310|RRULE:FREQ=WEEKLY;BYDAY=XX;COUNT=10',
  'DTSTART:YYYY0310|RRULE:FREQ=DAILY;BYMONTH=13;UNTIL=YYYY0601',
  'DTSTART:YYYY0310|RRULE:UNTIL=YYYY0601',
  'DTSTART:YYYY0310|RRULE:FREQ=DAILY;UNTIL=YYYY0631',
  'DTSTART:YYYY0310|RRULE:FREQ=DAILY;COUNT=3|EXRULE:FREQ=NEVER',
  'DTSTART:YYYY0310|EXDATE:soon',
  'DTSTART:YYYY0310|EXDATE;YYYY0311',
  'DTSTART:YYYY0310|RDATE:YYYY0431',
  'DTSTART:YYYY0310|RDATE;VALUE=PERIOD:YYYY0402T100000Z/YYYY0401T100000Z',
  'RECURRENCE-ID:YYYY0310|DTSTART:YYYY0312|DTEND:YYYY0311',
  'RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Mars:YYYY0310T090000|DTSTART:YYYY0312',
].map((lines) => event(lines, 'faulty'));
faulty.push('BEGIN:VFREEBUSY|FREEBUSY:YYYY0402T100000Z/YYYY0401T100000Z|END:VFREEBUSY');

test('a fault stops the build within the bounds, and passes in silence before and after them', async () => {
  for (const part of faulty) {
    const inYear = (year) => feed(brokenZone, part.replaceAll('YYYY', year), booking);
    await refusal(withFeed(inYear(2027)));
    for (const year of [2025, 2029]) {
      const { blocks, warnings } = await imported(inYear(year));
      assert.deepEqual([blocks.map(({ from }) => short(from)), warnings], [['06-10 00:00'], []], part);
    }
  }
});

test('one known end of an event can show that it is out of reach', async () => {
  const cases = [
    'DTEND:20200310',
    'DTSTART;20200309|DTEND:20200310',
    'DTSTART:20290310|DTEND:later',
    'DTSTART:20290310|RRULE:FREQ=SOMETIMES',
    'DTSTART:20200310T000000Z|DURATION:PT1S|RRULE:FREQ=SECONDLY;COUNT=5000000',
  ];
  for (const lines of cases) assert.deepEqual(await startsOf(feed(event(lines))), [], lines);
  const birthday = feed(event('DTSTART:19800310|DTEND:19800309|RRULE:FREQ=YEARLY'));
  assert.deepEqual(await startsOf(birthday, { from: '2027-06-01' }), []);
  await refusal(withFeed(birthday));
});

test('a faulty event that may reach the bounds, or whose time is unknown, stops the build', async () => {
  const cases = [
    ['SUMMARY:no time'],
    ['DTSTART:20062027'],
    ['DTSTART:1814486400'],
    ['DTSTART:20200310|DTEND:open'],
    ['DTSTART:20200310|DTEND;20270310'],
    ['DTSTART:20200310|DURATION:long'],
    ['DTSTART:20200310|DURATION:P8Y'],
    ['DTSTART:20290310|DTEND:20200310'],
    ['DTSTART:20200310|DTSTART:20270310'],
    ['DTSTART;TZID=Mars:20261231T230000|DURATION:PT30M'],
    ['DTSTART;TZID=Mars:20280101T090000|DURATION:PT30M'],
    ['DTSTART:20200310|RRULE:FREQ=SOMETIMES;COUNT=2'],
    ['DTSTART:20200310|RRULE:FREQ=DAILY;BYMONTH=13;COUNT=300'],
    ['DTSTART:20200310|RRULE:FREQ=DAILY;UNTIL=soon'],
    ['DTSTART:20200310|RRULE:FREQ=DAILY;UNTIL=20200401;UNTIL=20270401'],
    ['DTSTART:20200310|RRULE:FREQ=DAILY;COUNT=9000;COUNT=2'],
    ['DTSTART:20200310|RRULE;FREQ=DAILY'],
    ['DTSTART:20200310|DTEND:20200301|RDATE:20270310'],
    ['DTSTART:20200310|RDATE:soon'],
    ['RECURRENCE-ID:20200310|DTSTART:20270312|DTEND:20270311'],
    ['RECURRENCE-ID:20270310|DTSTART:20200312|DTEND:20200311'],
    ['DTSTART:20200310|DTEND:20200301', 'RECURRENCE-ID:20200310|DTSTART:20270310T090000Z'],
    ['DTSTART:20200310|RRULE:FREQ=YEARLY', 'RECURRENCE-ID;RANGE=THISANDFUTURE:20210310|DTSTART:20210431'],
    [
      'DTSTART:20200310|DTEND:20200309|RRULE:FREQ=YEARLY;COUNT=4',
      'RECURRENCE-ID;RANGE=THISANDFUTURE:20210310|DTSTART:20250310',
    ],
  ];
  for (const events of cases) await refusal(withFeed(feed(...events.map((lines) => event(lines)))));
});

test('a faulty event counts as near when a buffer can carry it into the bounds', async () => {
  const source = feed(event('DTSTART:20261227|DTEND:20261226'));
  assert.deepEqual(await startsOf(source), []);
  await refusal(withFeed(source, { rules: { bufferMinutes: 7 * 1440 } }));
});

test('a faulty event takes nothing else of its UID with it', async () => {
  const old = (sequence) => event(`DTSTART:20200310|DTEND:20200301|SEQUENCE:${sequence}`);
  const [june, july] = [event('DTSTART:20270601'), event('DTSTART:20270701|SEQUENCE:1')];
  assert.deepEqual(await startsOf(feed(old(5), june)), ['06-01 00:00']);
  assert.deepEqual(await startsOf(feed(old(0), june, july)), ['06-01 00:00', '07-01 00:00']);
  const override = event('RECURRENCE-ID:20210310|DTSTART:20210312|DTEND:20210311');
  assert.deepEqual(await startsOf(feed(event('DTSTART:20200310|RRULE:FREQ=YEARLY'), override)), [
    '03-10 00:00',
  ]);
});

seededTest(
  'a series in an unknown zone is refused wherever it would block in a known one',
  80,
  async (random) => {
    const { chance, int, pick } = random;
    const time = () =>
      `${int(2025, 2028)}${pick(['0101', '0131', '0615', '1229', '1231'])}T${pick([10, 23])}0000`;
    const end = pick(['', `;COUNT=${int(1, 30)}`, `;UNTIL=${time()}Z`]);
    const rule = `RRULE:FREQ=${pick(['DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'])};INTERVAL=${int(1, 9)}${end}`;
    const start = time();
    const master = [`DTSTART;TZID=ZONE:${start}`, `DURATION:${pick(['PT1H', 'P3D', 'P60W'])}`];
    if (chance(0.7)) master.push(rule + pick(['', '', ';BYDAY=SU', ';BYMONTH=1']));
    if (chance(0.2)) master.push(`RDATE:${time()}`);
    const range = pick(['', ';RANGE=THISANDFUTURE']);
    const events = [event(master.join('|'))];
    if (chance(0.4)) events.push(event(`RECURRENCE-ID${range}:${start}|DTSTART:${time()}Z`));
    const inZone = (zone) => feed(...events).replace('ZONE', zone);
    const bounds = { from: '2027-01-01', to: '2027-02-01' };
    const { blocks } = await imported(inZone(pick(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])), bounds);
    if (blocks.length > 0) await refusal(withFeed(inZone('Mars'), bounds));
  },
);
