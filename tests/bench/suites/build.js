import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/lib/run.js';
import { seeded } from '../data/random.js';
import { select, workload } from '../data/workloads.js';
import { dataFolder, inFreshProcess } from '../lib/files.js';
import { expectSame, mapValues, median } from '../lib/measure.js';
import { csvPath } from '../lib/peer-files.js';
import { build, open, openShelf } from '../lib/ratebook.js';
import { indexes, loadSqlite, sqliteLookups, sqliteOf } from '../peers/sqlite.js';
import { number, units } from '../report/format.js';

function checkSample(name, find, { count, rowAt }) {
  const below = seeded(1);
  for (let sample = 0; sample < 1000; sample++) {
    const { id, amount, currency, ...facts } = rowAt(below(count));
    expectSame(`${name} and the catalogue`, find(facts), { id, amount, currency });
  }
}

const finderIn = (book) => (facts) => book.prices.find(facts, { select }).price;
const finderOf = async (snapshot) => finderIn(await open(snapshot));

async function fromCsv(report) {
  const catalogue = workload('grid-2m');
  const csv = csvPath(catalogue.name);
  const outputOf = (kind) => join(dataFolder, `from-csv.${kind}`);
  const kinds = { '`build`': 'snapshot', '`publish`, split by offering': 'shelf' };
  const peaks = {};
  for (const [job, kind] of Object.entries(kinds)) {
    rmSync(outputOf(kind), { recursive: true, force: true });
    const { ms, peakBytes } = inFreshProcess('build.js', [root, kind, catalogue.name, outputOf(kind), csv]);
    peaks[kind] = peakBytes;
    report.row(`From a CSV file of ${number(catalogue.count)} rows`, {
      job,
      time: units.ms(ms),
      'rows a second': number((1000 * catalogue.count) / ms),
      'peak resident memory': units.MB(peakBytes),
    });
  }
  checkSample('the snapshot', await finderOf(outputOf('snapshot')), catalogue);
  checkSample('the shelf', finderIn(await (await openShelf(outputOf('shelf'))).open()), catalogue);
  for (const kind of Object.values(kinds)) rmSync(outputOf(kind), { recursive: true });
  report.atMost('peak memory to build a CSV of 1,997,520 rows', peaks.snapshot, 1e9, 'MB');
  report.atMost('peak memory to publish it, against that of the build', peaks.shelf, peaks.snapshot, 'MB');
}

async function fromObjects(report, withPeers) {
  const catalogue = workload('grid-487k');
  const rows = [...catalogue.rows()];
  const builders = { Ratebook: { make: () => build(catalogue.buildOptions(rows)), finderOf } };
  if (withPeers) {
    builders['sql.js with indexes'] = {
      make: async () => sqliteOf(await loadSqlite(), rows, [indexes.lookup, indexes.amount, indexes.facets]),
      finderOf: (database) => sqliteLookups(database).find,
    };
  }
  const samples = mapValues(builders, () => []);
  for (let round = 0; round < 3; round++) {
    for (const [name, builder] of Object.entries(builders)) {
      globalThis.gc();
      const start = performance.now();
      const built = await builder.make();
      samples[name].push(performance.now() - start);
      checkSample(name, await builder.finderOf(built), catalogue);
      built.close?.();
    }
  }
  const figures = mapValues(samples, median);
  report.compare('Build from objects', '487,200 prices', figures, { chart: 'Build from objects' });
  report.faster('build from objects, 487,200 prices', figures, 3);
}

export default async function building(report, { withPeers }) {
  // First, while this process is small: on Linux a child's peak memory starts at its parent's size.
  await fromCsv(report);
  await fromObjects(report, withPeers);
}
