import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { root } from '../../../scripts/lib/run.js';
import { workload } from '../data/workloads.js';
import { benchFolder, snapshotPath } from '../lib/files.js';
import { mapValues } from '../lib/measure.js';
import { peerFiles } from '../lib/peer-files.js';

const labels = {
  'grid-487k': '487,200 prices',
  shuffled: 'shuffled rows',
  skewed: 'skewed values',
  'grid-2m': '1,997,520 prices',
  rules: '2,000,000 price rules',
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

function downloads(withPeers) {
  const own = [join(root, 'dist/ratebook.wasm'), ...modulesFrom(join(root, 'dist/index.js'))];
  const peer = (wasm, script) => {
    const read = (path) => readFileSync(join(benchFolder, 'node_modules', path));
    return [read(wasm), transformSync(read(script).toString(), { minify: true }).code];
  };
  return {
    Ratebook: own.map((path) => readFileSync(path)),
    ...(withPeers && {
      'roaring-wasm': peer('roaring-wasm/index.wasm', 'roaring-wasm/index.js'),
      'sql.js': peer('sql.js/dist/sql-wasm-browser.wasm', 'sql.js/dist/sql-wasm-browser.js'),
    }),
  };
}

export default async function size(report, { withPeers }) {
  for (const [name, label] of Object.entries(labels)) {
    const paths = { Ratebook: snapshotPath(name) };
    if (withPeers && name === 'grid-487k') {
      const { json, sqlite } = await peerFiles(name);
      Object.assign(paths, { JSON: json, SQLite: sqlite });
    }
    const { count } = workload(name);
    const files = mapValues(paths, (path) => readFileSync(path));
    const raw = mapValues(files, (bytes) => bytes.length / count);
    const packed = mapValues(files, (bytes) => gzipSync(bytes).length / count);
    report.compare('Snapshot bytes a price', label, raw, { unit: 'bytes' });
    report.compare('Snapshot bytes a price, gzip', label, packed, {
      unit: 'bytes',
      chart: 'File bytes a price, gzip',
    });
    if (name !== 'grid-487k') continue;
    report.atMost('snapshot bytes a price', raw.Ratebook, 32, 'bytes');
    report.atMost('snapshot bytes a price, gzip', packed.Ratebook, 27, 'bytes');
  }

  const files = downloads(withPeers);
  const whole = mapValues(files, gzipped);
  const wasm = mapValues(files, ([module]) => gzipped([module]));
  const caption = 'Runtime download, gzip';
  report.compare(caption, 'WebAssembly and JavaScript', whole, { unit: 'kB', chart: caption });
  report.compare(caption, 'WebAssembly alone', wasm, { unit: 'kB' });
  report.atMost('runtime download, gzip, JavaScript included', whole.Ratebook, 220_000, 'kB');
}
