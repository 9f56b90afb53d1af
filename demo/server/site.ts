import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import { open } from 'ratebook';
import { monthOf, today } from '../common/days.js';
import type { Homes } from '../stays/shape.js';
import { type PageData, pagePaths } from './pages.js';
import { dataFiles, fingerprint, packageFile } from './snapshots.js';

/** All that the server needs to answer. */
export interface Site extends PageData {
  /** Static files by path. */
  files: Map<string, Uint8Array>;
}

async function bundle(source: URL, options: BuildOptions): Promise<[string, Uint8Array][]> {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(source),
    outdir: '.',
    bundle: true,
    minify: true,
    target: 'es2022',
    loader: { '.svg': 'copy' },
    tsconfigRaw: { compilerOptions: { jsx: 'react-jsx', jsxImportSource: 'preact' } },
    allowOverwrite: true,
    ...options,
    write: false,
  });
  return outputFiles.map(({ path, contents }) => [basename(path), contents]);
}

const entryPoints = {
  prices: 'prices/main.ts',
  stays: 'stays/main.ts',
  file: 'file/main.ts',
  'build-worker': 'file/build-worker.ts',
  offline: 'offline/status.ts',
  styles: 'styles/index.css',
  logo: 'styles/logo.svg',
};

export async function prepareSite(source: URL): Promise<Site> {
  const named = new Map([
    ...(await dataFiles(monthOf(today()))),
    ...(await bundle(source, { entryPoints, format: 'esm', splitting: true })),
    // esbuild does not copy the engine, which the package looks for beside its script.
    ['ratebook.wasm', await packageFile('ratebook/ratebook.wasm')],
  ]);
  const assets = `/assets/${fingerprint(named.values())}/`;
  const files = new Map([...named].map(([name, bytes]) => [assets + name, bytes]));

  const define = { VERSION: JSON.stringify(assets), PATHS: JSON.stringify([...pagePaths, ...files.keys()]) };
  for (const [name, bytes] of await bundle(source, { entryPoints: ['offline/service-worker.ts'], define })) {
    files.set(`/${name}`, bytes);
  }

  const tariff = await open(named.get('tariff.ratebook')!);
  const priceCount = tariff.prices.count();
  tariff.dispose();
  return { files, assets, homes: await open<Homes>(named.get('homes.ratebook')!), priceCount };
}
