import { changeSome, newRow, repriced } from '../data/changes.js';
import { select, workload } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { contender, latency, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { number, units } from '../report/format.js';

async function timeUpserts(report, name) {
  const { count, rowAt } = workload(name);
  const upsert = (book, row) => book.prices.upsert([row]);
  function upsertAndFind(book, row) {
    upsert(book, row);
    const { id, amount, currency, ...facts } = row;
    if (book.prices.find(facts, { select }).price.amount !== amount)
      throw new Error(`A write to ${id} was lost.`);
  }
  const kinds = [
    ['reprice a row', repriced, upsert],
    ['add a row', newRow, upsert],
    ['reprice a row and find it', repriced, upsertAndFind],
  ];
  const means = [];
  for (const [write, change, run] of kinds) {
    const book = await open(snapshotBytes(name));
    const request = (below) => change(rowAt(below(count)), below);
    const { perSecond, p50, p99 } = latency((row) => run(book, row), request, 2000);
    const cells = { mean: units.ms(1000 / perSecond), p50: units.ms(p50), p99: units.ms(p99) };
    report.row('One `upsert`', { prices: number(count), write, ...cells });
    if (run === upsert) means.push(1000 / perSecond);
    book.dispose();
  }
  return Math.max(...means);
}

async function timeReads(report) {
  const catalogue = workload('grid-2m');
  const changed = await open(snapshotBytes(catalogue.name));
  changeSome(changed, catalogue);
  const rebuilt = await open(changed.save());
  const ratios = ['find', 'lookups', 'search', 'facets', 'options'].map((key) => {
    const job = catalogue.jobs[key];
    const figures = race(job, { changed: contender(changed, job), rebuilt: contender(rebuilt, job) });
    report.row('Reads with 1% of 1,997,520 prices changed', {
      job: job.title,
      'saved and reopened': units.ms(figures.rebuilt),
      'with the changes': units.ms(figures.changed),
      ratio: units.times(figures.changed / figures.rebuilt),
    });
    return figures.changed / figures.rebuilt;
  });
  report.atMost('reads with 1% of rows changed, worst job', Math.max(...ratios), 2, 'times');
}

export default async function writes(report) {
  await timeUpserts(report, 'grid-200k');
  report.atMost('one `upsert` into 1,997,520 prices, mean', await timeUpserts(report, 'grid-2m'), 0.1);
  await timeReads(report);
}
