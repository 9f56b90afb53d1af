// One of the processes of race.test.js. It reports each booking's outcome.
import { once } from 'node:events';
import pg from 'pg';
import { open } from 'ratebook';
import { postgresStore, sharedCalendar } from 'ratebook/store';

const [{ bytes, connection, bookings }] = await once(process, 'message');
const pool = new pg.Pool({ ...connection, max: 2 });
const shared = sharedCalendar(await open(bytes), postgresStore(pool));
const report = (message) => new Promise((resolve) => process.send(message, resolve));

async function outcomeOf(booking) {
  for (let tries = 1; ; tries++) {
    try {
      await shared.reserve(booking);
      return 'booked';
    } catch (error) {
      if (error.code === 'UNAVAILABLE') return 'refused';
      if (!['CONTENDED', 'LOAD_FAILED'].includes(error.code) || tries === 10) throw error;
    }
  }
}

async function work() {
  while (bookings.length > 0) {
    const booking = bookings.shift();
    await report({ id: booking.id, outcome: await outcomeOf(booking) });
  }
}

process.once('disconnect', () => process.exit());
const started = once(process, 'message');
await report('ready');
await started;
await Promise.all([work(), work()]);
await pool.end();
process.disconnect();
