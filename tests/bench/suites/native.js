import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../../scripts/lib/cmake.js';
import { conditions } from '../data/catalogue.js';
import { seeded, times } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { dataFolder, snapshotPath } from '../lib/files.js';
import { contender, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { number, units } from '../report/format.js';

const benchmarks = { lookups: 'lookUps', search: 'search', facets: 'searchWithFacets' };

/** Requests with WebAssembly's answers, in the form that native/scene.h describes. */
function writeRequests(path, book, { jobs }) {
  const below = seeded(1);
  const lookups = times(31, () => jobs.lookups.request(below)).flatMap((list) => {
    const results = jobs.lookups.run(book, list);
    return list.map((facts, at) => ['find', ...conditions.map((name) => facts[name]), results[at].price.id]);
  });
  const searches = times(31, () => {
    const where = jobs.facets.request(below);
    const { page, facets } = jobs.facets.run(book, where);
    const squares = Object.values(facets).flatMap((counts) => counts.map(({ count }) => count ** 2));
    const checksum = squares.reduce((sum, square) => sum + square);
    return ['search', where.term.gte, where.router, ...where.group.in, checksum, ...page.map(({ id }) => id)];
  });
  writeFileSync(path, [...lookups, ...searches].map((words) => `${words.join(' ')}\n`).join(''));
}

/** The median milliseconds of each benchmark. */
function runNative(program, snapshot, requests) {
  const flags = ['--benchmark_format=json', '--benchmark_repetitions=5', '--benchmark_min_time=0.2'];
  const env = { ...process.env, RATEBOOK_SNAPSHOT: snapshot, RATEBOOK_REQUESTS: requests };
  const printed = JSON.parse(execFileSync(program, flags, { env, stdio: ['ignore', 'pipe', 'inherit'] }));
  const medians = printed.benchmarks.filter((result) => result.aggregate_name === 'median');
  return Object.fromEntries(medians.map((result) => [result.run_name, result.real_time]));
}

export default async function native(report) {
  const program = join(compile('bench', 'core_bench'), 'core_bench');
  for (const catalogue of ['grid-487k', 'grid-2m'].map(workload)) {
    const snapshot = snapshotPath(catalogue.name);
    const requests = join(dataFolder, `${catalogue.name}.requests`);
    const book = await open(snapshot);
    writeRequests(requests, book, catalogue);
    const figures = runNative(program, snapshot, requests);
    for (const [key, benchmark] of Object.entries(benchmarks)) {
      const job = catalogue.jobs[key];
      const { wasm } = race(job, { wasm: contender(book, job) });
      report.row('WebAssembly against native', {
        prices: number(catalogue.count),
        job: job.title,
        'native core': units.ms(figures[benchmark]),
        'WebAssembly, from JavaScript': units.ms(wasm),
        ratio: units.times(wasm / figures[benchmark]),
      });
    }
  }
}
