import { compile } from '../../../scripts/lib/cmake.js';
import { stampedModule } from '../../../scripts/lib/engine.js';
import { platformJobs } from '../data/platform-jobs.js';
import { workload } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { contender, mapValues, median, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { units } from '../report/format.js';

/** Opens the snapshot with each module in turn. Returns the last books and the median times. */
async function openEach(bytes, modules) {
  const books = {};
  const samples = mapValues(modules, () => []);
  for (let round = 0; round < 5; round++) {
    for (const [name, wasm] of Object.entries(modules)) {
      books[name]?.dispose();
      globalThis.gc();
      const start = performance.now();
      books[name] = await open(bytes, { wasm });
      samples[name].push(performance.now() - start);
    }
  }
  return { books, opening: mapValues(samples, median) };
}

export default async function simd(report) {
  const folders = { SIMD: compile('wasm'), scalar: compile('wasm-scalar') };
  const modules = mapValues(folders, (folder) => new WebAssembly.Module(stampedModule(folder)));
  for (const [name, { label, keys }] of Object.entries(platformJobs)) {
    const add = (job, figures) =>
      report.row('SIMD against scalar', {
        data: label,
        job,
        ...mapValues(figures, units.ms),
        'scalar ÷ SIMD': units.times(figures.scalar / figures.SIMD),
      });
    const { books, opening } = await openEach(snapshotBytes(name), modules);
    add('`open`', opening);
    for (const job of keys.map((key) => workload(name).jobs[key])) {
      add(
        job.title,
        race(
          job,
          mapValues(books, (book) => contender(book, job)),
        ),
      );
    }
  }
}
