import assert from 'node:assert/strict';
import { test } from 'node:test';
import { refusal } from '../../support/building.js';
import { event, feed, imported, withFeed } from './feeds.js';

const weeklyIn = (zone) =>
  feed(event(`DTSTART;TZID=${zone}:20270103T120000|DURATION:PT1H|RRULE:FREQ=WEEKLY`));

test("Outlook's display names keep the time of their places all year", async () => {
  const names = {
    'Europe/Berlin': [
      '(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna',
      '(UTC+01:00) Amsterdam\\, Berlin\\, Bern\\, Rom\\, Stockholm\\, Wien',
      '(UTC+01:00) Bruselas, Copenhague, Madrid, París',
      '(UTC+01:00) アムステルダム、ベルリン、ベルン、ローマ、ストックホルム、ウィーン',
      '(GMT+01.00) Sarajevo/Warsaw/Zagreb',
      '(GMT +01:00) Belgrad, Bratislava (Pressburg), Budapest',
      '(UTC+02:00) Amsterdam, Berlin',
      '(UTC+01:00) W. Europe Standard Time',
      'Amsterdam, Berlin, Bern, Rom, Stockholm, Wien',
      '/mozilla.org/20070129_1/Europe/Berlin',
    ],
    'Europe/London': [
      '(UTC+00:00) Dublin, Edinburgh, Lisbon, London',
      '(GMT) Greenwich Mean Time : Dublin, Edinburgh, Lisbon, London',
      '(UTC) Dublín, Edimburgo, Lisboa, Londres',
    ],
    'America/New_York': [
      '(GMT-05:00) Eastern Time (US & Canada)',
      '(UTC-04:00) Eastern Time (US and Canada)',
      '(UTC-05:00) Hora del este (EE.UU. y Canadá)',
      '(UTC-05:00) Est (É.-U. et Canada)',
      'Eastern Time (US & Canada)',
    ],
    'America/Los_Angeles': ['(GMT-08.00) Pacific Time (US & Canada); Tijuana'],
    'America/Halifax': ['(UTC-04:00) Atlantic Time (Canada)'],
    'America/Phoenix': ['(UTC-07:00) Arizona', '(UTC-07:00) Chihuahua, La Paz, Mazatlan'],
    'America/Regina': ['(UTC-06:00) Saskatchewan', '(UTC-06:00) Guadalajara, Mexico City, Monterrey'],
    'Africa/Lagos': ['(UTC+01:00) West Central Africa'],
    'Europe/Athens': ['(UTC+02:00) Athens, Bucharest, Istanbul', '(UTC+02:00) Athen, Bukarest'],
    'Asia/Kolkata': ['(UTC+05:30) Chennai, Kolkata, Mumbai, New Delhi'],
    'Australia/Sydney': ['(UTC+10:00) Canberra, Melbourne, Sydney'],
    'Australia/Brisbane': ['(UTC+10:00) Brisbane'],
    'Etc/GMT+11': ['(UTC-11:00) Coordinated Universal Time-11', '(UTC-11:00) Midway Island, Samoa'],
    UTC: ['(UTC) Coordinated Universal Time', '(UTC) Monrovia, Reykjavik', 'tzone://Microsoft/Utc'],
  };
  for (const [zone, spellings] of Object.entries(names)) {
    const expected = await imported(weeklyIn(zone));
    for (const name of spellings) assert.deepEqual(await imported(weeklyIn(`"${name}"`)), expected, name);
  }
  assert.deepEqual(
    await imported(weeklyIn(names['Europe/Berlin'][0])),
    await imported(weeklyIn('Europe/Berlin')),
  );
});

test('a name that leaves summer time open is refused', async () => {
  const names = [
    '(UTC+01:00)',
    '(UTC+01:00) Head office',
    '(UTC+01:00) Berlin, Lagos',
    '(UTC+05:00) Amsterdam, Berlin',
    '(UTC-06:00) Central Time (Mexico)',
    '(UTC-07:00) Mountain Time (US & Canada) - Arizona',
    'GMT -0500 (Standard) / GMT -0400 (Daylight)',
    'London',
    'tzone://Microsoft/Custom',
  ];
  for (const name of names)
    assert.match((await refusal(withFeed(weeklyIn(`"${name}"`)))).message, /not a known time zone/, name);
});

test("a feed's own definition of a display name wins", async () => {
  const name = '(UTC+01:00) Amsterdam';
  const part = 'BEGIN:STANDARD|DTSTART:16010101T000000|TZOFFSETTO:+0100|END:STANDARD';
  const source = feed(
    `BEGIN:VTIMEZONE|TZID:${name}|${part}|END:VTIMEZONE`,
    event(`DTSTART;TZID="${name}":20270701T120000|DURATION:PT1H`),
  );
  assert.equal((await imported(source)).blocks[0].from, '2027-07-01T11:00:00.000Z');
});
