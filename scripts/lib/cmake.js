import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { root, run } from './run.js';
import { needTools } from './system.js';

const clang = { CMAKE_C_COMPILER: 'clang', CMAKE_CXX_COMPILER: 'clang++' };
const debug = { CMAKE_BUILD_TYPE: 'Debug' };
const release = { CMAKE_BUILD_TYPE: 'Release' };

/** Each is built in build/NAME. `tests` is the command that runs its Google Test suite from there. */
export const configurations = {
  wasm: { about: 'the shipped module', tools: ['emscripten'], options: release },
  'wasm-scalar': {
    about: 'the module without SIMD',
    tools: ['emscripten'],
    options: { ...release, RATEBOOK_SCALAR: 'ON' },
  },
  'wasm-tests': {
    about: 'Google Test as 32-bit WebAssembly',
    tools: ['emscripten', 'googletestSource'],
    options: { ...debug, RATEBOOK_TESTS: 'ON', GOOGLETEST_SOURCE: process.env.GOOGLETEST_SOURCE },
    target: 'core_tests',
    tests: [process.execPath, 'core_tests.cjs'],
  },
  native: {
    about: 'Google Test',
    tools: ['compiler', 'googletest'],
    options: { ...debug, RATEBOOK_TESTS: 'ON' },
    tests: ['./core_tests'],
  },
  sanitize: {
    about: 'Google Test and the libFuzzer targets, under ASan and UBSan',
    tools: ['clang', 'googletest'],
    options: { ...debug, ...clang, RATEBOOK_TESTS: 'ON', RATEBOOK_FUZZERS: 'ON', RATEBOOK_SANITIZE: 'ON' },
    tests: ['./core_tests'],
  },
  bench: {
    about: 'Google Benchmark',
    tools: ['compiler', 'benchmark'],
    options: { ...release, RATEBOOK_BENCHMARKS: 'ON' },
  },
};

// Debian's Emscripten needs Debian's Node modules, which a Node from elsewhere does not look for.
const env = { NODE_PATH: [process.env.NODE_PATH, '/usr/share/nodejs'].filter(Boolean).join(delimiter) };

/** Generates a configuration's build files, unless they are up to date, and returns their folder. */
export function configure(name) {
  const { tools, options } = configurations[name];
  needTools('cmake', ...tools);
  const folder = join(root, 'build', name);
  const defines = Object.entries(options).flatMap(([key, value]) => (value ? [`-D${key}=${value}`] : []));
  const cmake = ['cmake', '-G', 'Ninja', '-S', root, '-B', folder, ...defines];
  const [command, ...args] = tools.includes('emscripten') ? ['emcmake', ...cmake] : cmake;

  const stamp = join(folder, 'configured-with');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== args.join(' ')) {
    run(command, args, { env, output: 'onFailure' });
    writeFileSync(stamp, args.join(' '));
  }
  return folder;
}

/** Builds a configuration, or one of its targets, and returns its folder. */
export function compile(name, target = configurations[name].target ?? 'all') {
  const folder = configure(name);
  const jobs = String(availableParallelism());
  run('cmake', ['--build', folder, '--parallel', jobs, '--target', target], { env, output: 'stderr' });
  return folder;
}

/** Builds a configuration's Google Test suite and runs it. */
export function testCore(name, flags = []) {
  const [command, ...args] = configurations[name].tests;
  run(command, [...args, '--gtest_brief=1', ...flags], { cwd: compile(name, 'core_tests') });
}
