import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as esbuild from 'esbuild';
import { engineVersion, glue, stampedModule } from './engine.js';
import { root } from './run.js';

const libraries = {
  index: 'web/runtime/index',
  build: 'web/builder/index',
  shelf: 'web/shelf/index',
  store: 'web/store/index',
};

/** Replaces a file in one step, so that a program that is loading the package never reads half of it. */
export function writeWhole(path, contents) {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, contents);
  if (path.endsWith('cli.js')) chmodSync(draft, 0o755);
  renameSync(draft, path);
}

/** The modules that web/runtime/load/generated.d.ts declares. */
const generated = {
  'generated:glue': glue,
  'generated:version': () => `export default "${engineVersion()}";`,
  'generated:wasm-base64': () => `export default "${stampedModule().toString('base64')}";`,
};

const generatedModules = {
  name: 'generated',
  setup(build) {
    build.onResolve({ filter: /^generated:/ }, ({ path }) => ({ path, namespace: 'generated' }));
    build.onLoad({ filter: /./, namespace: 'generated' }, ({ path }) => ({ contents: generated[path]() }));
  },
};

/** In Node's bundle, `name.node.ts` stands in for `name.ts`, except where it imports that file itself. */
const nodeTwins = {
  name: 'node-twins',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, importer }) => {
      const twin = join(resolveDir, path.replace(/\.js$/, '.node.ts'));
      return twin !== importer && existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

/**
 * esbuild makes a chunk for each set of entries that share a file, and a page would wait for a dozen small ones.
 * Where every file imports the runtime, all entries share all of it, and it is one download.
 */
const wholeRuntime = {
  name: 'whole-runtime',
  setup(build) {
    const runtime = JSON.stringify(join(root, `${libraries.index}.ts`));
    build.onLoad({ filter: /web[\\/](builder|shelf|store)[\\/].*\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nimport ${runtime};`,
      loader: 'ts',
    }));
  },
};

const entriesOf = (...suffixes) =>
  Object.entries(libraries).map(([out, base]) => {
    const paths = suffixes.map((suffix) => `./${base}${suffix}`);
    return { out, in: paths.find((path) => existsSync(join(root, path))) ?? paths.at(-1) };
  });

/**
 * Each host's entries share chunks, so that they share one RatebookError and one compiled module.
 * A page without an import map cannot import a package by name, so the browser's hold their dependencies.
 */
export const hosts = {
  browser: {
    entryPoints: entriesOf('.ts'),
    outdir: 'dist',
    platform: 'browser',
    minify: true,
    plugins: [generatedModules, wholeRuntime],
  },
  node: {
    entryPoints: [...entriesOf('.node.ts', '.ts'), { out: 'cli', in: './web/cli/main.ts' }],
    outdir: 'dist/node',
    platform: 'node',
    packages: 'external',
    plugins: [generatedModules, nodeTwins],
  },
};

/** Bundles in memory; rejects if any entry fails. */
export function bundle(options) {
  return esbuild.build({
    absWorkingDir: root,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    chunkNames: 'chunk-[hash]',
    legalComments: 'none',
    logLevel: 'warning',
    metafile: true,
    write: false,
    ...options,
  });
}
