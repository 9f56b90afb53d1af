// A static host with every contender's files. It sends each gzipped, unless it is gzipped already.
import { readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist, serve } from '../../support/server.js';
import { benchFolder, filesIn, shelfPath, snapshotPath } from '../lib/files.js';
import { visitorFiles } from '../lib/peer-files.js';

const contentTypes = { '.js': 'text/javascript', '.json': 'application/json', '.wasm': 'application/wasm' };

const isGzip = (bytes) => bytes[0] === 0x1f && bytes[1] === 0x8b;
const under = (prefix, paths) => paths.map((path) => [prefix + basename(path), path]);

const shelfFiles = (name) => [
  ...under('/dist/', filesIn(dist)),
  ...under('/data/shelf/', filesIn(shelfPath(name))),
];

async function otherFiles(name) {
  const folder = await visitorFiles(name);
  const library = ['js', 'wasm'].map((type) =>
    join(benchFolder, `node_modules/sql.js/dist/sql-wasm-browser.${type}`),
  );
  return [
    ['/data/whole.ratebook', snapshotPath(name)],
    ...under('/sql.js/', library),
    ...under('/data/', filesIn(folder)),
    ...under('/data/split/', filesIn(join(folder, 'split'))),
  ];
}

/** Serves a workload. `sent` lists `{ path, bytes }` for each file that was asked for. */
export async function startHost(name, withPeers) {
  const sent = [];
  const routes = {};
  for (const [address, file] of [...shelfFiles(name), ...(withPeers ? await otherFiles(name) : [])]) {
    // As hosts do, it answers for `name` with `name.gz`.
    const path = address.replace(/\.gz$/, '');
    const stored = readFileSync(file);
    const body = isGzip(stored) ? stored : gzipSync(stored);
    const headers = {
      'content-type': contentTypes[extname(path)] ?? 'application/octet-stream',
      'content-length': body.length,
      ...((body !== stored || path !== address) && { 'content-encoding': 'gzip' }),
    };
    routes[path] = (_, response) => {
      sent.push({ path, bytes: body.length });
      response.writeHead(200, headers).end(body);
    };
  }
  return { ...(await serve({ routes, folders: { '/bench/': benchFolder } })), sent };
}
