import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { columns } from '../data/catalogue.js';
import { seeded } from '../data/random.js';
import { select, workload } from '../data/workloads.js';
import { dataFile, dataFolder, inFreshProcess } from '../lib/files.js';
import { expectSame, mapValues, median } from '../lib/measure.js';
import { build, open } from '../lib/ratebook.js';
import { indexes, loadSqlite, sqliteLookups, sqliteOf } from '../peers/sqlite.js';
import { number, units } from '../report/format.js';

function writeCsv({ rows }, path) {
  const lines = [`${columns}\n`];
  for (const row of rows()) {
    lines.push(`${columns.map((name) => row[name])}\n`);
    if (lines.length === 1000) appendFileSync(path, lines.splice(0).join(''));
  }
  appendFileSync(path, lines.join(''));
}

function checkSample(name, find, { count, rowAt }) {
  const below = seeded(1);
  for (let sample = 0; sample < 1000; sample++) {
    const { id, amount, currency, ...facts } = rowAt(below(count));
    expectSame(`${name} and the catalogue`, find(facts), { id, amount, currency });
  }
}

async function finderOf(snapshot) {
  const book = await open(snapshot);
  return (facts) => book.prices.find(facts, { select }).price;
}

async function fromCsv(report) {
  const catalogue = workload('grid-2m');
  const csv = dataFile('grid-2m.csv', (path) => writeCsv(catalogue, path));
  const output = join(dataFolder, 'from-csv.ratebook');
  const { ms, peakBytes } = inFreshProcess('build.js', [catalogue.name, output, csv]);
  checkSample('the CSV', await finderOf(output), catalogue);
  rmSync(output);
  report.row('Build from a CSV file', {
    rows: number(catalogue.count),
    time: units.ms(ms),
    'rows a second': number((1000 * catalogue.count) / ms),
    'peak resident memory': units.MB(peakBytes),
  });
  report.atMost('peak memory to build a CSV of 1,997,520 rows', peakBytes, 1e9, 'MB');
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
