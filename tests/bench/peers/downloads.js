// A workload as the files that a page would download if it had no Ratebook.
// The JSON is `{ columns, rows }` with each row an array, which is far smaller than a list of objects.
import { times } from '../data/random.js';
import { count, ratesAt, reservationsAt, resourceAt } from '../data/rentals.js';
import { sqliteOf } from './sqlite.js';

/** The database has no index, which would only add to the download. */
export function priceDownloads(sqlite, { columns, rows }) {
  const all = [...rows()];
  return { columns, rows: all.map(Object.values), database: sqliteOf(sqlite, all, []) };
}

function rentalDatabase({ Database }, homes) {
  const database = new Database();
  database.run(`
    PRAGMA journal_mode = OFF;
    CREATE TABLE homes (id INTEGER PRIMARY KEY, city, type, beds);
    CREATE TABLE rates (home INTEGER, rank, start, end, weekday, weekend, PRIMARY KEY (home, rank)) WITHOUT ROWID;
    CREATE TABLE reservations (home INTEGER, start, end, PRIMARY KEY (home, start)) WITHOUT ROWID;
    BEGIN`);
  const addHome = database.prepare('INSERT INTO homes VALUES (?, ?, ?, ?)');
  const addRate = database.prepare('INSERT INTO rates VALUES (?, ?, ?, ?, ?, ?)');
  const addReservation = database.prepare('INSERT INTO reservations VALUES (?, ?, ?)');
  for (const [id, city, type, beds, rates, booked] of homes) {
    addHome.run([id, city, type, beds]);
    for (const [rank, rate] of rates.entries()) addRate.run([id, rank, ...rate]);
    for (const days of booked) addReservation.run([id, ...days]);
  }
  database.run('COMMIT');
  return database;
}

/** Each home holds its own rates and reservations, in whole cents and days, with no ids for either. */
export function rentalDownloads(sqlite) {
  const rows = times(count, (index) => {
    const { id, city, type, beds } = resourceAt(index);
    return [
      Number(id),
      city,
      type,
      beds,
      ratesAt(index).map(Object.values),
      reservationsAt(index).map(Object.values),
    ];
  });
  return {
    columns: ['id', 'city', 'type', 'beds', 'rates', 'booked'],
    rows,
    database: rentalDatabase(sqlite, rows),
  };
}
