import { pick, seeded } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { pricesOf } from '../lib/answers.js';
import { firstCall, snapshotBytes } from '../lib/files.js';
import { contender, expectSame, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { ruleScan } from '../peers/rule-scan.js';
import { units } from '../report/format.js';

/** No peer has `options`, so a choice of each condition is checked against what `find` leaves after it. */
function checkOptions(book, job) {
  const below = seeded(1);
  const facts = job.request(below);
  for (const [condition, choices] of Object.entries(job.run(book, facts))) {
    const { value, count } = pick(below, choices);
    const fact = typeof value === 'object' ? (value.gte ?? value.lte) : value;
    if (fact === undefined) continue;
    const result = book.prices.find({ ...facts, [condition]: fact });
    expectSame(`options and find on ${condition}`, count, result.count ?? Number(result.status === 'found'));
  }
}

async function reportSeasons(report) {
  const book = await open(snapshotBytes('seasonal'));
  for (const job of Object.values(workload('seasonal').jobs)) {
    const warm = units.ms(race(job, { Ratebook: contender(book, job) }).Ratebook);
    report.row('`options` for one offering of 19,488 seasonal prices', { date: job.title, warm });
  }
}

export default async function rules(report, { withPeers }) {
  const { count, jobs } = workload('rules');
  const book = await open(snapshotBytes('rules'));
  const opened = book.info.memoryBytes;

  const peers = withPeers ? { 'scan of one offering': ruleScan() } : {};
  const lookups = race(jobs.lookups, { Ratebook: contender(book, jobs.lookups, pricesOf), ...peers });
  const chart = '3,000 look-ups, 2,000,000 price rules';
  report.compare('Price rules', jobs.lookups.title, lookups, { chart });
  report.atMost(chart, lookups.Ratebook, 30);

  for (const [key, job] of Object.entries(jobs)) {
    const warm = (key === 'lookups' ? lookups : race(job, { Ratebook: contender(book, job) })).Ratebook;
    if (key === 'options' || key === 'narrowed') checkOptions(book, job);
    const cells = { job: job.title, 'first call': units.ms(firstCall('rules', key)), warm: units.ms(warm) };
    report.row('Price rules, first call and warm', cells);
    if (key === 'options') report.atMost(`${job.title} of 20,000 price rules`, warm, 2);
  }
  report.row('Price rules, memory a price', {
    opened: units.bytes(opened / count),
    'after these jobs': units.bytes(book.info.memoryBytes / count),
  });
  await reportSeasons(report);
}
