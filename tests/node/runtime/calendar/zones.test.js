import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'ratebook/build';
import { openBuilt } from '../../support/books.js';
import { createRandom, times } from '../../support/random.js';
import { bookRandomly, compareCalendar } from '../models/compare-calendar.js';
import { randomCalendar, SEASONS } from '../models/random-calendars.js';

const optionsIn = (timeZone, rules) => ({
  timeZone,
  resources: { source: [{ id: 'a' }] },
  calendar: { from: '2024-01-01', to: '2025-01-01', rules },
});

async function startsIn(timeZone, rules, query) {
  const { calendar } = await openBuilt(optionsIn(timeZone, rules));
  return calendar
    .freeSlots({ resource: 'a', durationMinutes: 60, ...query })
    .map(({ from }) => from.slice(5, 16));
}

// Node applies a change of TZ at once, and each test file has a process of its own.
for (const machineZone of ['UTC', 'America/Los_Angeles', 'Pacific/Chatham']) {
  test(`on a machine in ${machineZone}`, async (t) => {
    process.env.TZ = machineZone;
    assert.equal(new Intl.DateTimeFormat().resolvedOptions().timeZone, machineZone);

    await t.test('a day has 23 or 25 hourly slots when the clocks change, and is one night', async () => {
      for (const [from, to, count] of [
        ['2024-03-31', '2024-04-01', 23],
        ['2024-10-27', '2024-10-28', 25],
      ]) {
        assert.equal((await startsIn('Europe/Berlin', {}, { from, to })).length, count);
        const { calendar } = await openBuilt(optionsIn('Europe/Berlin', { minNights: 1, maxNights: 1 }));
        assert.ok(calendar.isAvailable({ resource: 'a', from, to }));
      }
    });

    await t.test('a daily slot whose start the clocks skip moves forward with them', async () => {
      const query = { from: '2024-09-07', to: '2024-09-10', stepMinutes: 1440 };
      assert.deepEqual(await startsIn('America/Santiago', {}, query), [
        '09-07T04:00',
        '09-08T04:00',
        '09-09T03:00',
      ]);
    });

    await t.test('a 15:00 slot stays 15:00 on the day the clocks change', async () => {
      const hours = { sat: ['15:00-16:00'], sun: ['15:00-16:00'] };
      const expected = ['03-30T14:00', '03-31T13:00'];
      assert.deepEqual(
        await startsIn('Europe/Berlin', { hours }, { from: '2024-03-30', to: '2024-04-01' }),
        expected,
      );
      const daily = { from: '2024-03-30T15:00', to: '2024-04-01', stepMinutes: 1440 };
      assert.deepEqual(await startsIn('Europe/Berlin', {}, daily), expected);
    });

    await t.test('slots start from local time in a zone with a half-hour offset', async () => {
      const day = { from: '2024-06-03', to: '2024-06-04' };
      assert.deepEqual(await startsIn('Asia/Kolkata', { hours: { mon: ['09:00-11:00'] } }, day), [
        '06-03T03:30',
        '06-03T04:30',
      ]);
      assert.equal((await startsIn('Asia/Kolkata', {}, day))[0], '06-02T18:30');
    });

    await t.test('a skipped local time moves forward, and a repeated one takes the first', async () => {
      const { calendar } = await openBuilt(optionsIn('Europe/Berlin'));
      const { from, to } = calendar.reserve({
        resource: 'a',
        from: '2024-03-31T02:30',
        to: '2024.10.27 02:30',
      });
      assert.deepEqual([from, to], ['2024-03-31T01:30:00.000Z', '2024-10-27T00:30:00.000Z']);
    });

    await t.test('random operations agree with the model, and the snapshot is the same', async () => {
      const random = createRandom(5);
      const made = randomCalendar(random, { season: SEASONS[4], days: 9, size: 5, ruleShare: 0.6 });
      const book = await openBuilt(made.options);
      times(60, () => bookRandomly(random, book, made));
      compareCalendar(random, book, made.model, made, 15);
      const snapshot = await build(made.options);
      process.env.TZ = 'Asia/Tokyo';
      assert.deepEqual(await build(made.options), snapshot);
    });
  });
}
