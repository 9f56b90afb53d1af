// Runs the named suites; with none named, core, library, node and browser.
import { testCore } from './lib/cmake.js';
import { buildPackage } from './lib/package.js';
import { fail, listFiles, run } from './lib/run.js';
import { needTools } from './lib/system.js';

function testFolder(folder, flags = []) {
  const files = listFiles(folder, /\.test\.js$/);
  if (files.length === 0) fail(`There are no tests in ${folder}.`);
  run(process.execPath, ['--test', '--test-reporter=spec', ...flags, ...files]);
}

const wasmTools = ['cmake', 'emscripten'];
const suites = {
  core: { tools: ['cmake', 'compiler', 'googletest'], run: () => testCore('native') },
  library: { tools: [...wasmTools, 'compiler', 'googletest'], run: () => testFolder('tests/library') },
  node: {
    tools: [...wasmTools, 'postgresql'],
    run: () => testFolder('tests/node', ['--test-concurrency=2']),
  },
  browser: { tools: [...wasmTools, 'chromium', 'firefox'], run: () => testFolder('tests/browser') },
  packaging: {
    tools: [...wasmTools, 'chromium', 'git'],
    run: () => testFolder('tests/packaging', ['--test-concurrency=2']),
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ['core', 'library', 'node', 'browser'];
if (!names.every((name) => Object.hasOwn(suites, name))) {
  fail(`Usage: npm test -- [${Object.keys(suites).join('] [')}]`);
}
needTools(...names.flatMap((name) => suites[name].tools));
if (names.some((name) => name !== 'core')) await buildPackage();
for (const name of names) suites[name].run();
