import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fail, findProgram, isExecutable, run, say } from './run.js';

const programs =
  (...names) =>
  () =>
    names.every((name) => findProgram(name));

const header = (path) => () =>
  ['/usr', '/usr/local', '/opt/homebrew'].some((prefix) => existsSync(join(prefix, 'include', path)));

/** The browser that tests drive: `$CHROMIUM`, or else a Chromium or Chrome in a usual place. */
export function findChromium() {
  const macOs = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  return (
    process.env.CHROMIUM ||
    findProgram('chromium', 'chromium-browser', 'google-chrome') ||
    [macOs].find(isExecutable)
  );
}

/** The second browser: `$FIREFOX`, or else a Firefox in a usual place. */
export function findFirefox() {
  const macOs = '/Applications/Firefox.app/Contents/MacOS/firefox';
  return process.env.FIREFOX || findProgram('firefox-esr', 'firefox') || [macOs].find(isExecutable);
}

/** The folder of `initdb` and `pg_ctl`. Debian and Homebrew keep them off PATH. */
export function findPostgres() {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const candidates = [
    ...versions.map((version) => join(debian, version, 'bin/initdb')),
    ...['/opt/homebrew', '/usr/local'].map((prefix) => join(prefix, 'opt/postgresql@16/bin/initdb')),
  ];
  const initdb = candidates.find(isExecutable) ?? findProgram('initdb');
  return initdb && join(initdb, '..');
}

function hasClangRuntimes() {
  const { stdout } = spawnSync('clang++', ['--print-runtime-dir'], { encoding: 'utf8' });
  const folder = stdout?.trim();
  return folder && existsSync(folder) && readdirSync(folder).some((name) => name.includes('fuzzer'));
}

/** Each tool: how to tell that it is there, and its Debian and Homebrew packages. */
const tools = {
  cmake: { found: programs('cmake', 'ninja'), apt: 'cmake ninja-build', brew: 'cmake ninja' },
  emscripten: { found: programs('emcc', 'emcmake'), apt: 'emscripten', brew: 'emscripten' },
  compiler: { found: programs('c++'), apt: 'g++', brew: 'llvm' },
  clang: { found: hasClangRuntimes, apt: 'clang libclang-rt-dev llvm', brew: 'llvm' },
  googletest: { found: header('gtest/gtest.h'), apt: 'libgtest-dev', brew: 'googletest' },
  googletestSource: {
    found: () => existsSync(process.env.GOOGLETEST_SOURCE ?? '/usr/src/googletest'),
    apt: 'googletest',
    hint: "Elsewhere than on Debian, set GOOGLETEST_SOURCE to a checkout of Google Test's source.",
  },
  benchmark: { found: header('benchmark/benchmark.h'), apt: 'libbenchmark-dev', brew: 'google-benchmark' },
  clangFormat: { found: programs('clang-format'), apt: 'clang-format', brew: 'clang-format' },
  clangTidy: { found: programs('clang-tidy'), apt: 'clang-tidy', brew: 'llvm' },
  chromium: { found: findChromium, apt: 'chromium', brew: 'google-chrome' },
  firefox: { found: findFirefox, apt: 'firefox-esr', brew: 'firefox' },
  postgresql: { found: findPostgres, apt: 'postgresql', brew: 'postgresql@16' },
  git: { found: programs('git'), apt: 'git', brew: 'git' },
};

const packagesOf = (names, manager) => [
  ...new Set(names.flatMap((name) => tools[name][manager]?.split(' ') ?? [])),
];

function instructions(missing) {
  const brew = packagesOf(missing, 'brew');
  const emsdk = './emsdk install latest && ./emsdk activate latest && source ./emsdk_env.sh';
  return [
    'Some tools are missing. Run the line for your system, then try again.',
    `  Debian, Ubuntu:  sudo apt-get update && sudo apt-get install ${packagesOf(missing, 'apt').join(' ')}`,
    brew.length > 0 && `  macOS:           brew install ${brew.join(' ')}`,
    missing.includes('emscripten') && `  Emscripten from an emsdk checkout instead:  ${emsdk}`,
    ...missing.map((name) => tools[name].hint),
  ]
    .filter(Boolean)
    .join('\n');
}

/** Installs the missing ones of these tools when run as root on Debian; otherwise says how, and ends. */
export function needTools(...names) {
  const missing = names.filter((name) => !tools[name].found());
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) fail(instructions(missing));

  const packages = packagesOf(missing, 'apt');
  say(`Running as root, so installing these Debian packages: ${packages.join(' ')}`);
  const options = { output: 'onFailure', env: { DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update'], options);
  run('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], options);
}
