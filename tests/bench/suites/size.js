import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { root } from '../../../scripts/lib/run.js';
import { workload } from '../data/workloads.js';
import { benchFolder, filesIn, shelfPath, snapshotPath } from '../lib/files.js';
import { mapValues, median } from '../lib/measure.js';
import { csvPath, peerFiles } from '../lib/peer-files.js';
import { number, units } from '../report/format.js';

const labels = {
  'grid-487k': 'grid with UUIDs',
  'grid-487k-no-ids': 'grid without ids',
  'list-487k': 'price list',
  shuffled: 'shuffled rows',
  skewed: 'skewed values',
  'grid-2m': '1,997,520 prices with UUIDs',
  rules: '2,000,000 price rules',
};
const comparedWithPeers = ['grid-487k', 'grid-487k-no-ids', 'list-487k'];
const shelfLabels = {
  'grid-2m': '1,997,520 prices, grid with UUIDs',
  'list-2m': '1,997,520 prices, price list',
  rentals: '100,000 homes',
};

/** A module and all that it imports statically: what a page fetches to run it. */
function modulesFrom(entry) {
  const paths = new Set([entry]);
  for (const path of paths) {
    for (const [, name] of readFileSync(path, 'utf8').matchAll(/(?:from|import)\s*"(\.\/[^"]+)"/g)) {
      paths.add(join(dirname(path), name));
    }
  }
  return [...paths];
}

const gzipped = (files) => files.reduce((sum, bytes) => sum + gzipSync(bytes, { level: 9 }).length, 0);

const entryFiles = (entry) =>
  [join(root, 'dist/ratebook.wasm'), ...modulesFrom(join(root, 'dist', entry))].map((path) =>
    readFileSync(path),
  );

function downloads(withPeers) {
  const peer = (wasm, script) => {
    const read = (path) => readFileSync(join(benchFolder, 'node_modules', path));
    return [read(wasm), transformSync(read(script).toString(), { minify: true }).code];
  };
  return {
    Ratebook: entryFiles('index.js'),
    ...(withPeers && {
      'roaring-wasm': peer('roaring-wasm/index.wasm', 'roaring-wasm/index.js'),
      'sql.js': peer('sql.js/dist/sql-wasm-browser.wasm', 'sql.js/dist/sql-wasm-browser.js'),
    }),
  };
}

async function snapshotSizes(report, withPeers) {
  const own = {};
  for (const [name, label] of Object.entries(labels)) {
    const paths = { Ratebook: snapshotPath(name) };
    if (withPeers && comparedWithPeers.includes(name)) {
      const { json, sqlite } = await peerFiles(name);
      Object.assign(paths, { CSV: csvPath(name), JSON: json, SQLite: sqlite });
    }
    const { count } = workload(name);
    const files = mapValues(paths, (path) => readFileSync(path));
    const raw = mapValues(files, (bytes) => bytes.length / count);
    const packed = mapValues(files, (bytes) => gzipSync(bytes).length / count);
    report.compare('Snapshot bytes a price', label, raw, { unit: 'bytes' });
    report.compare('Snapshot bytes a price, gzip', label, packed, {
      unit: 'bytes',
      chart: `File bytes a price, gzip: ${label}`,
    });
    own[name] = { raw: raw.Ratebook, packed: packed.Ratebook, packedFile: packed.Ratebook * count };
  }
  report.atMost('snapshot bytes a price, grid with UUIDs', own['grid-487k'].raw, 32, 'bytes');
  report.atMost('snapshot bytes a price, grid with UUIDs, gzip', own['grid-487k'].packed, 20.5, 'bytes');
  report.atMost(
    'snapshot of 487,200 prices, grid without ids, gzip',
    own['grid-487k-no-ids'].packedFile,
    1.5e6,
    'kB',
  );
}

const indexFile = 'shelf.json';

/** The sizes of a shelf's parts, by name. */
function partSizes(name) {
  const parts = filesIn(shelfPath(name)).filter((path) => basename(path) !== indexFile);
  return Object.fromEntries(parts.map((path) => [basename(path), statSync(path).size]));
}

function shelfSizes(report) {
  for (const [name, label] of Object.entries(shelfLabels)) {
    const parts = Object.values(partSizes(name));
    report.row('Shelves, gzip', {
      case: label,
      index: units.kB(gzipSync(readFileSync(join(shelfPath(name), indexFile))).length),
      parts: number(parts.length),
      'median part': units.kB(median(parts)),
      'largest part': units.kB(Math.max(...parts)),
      'all parts': units.kB(parts.reduce((sum, bytes) => sum + bytes)),
    });
  }
  // Parts are named by their content, so a name that is new is a part that has changed.
  const before = partSizes('grid-2m');
  const changed = Object.keys(partSizes('grid-2m-repriced')).filter((part) => !(part in before));
  if (changed.length === 0) throw new Error('A new price changed no part of the shelf.');
  report.atMost('parts that change with one price of 1,997,520', changed.length, 1, 'count');
}

function downloadSizes(report, withPeers) {
  const files = downloads(withPeers);
  const whole = mapValues(files, gzipped);
  const wasm = mapValues(files, ([module]) => gzipped([module]));
  const caption = 'Runtime download, gzip';
  report.compare(caption, 'WebAssembly and JavaScript', whole, { unit: 'kB', chart: caption });
  report.compare(caption, 'WebAssembly alone', wasm, { unit: 'kB' });
  const shelf = { Ratebook: gzipped(entryFiles('shelf.js')) };
  report.compare(caption, '`ratebook/shelf`, with its WebAssembly', shelf, { unit: 'kB' });
  report.atMost('runtime download, gzip, JavaScript included', whole.Ratebook, 220_000, 'kB');
}

export default async function size(report, { withPeers }) {
  await snapshotSizes(report, withPeers);
  shelfSizes(report);
  downloadSizes(report, withPeers);
}
