import { days, reservationsAt } from '../data/rentals.js';
import { workload } from '../data/workloads.js';
import { firstCall, snapshotBytes } from '../lib/files.js';
import { contender, mapValues, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { objectCalendar, packedCalendar, rentalSearch } from '../peers/binary-search.js';
import { number, units } from '../report/format.js';

function bookedShare(count) {
  let nights = 0;
  for (let index = 0; index < count; index++) {
    for (const { from, to } of reservationsAt(index)) nights += to - from;
  }
  return nights / (count * days);
}

const charts = {
  free: 'Free search and count, 100,000 resources',
  stays: '7-night stays, 100,000 resources',
};

export default async function calendar(report, { withPeers }) {
  const { count, jobs } = workload('rentals');
  const bytes = snapshotBytes('rentals');
  const book = await open(bytes);
  const calendars = withPeers
    ? { 'binary search, objects': objectCalendar, 'binary search, typed arrays': packedCalendar }
    : {};
  const searches = mapValues(calendars, (make) => rentalSearch(make()));
  globalThis.gc();

  for (const [key, job] of Object.entries(jobs)) {
    const peers = mapValues(searches, (search) => ({ run: key === 'free' ? search.free : search.stays }));
    const figures = race(job, { Ratebook: contender(book, job), ...peers });
    report.compare('Calendar', job.title, figures, { chart: charts[key] });
    report.row('Calendar, first call and warm', {
      job: job.title,
      'first call': units.ms(firstCall('rentals', key)),
      warm: units.ms(figures.Ratebook),
    });
    if (key === 'free') report.faster(`${job.title}, 100,000 resources`, figures, 20);
    if (key === 'stays') report.atMost(`${job.title}, 100,000 resources`, figures.Ratebook, 16);
  }
  report.row('The calendar', {
    resources: number(count),
    reservations: number(book.calendar.reservations.count()),
    'nights booked': `${number(100 * bookedShare(count))}%`,
    prices: number(book.prices.count()),
    snapshot: units.MB(bytes.length),
    'memory after these jobs': units.MB(book.info.memoryBytes),
  });
}
