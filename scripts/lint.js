// Runs Biome, tsc and clang-tidy. Given C++ files, runs clang-tidy on just those.
import { execFile, execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { configure } from './lib/cmake.js';
import { needPackages } from './lib/npm.js';
import { fail, listFiles, root, run, say } from './lib/run.js';
import { needTools } from './lib/system.js';

// The SIMD code in src/table/scan.h exists only in WebAssembly, and this file includes it.
const checkedAsWasm = /^bindings\/|^src\/table\/predicate\.cpp$/;

/** clang-tidy cannot tell what `em++` adds to a compile command, so it is given the flags themselves. */
function wasmFlags() {
  needTools('emscripten');
  const flags = execFileSync('em++', ['--cflags', '-msimd128'], { encoding: 'utf8' }).trim().split(' ');
  const sysroot = flags.find((flag) => flag.startsWith('--sysroot='));
  return [
    '--target=wasm32-unknown-emscripten',
    sysroot,
    '-msimd128',
    '-std=c++20',
    `-I${root}src`,
    `-I${root}src/include`,
  ];
}

function argumentsFor(file) {
  if (file.startsWith('examples/')) return [file, '--', '-std=c++20', `-I${root}src/include`];
  if (checkedAsWasm.test(file)) return [file, '--', ...wasmFlags()];
  return ['-p', configure(file.startsWith('tests/bench/') ? 'bench' : 'sanitize'), file];
}

async function tidy(files) {
  const waiting = files.map((file) => ['--quiet', ...argumentsFor(file)]);
  let faulty = 0;
  async function work() {
    for (let args = waiting.shift(); args; args = waiting.shift()) {
      await promisify(execFile)('clang-tidy', args, { cwd: root, maxBuffer: 1 << 26 }).catch((error) => {
        faulty++;
        say(error.stdout || error.message);
      });
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (faulty > 0) fail(`clang-tidy has findings in ${faulty} of ${files.length} files.`);
  say(`clang-tidy checked ${files.length} files.`);
}

const named = process.argv.slice(2);
needTools('clangTidy');
if (named.length === 0) {
  needPackages();
  run('node_modules/.bin/biome', ['lint', '--error-on-warnings']);
  run('node_modules/.bin/tsc', ['--noEmit']);
  run('node_modules/.bin/tsc', ['--project', 'demo']);
}
await tidy(
  named.length > 0
    ? named
    : ['tests', 'bindings', 'examples', 'src'].flatMap((folder) => listFiles(folder, /\.cpp$/)),
);
