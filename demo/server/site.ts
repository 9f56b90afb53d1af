import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import { openShelf } from 'ratebook/shelf';
import { monthOf, today } from '../common/days.js';
import { shelfNames, shelfPath } from '../common/shelves.js';
import { choicesOf } from '../prices/configure.js';
import type { Tariff } from '../prices/shape.js';
import type { Homes } from '../stays/shape.js';
import { dataFiles, fingerprint, packageFile } from './data-files.js';
import { type PageData, pagePaths } from './pages.js';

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
  styles: 'styles/index.css',
  logo: 'styles/logo.svg',
};

export async function prepareSite(source: URL): Promise<Site> {
  const data = await dataFiles(monthOf(today()));
  const engine = await packageFile('ratebook/ratebook.wasm');
  const named = new Map([
    ...(await bundle(source, { entryPoints, format: 'esm', splitting: true })),
    // esbuild does not copy the engine, which the package looks for beside its script.
    ['ratebook.wasm', engine],
    ['sample.csv.gz', await readFile(data.sample)],
  ]);
  const assets = `/assets/${fingerprint(named.values())}/`;
  const files = new Map([...named].map(([name, bytes]) => [assets + name, bytes]));

  // The package loads two large scripts on demand that these pages never ask for: a spare copy of the engine,
  // and the repeat rules of iCalendar. Their names are hashes, so they are known by what they hold.
  const unused = [engine.toString('base64'), 'BYSETPOS'];
  const needed = [...files].filter(([, bytes]) => !unused.some((text) => Buffer.from(bytes).includes(text)));
  const paths = [...pagePaths, ...needed.map(([path]) => path)];
  const define = { VERSION: JSON.stringify(assets), PATHS: JSON.stringify(paths) };
  for (const [name, bytes] of await bundle(source, { entryPoints: ['offline/service-worker.ts'], define })) {
    files.set(`/${name}`, bytes);
  }
  for (const name of shelfNames) {
    for (const file of await readdir(data[name])) {
      files.set(shelfPath(name) + file, await readFile(join(data[name], file)));
    }
  }

  const tariff = await (await openShelf<Tariff>(data.tariff)).open();
  const prices = { priceCount: tariff.prices.count(), choices: choicesOf(tariff) };
  tariff.dispose();
  return { files, assets, prices, homes: await (await openShelf<Homes>(data.homes)).open() };
}
