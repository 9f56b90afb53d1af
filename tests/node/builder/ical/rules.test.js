import assert from 'node:assert/strict';
import { test } from 'node:test';
import { refusal } from '../../support/building.js';
import { given, seededTest } from '../../support/random.js';
import { event, feed, imported, startsOf, withFeed } from './feeds.js';
import { randomRule, timesOf } from './recurrence-model.js';

const dayMs = 86_400_000;
const iso = (time) => new Date(time).toISOString();
const stamp = (time) => iso(time).replace(/[-:]|\.\d+/g, '');
const ruled = (start, rule) => feed(event(`DTSTART;VALUE=DATE:${start}|RRULE:${rule}`));
const datesOf = async (start, rule) =>
  (await imported(ruled(start, rule), { to: '2040-01-01' })).blocks
    .map(({ from }) => from.slice(0, 10))
    .join(' ');

seededTest('a rule gives the times that a look at every day gives', 120, async (random) => {
  const { chance, int, pick } = random;
  const rule = randomRule(random);
  const days = { SECONDLY: 1, MINUTELY: 2, HOURLY: 30, DAILY: 200 }[rule.FREQ] ?? 1100;
  const isAllDay = days > 30 && !rule.BYSETPOS && chance(0.4);
  const midnight = Date.UTC(int(2024, 2027), int(0, 11), pick([1, 2, 15, 29, 30, 31]));
  const start = midnight + (isAllDay ? 0 : pick([0, 570, 1439]) * 60_000);
  const [from, to] = [midnight + int(0, days >> 1) * dayMs, midnight + (days + 1) * dayMs];
  const count = chance(0.4) ? int(1, 40) : Infinity;
  const until = chance(0.3) ? start + int(0, days) * dayMs : Infinity;

  const { BYHOUR, BYMINUTE, BYSECOND, ...dateRule } = rule;
  const expected = [...new Set([start, ...timesOf(isAllDay ? dateRule : rule, start, to)])]
    .slice(0, count)
    .filter((time) => time >= from && time <= until);
  const parts = Object.entries(rule).map((part) => part.join('='));
  if (count < Infinity) parts.push(`COUNT=${count}`);
  if (until < Infinity) parts.push(`UNTIL=${stamp(until)}`);
  const times = isAllDay ? `DTSTART:${stamp(start).slice(0, 8)}` : `DTSTART:${stamp(start)}|DURATION:PT1S`;
  const lines = `${times}|RRULE:${random.shuffle(parts).join(';')}`;
  const { blocks } = await imported(feed(event(lines)), { from: iso(from), to: iso(to) });
  given(lines, () =>
    assert.deepEqual(
      blocks.map((block) => block.from),
      expected.map(iso),
    ),
  );
});

test('SKIP moves a day that its month lacks', async () => {
  const cases = [
    ['20270830', 'FREQ=MONTHLY;INTERVAL=6;SKIP=BACKWARD', '2027-08-30 2028-02-29 2028-08-30'],
    ['20270331', 'FREQ=MONTHLY;BYMONTHDAY=31;SKIP=FORWARD', '2027-03-31 2027-05-01 2027-05-31'],
    ['20270331', 'FREQ=MONTHLY;BYMONTHDAY=30,31;SKIP=BACKWARD', '2027-03-31 2027-04-30 2027-05-30'],
    ['20280229', 'FREQ=YEARLY;SKIP=FORWARD', '2028-02-29 2029-03-01 2030-03-01'],
    ['20280229', 'FREQ=YEARLY;SKIP=OMIT', '2028-02-29 2032-02-29 2036-02-29'],
    ['20270331', 'FREQ=MONTHLY;BYDAY=-1WE;SKIP=FORWARD', '2027-03-31 2027-04-28 2027-05-26'],
  ];
  for (const [start, rule, dates] of cases)
    assert.equal(await datesOf(start, `RSCALE=GREGORIAN;${rule};COUNT=3`), dates, rule);
});

test('a rule may count the years of another calendar', async () => {
  assert.equal(
    await datesOf('20271002', 'RSCALE=HEBREW;FREQ=YEARLY;COUNT=3'),
    '2027-10-02 2028-09-21 2029-09-10',
  );
  assert.equal(await datesOf('20271002', 'RSCALE=CHINESE;FREQ=WEEKLY;COUNT=2'), '2027-10-02 2027-10-09');
});

test('a rule may name the weekdays and days of another calendar', async () => {
  // In 5788, Tishri starts on Saturday, 2 October 2027, Heshvan on 1 November and Kislev on 1 December.
  const cases = [
    ['FREQ=MONTHLY;BYDAY=1SA', '2027-10-02 2027-11-06 2027-12-04'],
    ['FREQ=MONTHLY;BYDAY=SA,MO;BYSETPOS=1', '2027-10-02 2027-11-01 2027-12-04'],
    ['FREQ=DAILY;BYMONTHDAY=1', '2027-10-02 2027-11-01 2027-12-01'],
    ['FREQ=YEARLY;BYYEARDAY=1', '2027-10-02 2028-09-21 2029-09-10'],
  ];
  for (const [rule, dates] of cases)
    assert.equal(await datesOf('20271002', `RSCALE=HEBREW;${rule};COUNT=3`), dates, rule);
});

test('any calendar is taken where it gives the Gregorian dates', async () => {
  for (const scale of ['GREGORY', 'ISO8601', 'BUDDHIST', 'JAPANESE', 'ROC'])
    assert.equal(
      await datesOf('20270131', `RSCALE=${scale};FREQ=MONTHLY;SKIP=BACKWARD;COUNT=2`),
      '2027-01-31 2027-02-28',
    );
  assert.equal(await datesOf('20271002', 'RSCALE=PERSIAN;FREQ=WEEKLY;COUNT=2'), '2027-10-02 2027-10-09');
});

test('parts that have no meaning together get one warning, if the rule reaches the bounds', async () => {
  const cases = [
    ['FREQ=WEEKLY;BYDAY=2MO,-1TU;COUNT=3', '01-04 01-05 01-11', /number in BYDAY .* FREQ=WEEKLY/],
    ['FREQ=YEARLY;BYWEEKNO=1,9;BYDAY=2MO', '01-04 03-01', /number in BYDAY .* BYWEEKNO/],
    ['FREQ=MONTHLY;BYSETPOS=2', '01-04', /BYSETPOS has nothing/],
    ['FREQ=HOURLY;INTERVAL=12;COUNT=4', '01-04 01-05', /COUNT counts HOURLY/],
  ];
  for (const [rule, days, message] of cases) {
    const { blocks, warnings } = await imported(ruled('20270104', rule));
    assert.equal(blocks.map(({ from }) => from.slice(5, 10)).join(' '), days, rule);
    assert.equal(warnings.length, 1, rule);
    assert.match(warnings[0].message, message);
    assert.deepEqual((await imported(ruled('20190107', `${rule};UNTIL=20190601`))).warnings, [], rule);
  }
});

test('a leap second among other seconds is passed over', async () => {
  const lines = 'DTSTART:20270104T090000Z|DURATION:PT1S|RRULE:FREQ=DAILY;BYSECOND=0,60;COUNT=2';
  assert.deepEqual(await startsOf(feed(event(lines))), ['01-04 09:00', '01-05 09:00']);
});

test('loose spelling that leaves no doubt is read', async () => {
  for (const more of [';', ';INTERVAL=', ';FREQ=WEEKLY', ';X-OURS=1', ';byday=sa,'])
    assert.equal(await datesOf('20271002', `FREQ=WEEKLY;COUNT=2${more}`), '2027-10-02 2027-10-09', more);
});

test('a rule that cannot be applied whole is refused, and the message names the part', async () => {
  const cases = [
    ['RSCALE=ISLAMIC-CIVIL;FREQ=YEARLY', /ISLAMIC-CIVIL/],
    ['RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=5L', /BYMONTH=5L/],
    ['RSCALE=HEBREW;FREQ=YEARLY;BYMONTHDAY=8', /BYMONTHDAY/],
    ['RSCALE=HEBREW;FREQ=DAILY;BYMONTH=2', /DAILY/],
    ['RSCALE=CHINESE;FREQ=YEARLY;BYDAY=1MO', /BYDAY/],
    ['RSCALE=GREGORIAN;FREQ=MONTHLY;SKIP=SIDEWAYS', /SIDEWAYS/],
    ['RSCALE=GREGORIAN;FREQ=MONTHLY;BYMONTHDAY=-31;SKIP=FORWARD', /BYMONTHDAY/],
    ['RSCALE=GREGORIAN;FREQ=MONTHLY;BYMONTHDAY=1,31;BYSETPOS=2;SKIP=FORWARD', /BYSETPOS/],
    ['FREQ=MONTHLY;SKIP=BACKWARD', /RSCALE/],
    ['FREQ=YEARLY;BYEASTER=0', /BYEASTER/],
    ['FREQ=FORTNIGHTLY', /FORTNIGHTLY/],
    ['FREQ=WEEKLY;BYDAY=MO;BYDAY=TU', /two BYDAY/],
    ['FREQ=WEEKLY;FREQ=DAILY', /two FREQ/],
    ['FREQ=WEEKLY;UNTIL', /UNTIL/],
    ['FREQ=WEEKLY;INTERVAL=2,3', /INTERVAL/],
    ['FREQ=WEEKLY;COUNT=2=3', /COUNT/],
    ['FREQ=YEARLY;BYDAY=54MO', /54MO/],
    ['FREQ=MONTHLY;BYDAY=MO;BYYEARDAY=9;BYSETPOS=1', /BYYEARDAY/],
    ['FREQ=DAILY;WKST=SU;BYWEEKNO=1', /BYWEEKNO/],
    ['FREQ=DAILY;BYSECOND=60', /BYSECOND/],
  ];
  for (const [rule, message] of cases) {
    for (const name of ['RRULE', 'EXRULE']) {
      const error = await refusal(
        withFeed(feed(event(`DTSTART:20270131T090000Z|DURATION:PT1H|${name}:${rule}`))),
      );
      assert.match(error.message, message, rule);
      assert.deepEqual([error.line, error.column], [6, name]);
    }
  }
});
