import { workload } from '../data/workloads.js';
import { firstCall, snapshotBytes } from '../lib/files.js';
import { contender, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { packedCalendar, rentalSearch, withFees } from '../peers/binary-search.js';
import { decimalTotals } from '../peers/decimal-totals.js';
import { number, units } from '../report/format.js';

function reportFirstCall(report, name, key, warm) {
  report.row('Totals, first call and warm', {
    job: workload(name).jobs[key].title,
    'first call': units.ms(firstCall(name, key)),
    warm: units.ms(warm),
  });
}

async function timeOrders(report, withPeers) {
  const { name, count, rows, jobs } = workload('checkout');
  const book = await open(snapshotBytes(name));
  const peers = withPeers ? { 'Maps and decimal.js': { run: decimalTotals(rows()) } } : {};
  globalThis.gc();

  const figures = race(jobs.total, { Ratebook: contender(book, jobs.total), ...peers });
  const title = `${jobs.total.title}, ${number(count)} prices`;
  report.compare('Orders', title, figures);
  report.faster(title, figures, 2);
  reportFirstCall(report, name, 'total', figures.Ratebook);
  book.dispose();
}

async function timeStays(report, withPeers) {
  const { name, jobs } = workload('rentals-with-fees');
  const [book, plainBook] = [await open(snapshotBytes(name)), await open(snapshotBytes('rentals'))];
  const byHand = withPeers && rentalSearch(packedCalendar(), withFees());
  const peers = byHand ? { 'binary search, typed arrays': { run: byHand.stays } } : {};
  globalThis.gc();

  for (const [key, job] of Object.entries(jobs)) {
    const Ratebook = contender(book, job);
    report.compare('Stays with three adjustments', job.title, race(job, { Ratebook, ...peers }));

    // A race of their own, or one of the two would always find the caches as the peer left them.
    const plain = { run: ({ facts, ...query }) => job.run(plainBook, query) };
    const figures = race(job, { Ratebook, plain }, { alike: false });
    const ratio = figures.Ratebook / figures.plain;
    report.row('What the adjustments cost', {
      job: job.title,
      without: units.ms(figures.plain),
      with: units.ms(figures.Ratebook),
      ratio: units.times(ratio),
    });
    report.atMost(`${job.title}, with three adjustments against none`, ratio, 2, 'times');
    reportFirstCall(report, name, key, figures.Ratebook);
  }
}

export default async function totals(report, { withPeers }) {
  await timeOrders(report, withPeers);
  await timeStays(report, withPeers);
}
