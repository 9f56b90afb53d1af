import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, hosts, writeWhole } from './bundle.js';
import { boundaryFile, boundarySource, stampedModule } from './engine.js';
import { notices } from './notices.js';
import { listFiles, root, run } from './run.js';

const dist = join(root, 'dist');

async function bundleHost(options) {
  const result = await bundle(options);
  // Chunks go first, so that no entry ever names one that is not there yet.
  const isChunk = ({ path }) => Number(/chunk-\w+\.js$/.test(path));
  for (const file of result.outputFiles.toSorted((a, b) => isChunk(b) - isChunk(a))) {
    writeWhole(file.path, file.contents);
  }
  return result;
}

function emitTypes() {
  const state = join(root, 'build/types.tsbuildinfo');
  // An incremental run does not notice that its output is gone.
  if (!existsSync(join(dist, 'types'))) rmSync(state, { force: true });
  const args = [join(root, 'node_modules/typescript/bin/tsc'), '--incremental', '--tsBuildInfoFile', state];
  run(process.execPath, args, { output: 'stderr' });
}

function removeStale(results) {
  const written = new Set(results.flatMap(({ outputFiles }) => outputFiles.map(({ path }) => path)));
  const sourceOf = (types) => types.replace(/^dist.types/, 'web').replace(/\.d\.ts$/, '.ts');
  const stale = [
    ...listFiles('dist', /\.js$/).filter((path) => !written.has(join(root, path))),
    ...listFiles('dist', /\.d\.ts$/).filter((path) => !existsSync(join(root, sourceOf(path)))),
  ];
  for (const path of stale) rmSync(join(root, path));
}

/** Builds dist/ from web/ and the compiled module. */
export async function buildWeb() {
  writeWhole(join(root, boundaryFile), await boundarySource());
  const results = await Promise.all([hosts.browser, hosts.node].map(bundleHost));
  writeWhole(join(dist, 'ratebook.wasm'), stampedModule());
  writeWhole(join(dist, 'THIRD-PARTY-NOTICES.txt'), notices(Object.keys(results[0].metafile.inputs)));
  emitTypes();
  removeStale(results);
}
