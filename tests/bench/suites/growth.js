import { times } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { contender, median, race } from '../lib/measure.js';
import { build, open } from '../lib/ratebook.js';
import { number, units } from '../report/format.js';

const jobKeys = ['find', 'lookups', 'search', 'facets', 'options'];

async function medianTime(rounds, work) {
  const samples = [];
  for (let round = 0; round < rounds; round++) {
    globalThis.gc();
    const start = performance.now();
    await work();
    samples.push(performance.now() - start);
  }
  return median(samples);
}

/** Each figure of one size, as `[title, unit, figure]`. */
async function measure({ name, count, jobs, rowAt, buildOptions }) {
  const bytes = snapshotBytes(name);
  const book = await open(bytes);
  const memory = book.info.memoryBytes;
  const reads = jobKeys.map((key) => [
    jobs[key].title,
    'ms',
    race(jobs[key], { own: contender(book, jobs[key]) }).own,
  ]);
  const opening = await medianTime(7, () => open(bytes));
  const rows = times(count, rowAt);
  return [
    ...reads,
    ['`open`, engine already compiled', 'ms', opening],
    ['build from objects', 'ms', await medianTime(count > 1e6 ? 1 : 3, () => build(buildOptions(rows)))],
    ['snapshot', 'MB', bytes.length],
    ['memory, opened', 'MB', memory],
  ];
}

export default async function growth(report) {
  const catalogues = ['grid-20k', 'grid-200k', 'grid-2m'].map(workload);
  const results = [];
  for (const catalogue of catalogues) results.push(await measure(catalogue));
  const [small, middle, large] = catalogues.map(({ count }) => count);
  for (const [line, [job, unit]] of results[0].entries()) {
    const figures = results.map((result) => result[line][2]);
    report.row('Growth', {
      job,
      ...Object.fromEntries(
        catalogues.map(({ count }, at) => [`${number(count)} prices`, units[unit](figures[at])]),
      ),
      [`first step (${units.times(middle / small)} the rows)`]: units.times(figures[1] / figures[0]),
      [`second step (${units.times(large / middle)})`]: units.times(figures[2] / figures[1]),
    });
  }
}
