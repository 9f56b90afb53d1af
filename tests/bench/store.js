// Bookings a second through each store: `node tests/bench/store.js`. It starts its own PostgreSQL.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { startPostgres } from '../node/store/support/postgres-server.js';
import { seeded, snapshot } from '../node/store/support/scene.js';
import { launchChromium, openPage } from '../support/browser.js';
import { serve } from '../support/server.js';
import { memoryStore, open, postgresStore, sharedCalendar } from './lib/ratebook.js';

const dateOf = (day) => new Date(Date.UTC(2027, 0, 1 + day)).toISOString().slice(0, 10);
const year = { from: dateOf(0), to: dateOf(365) };
const rooms = Array.from({ length: 1000 }, (_, n) => `room ${n}`);

/** Three-night stays that all fit, scattered over resources and the year. */
function stays(count, resources) {
  const below = seeded(1);
  const taken = new Map();
  while (taken.size < count) {
    const [resource, first] = [resources[below(resources.length)], 3 * below(121)];
    const id = `${resource} from ${first}`;
    taken.set(id, { id, resource, from: dateOf(first), to: dateOf(first + 3) });
  }
  return [...taken.values()];
}

/** Seats of one resource on one day. */
const seats = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, resource: rooms[0], from: dateOf(0), to: dateOf(1) }));

/** Books everything, `width` at a time. It names nothing outside itself, so that a page can run it too. */
async function bookAll(shared, bookings, width) {
  const waiting = bookings.values();
  const times = [];
  let contended = 0;
  const start = performance.now();
  async function work() {
    for (const booking of waiting) {
      const asked = performance.now();
      try {
        await shared.reserve(booking);
        times.push(performance.now() - asked);
      } catch (error) {
        if (error.code !== 'CONTENDED') throw error;
        contended++;
      }
    }
  }
  await Promise.all(Array.from({ length: width }, work));
  return { times, contended, ms: performance.now() - start };
}

function print(name, results) {
  const times = results.flatMap((result) => result.times).sort((a, b) => a - b);
  const rate = Math.round((1000 * times.length) / Math.max(...results.map(({ ms }) => ms)));
  const [median, slow] = [0.5, 0.99].map((share) => times[Math.floor(share * times.length)].toFixed(1));
  const contended = results.reduce((sum, result) => sum + result.contended, 0);
  console.log(`| ${name} | ${rate} | ${median} | ${slow} | ${contended} |`);
}

async function inProcess(bytes, store, bookings) {
  const shared = sharedCalendar(await open(bytes), store);
  await shared.adopt();
  return [await bookAll(shared, bookings, 1)];
}

async function inChromium(bytes, bookings) {
  const [site, browser] = await Promise.all([serve({ routes: { '/book': bytes } }), launchChromium()]);
  try {
    const page = await openPage(browser, site.url);
    const run = `(async () => {
      const { open } = await import('/dist/index.js');
      const { indexedDbStore, sharedCalendar } = await import('/dist/store.js');
      const shared = sharedCalendar(await open('/book'), indexedDbStore('bench'));
      return (${bookAll})(shared, ${JSON.stringify(bookings)}, 1);
    })()`;
    return [await page.evaluate(run)];
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}

async function inProcesses(bytes, connection, bookings, processes, width) {
  const children = Array.from({ length: processes }, () =>
    fork(new URL(import.meta.url), ['--server'], { serialization: 'advanced' }),
  );
  const ask = (messageFor) =>
    Promise.all(
      children.map(async (child, p) => {
        child.send(messageFor(p));
        return (await once(child, 'message'))[0];
      }),
    );
  await ask((p) => ({ bytes, connection, width, bookings: bookings.filter((_, n) => n % processes === p) }));
  return ask(() => 'go');
}

async function beServer() {
  const [{ bytes, connection, width, bookings }] = await once(process, 'message');
  const pool = new pg.Pool({ ...connection, max: width });
  const shared = sharedCalendar(await open(bytes), postgresStore(pool));
  await Promise.all(Array.from({ length: width }, shared.isCurrent));
  process.send('ready');
  await once(process, 'message');
  process.send(await bookAll(shared, bookings, width), () => pool.end().then(() => process.disconnect()));
}

async function timeLoad(bytes, pool, name, query) {
  const book = await open(bytes);
  const shared = sharedCalendar(book, postgresStore(pool));
  await shared.isCurrent();
  const start = performance.now();
  await shared.load(query);
  const ms = (performance.now() - start).toFixed(1);
  console.log(`| ${name} | ${book.calendar.reservations.count()} | ${ms} |`);
}

async function main() {
  const bytes = await snapshot({ resources: rooms, calendar: year });
  const hall = await snapshot({ resources: rooms, calendar: year, rules: { capacity: 1000 } });
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
  console.log(
    '| store and load | bookings a second | median ms | 99% ms | contended |\n|---|---|---|---|---|',
  );
  print('memory', await inProcess(bytes, memoryStore(), stays(10_000, rooms)));
  const embedded = await PGlite.create();
  print('PGlite in memory', await inProcess(bytes, postgresStore(embedded), stays(2000, rooms)));
  await embedded.close();
  print('IndexedDB in Chromium, private window', await inChromium(bytes, stays(1000, rooms)));

  const server = await startPostgres({ durable: true });
  try {
    const measure = async (name, book, ...load) => {
      const database = await server.createDatabase();
      print(`PostgreSQL, ${name}`, await inProcesses(book, { ...server.connection, database }, ...load));
      return server.pool({ database });
    };
    await measure('1 process, 1 at a time', bytes, stays(4000, rooms), 1, 1);
    const pool = await measure('1 process, 8 at a time', bytes, stays(10_000, rooms), 1, 8);
    await measure('8 processes, 2 at a time each', bytes, stays(10_000, rooms), 8, 2);
    await measure('8 processes, 100 seats of one day', hall, seats(100), 8, 1);
    await measure('8 processes, 1,000 seats of one day', hall, seats(1000), 8, 1);

    console.log('\n| load from PostgreSQL | reservations | ms |\n|---|---|---|');
    const month = { from: dateOf(0), to: dateOf(31) };
    await timeLoad(bytes, pool, '20 resources, a month', { resources: rooms.slice(0, 20), ...month });
    await timeLoad(bytes, pool, '1,000 resources, a month', month);
    await timeLoad(bytes, pool, '1,000 resources, a year', year);
  } finally {
    await server.stop();
  }
}

await (process.argv.includes('--server') ? beServer() : main());
