import assert from 'node:assert/strict';
import { test } from 'node:test';
import { event, feed, imported, spansOf, startsOf } from './feeds.js';

const start = 'DTSTART;VALUE=DATE:20270510';
const outlook = 'X-MICROSOFT-CDO-ALLDAYEVENT:TRUE';
const daysOf = async (...events) => (await startsOf(feed(...events))).map((time) => time.slice(0, 5));

test('an all-day event that ends on its own day blocks that day', async () => {
  const forms = [
    `${start}|DTEND;VALUE=DATE:20270510`,
    'DTSTART:20270510|DTEND:20270510',
    `${start}|DTEND:20270510T000000`,
    `${start}|DTEND:20270510T000000Z`,
    `${start}|DTEND;TZID=Asia/Tokyo:20270510T000000`,
    `${start}|DTEND:20270510T235959`,
    `${start}|DURATION:P0D`,
    `${start}|DURATION:PT0S`,
    `${start}|DURATION:PT1H`,
    'DTSTART;VALUE=DATE:20270510T000000|DTEND;VALUE=DATE:20270510T000000',
    `DTSTART;TZID=Asia/Tokyo:20270510T000000|DTEND;TZID=Asia/Tokyo:20270510T000000|${outlook}`,
    `DTSTART:20270510T000000Z|DURATION:PT0S|${outlook}`,
  ];
  const days = { 'Europe/Rome': '05-09 22:00 to 05-10 22:00', 'America/Lima': '05-10 05:00 to 05-11 05:00' };
  for (const [timeZone, day] of Object.entries(days)) {
    for (const form of forms) assert.deepEqual(await spansOf(feed(event(form)), { timeZone }), [day], form);
  }
  const { blocks, warnings } = await imported(feed(event(forms[0])));
  assert.deepEqual([blocks[0].id, warnings], ['ical:room:a:2027-05-10', []]);
});

test("Outlook's mark gives a day to an event that starts at its owner's midnight in UTC", async () => {
  for (const end of ['', '|DTEND:20270509T220000Z']) {
    const source = feed(event(`DTSTART:20270509T220000Z${end}|${outlook}`));
    assert.deepEqual(await spansOf(source), ['05-09 22:00 to 05-10 22:00']);
  }
});

test('repeats and overrides that end on their own day block it too', async () => {
  const series = event(`${start}|DTEND;VALUE=DATE:20270510|RRULE:FREQ=WEEKLY;COUNT=2`);
  const moved = event('RECURRENCE-ID:20270517|DTSTART:20270519|DTEND:20270519');
  const days = ['05-10 00:00 to 05-11 00:00', '05-19 00:00 to 05-20 00:00'];
  assert.deepEqual(await spansOf(feed(series, moved)), days);
  assert.deepEqual(await spansOf(feed(moved)), [days[1]]);
  const meetings = event('DTSTART:20270503T090000Z|DURATION:PT1H|RRULE:FREQ=DAILY;INTERVAL=8;COUNT=3');
  const onwards = event('RECURRENCE-ID;RANGE=THISANDFUTURE:20270511T090000Z|DTSTART:20270511');
  assert.deepEqual((await spansOf(feed(meetings, onwards))).at(-1), days[1]);
});

test('a day on which the clocks go back is blocked to its end', async () => {
  for (const end of ['DURATION:PT48H', 'DTEND:20271025T000000']) {
    const source = feed(event(`DTSTART;VALUE=DATE:20271023|${end}|RRULE:FREQ=WEEKLY;COUNT=2`));
    assert.equal((await spansOf(source, { timeZone: 'Europe/Rome' }))[1], '10-29 22:00 to 10-31 23:00', end);
  }
});

test('the times of day in the rule of an all-day event are ignored', async () => {
  for (const times of ['BYHOUR=9,17', 'BYMINUTE=0,30', 'BYSECOND=1,2,60', 'BYHOUR=24;BYMINUTE=5']) {
    const by = (rule) => daysOf(event(`${start}|${rule};${times}`));
    assert.deepEqual(await by('RRULE:FREQ=DAILY;COUNT=3'), ['05-10', '05-11', '05-12']);
    assert.deepEqual(await by('RRULE:FREQ=WEEKLY;BYDAY=MO,WE;BYSETPOS=2;COUNT=3'), [
      '05-10',
      '05-12',
      '05-19',
    ]);
    assert.deepEqual(await by('RRULE:FREQ=DAILY;COUNT=4|EXRULE:FREQ=DAILY;COUNT=2'), ['05-12', '05-13']);
  }
  const marked = `DTSTART:20270510T000000|${outlook}|RRULE:FREQ=DAILY;BYHOUR=0,1;COUNT=2`;
  assert.deepEqual(await daysOf(event(marked)), ['05-10', '05-11']);
});

test('an hourly rule blocks each day that it falls on, with a warning if its COUNT is unclear', async () => {
  const hourly = (rest) => event(`${start}|RRULE:FREQ=HOURLY;${rest}`);
  assert.deepEqual(await daysOf(hourly('INTERVAL=5;UNTIL=20270511')), ['05-10', '05-11']);
  assert.deepEqual(await daysOf(hourly('INTERVAL=48;COUNT=2')), ['05-10', '05-12']);
  assert.match((await imported(feed(hourly('COUNT=3')))).warnings[0].message, /line 5.*COUNT.*all-day/i);
});

test('a time stands for its day in UNTIL, EXDATE, RDATE and RECURRENCE-ID', async () => {
  const rule = 'RRULE:FREQ=DAILY;BYHOUR=12;UNTIL=20270513T000000Z';
  const series = event(`${start}|${rule}|EXDATE:20270511T120000|RDATE:20270520T090000Z`);
  const moved = event('RECURRENCE-ID:20270512T000000Z|DTSTART;VALUE=DATE:20270515');
  assert.deepEqual(await daysOf(series, moved), ['05-10', '05-13', '05-15', '05-20']);
});

test('a period in an all-day series keeps its own times', async () => {
  const periods = '20270510T200000Z/PT8H,20270601T100000Z/PT3H,20270601T150000Z/PT1H,20270605/20270605';
  assert.deepEqual(await spansOf(feed(event(`${start}|RDATE;VALUE=PERIOD:${periods}`))), [
    '05-10 00:00 to 05-11 00:00',
    '05-10 20:00 to 05-11 04:00',
    '06-01 10:00 to 06-01 13:00',
    '06-01 15:00 to 06-01 16:00',
    '06-05 00:00 to 06-06 00:00',
  ]);
});
