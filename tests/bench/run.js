// `npm run bench`: runs each suite in its own process and prints its figures beside the targets.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { npm } from '../../scripts/lib/npm.js';
import { fail, root, say } from '../../scripts/lib/run.js';
import { benchFolder, dataFolder } from './lib/files.js';
import { markdownTable } from './report/format.js';
import { hardware, writePage } from './report/page.js';
import { tablesOf } from './report/report.js';

const suites = {
  phone: 'from `import` to the first answer, on a slow network and processor',
  lookups: '3,000 look-ups and single `find` calls',
  shapes: 'look-ups on shuffled and skewed rows, and without the leading condition',
  search: 'filter and cheapest 20',
  facets: 'filter, cheapest 20 and 7 facets',
  open: 'bytes to first answer, memory, and the first call after `open`',
  size: 'snapshot, shelf and download sizes',
  build: 'build speed, and the peak memory of `build` and `publish` on a 2M-row CSV',
  rules: 'look-ups and `options` on 2M price rules',
  prefixes: '3,000 longest-prefix look-ups in 500,000 telephone prefixes',
  calendar: 'free search and `stays` on 100,000 resources',
  totals: 'an order of 10 lines and 5 steps, and `stays` with three adjustments',
  paging: 'a page at the start and at the end of 2M rows',
  writes: 'one upsert, and reads with 1% of rows changed',
  growth: 'the same jobs at 20k, 200k and 2M prices',
  simd: 'SIMD against scalar WebAssembly',
  chromium: 'Chromium against Node',
  native: 'WebAssembly against native',
};
const flags = {
  reuse: 'keep the files in build/bench-data/ that the same code made before',
  alone: 'leave out the peers',
  profile: 'save a CPU profile of each suite in build/bench-results/',
  write: 'put the figures in docs/performance.md; a suite that is not named keeps those that it has there',
  help: 'print this',
};
const listed = (entries, prefix) =>
  Object.entries(entries).map(([name, about]) => `  ${(prefix + name).padEnd(10)} ${about}`);
const usage = [
  'Usage: npm run bench -- [SUITE…] [OPTION…]',
  ...listed(suites, ''),
  ...listed(flags, '--'),
].join('\n');

const resultFolder = join(root, 'build/bench-results');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function readArguments() {
  const options = Object.fromEntries(Object.keys(flags).map((name) => [name, { type: 'boolean' }]));
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !Object.hasOwn(suites, name));
    if (unknown) throw new Error(`There is no suite named ${unknown}.`);
    if (values.write && (values.alone || values.profile))
      throw new Error('--write needs peers, and no profiler.');
    return { ...values, names: positionals.length > 0 ? positionals : Object.keys(suites) };
  } catch (error) {
    return fail(`${error.message}\n${usage}`);
  }
}

function needPeers() {
  const { packages } = readJson(benchFolder, 'package-lock.json');
  const isInstalled = ([path, { version }]) =>
    path === '' ||
    (existsSync(join(benchFolder, path, 'package.json')) &&
      readJson(benchFolder, path, 'package.json').version === version);
  if (Object.entries(packages).every(isInstalled)) return;
  say('Installing the peers in tests/bench/');
  npm(['ci', '--ignore-scripts', '--prefix', benchFolder], { cwd: benchFolder, output: 'onFailure' });
}

/** The suite's report, or undefined if it failed. */
function runSuite(name, { alone, profile }) {
  const output = join(resultFolder, `${name}.json`);
  rmSync(output, { force: true });
  const profiler = ['--cpu-prof', `--cpu-prof-dir=${resultFolder}`, `--cpu-prof-name=${name}.cpuprofile`];
  const nodeFlags = ['--max-old-space-size=6144', '--expose-gc', ...(profile ? profiler : [])];
  const script = [join(benchFolder, 'fresh/suite.js'), name, output, ...(alone ? ['--alone'] : [])];
  const { status } = spawnSync(process.execPath, [...nodeFlags, ...script], { stdio: 'inherit' });
  return status === 0 ? readJson(output) : undefined;
}

function main({ names, ...options }) {
  needPeers();
  if (!options.reuse) rmSync(dataFolder, { recursive: true, force: true });
  mkdirSync(resultFolder, { recursive: true });
  console.log(`${hardware()}, Node ${process.versions.node}\n`);

  const reports = {};
  for (const name of names) {
    const start = performance.now();
    console.log(`## ${name}: ${suites[name]}\n`);
    const report = runSuite(name, options);
    console.log(
      `${report ? tablesOf(report) : 'Failed.'}\n\n(${Math.round((performance.now() - start) / 1000)} s)\n`,
    );
    if (report) reports[name] = report;
  }
  const targets = Object.values(reports).flatMap((report) => report.targets);
  if (targets.length > 0) console.log(`## Targets\n\n${markdownTable(targets)}`);

  const failed = names.filter((name) => !reports[name]);
  if (failed.length > 0) fail(`Failed: ${failed.join(' ')}`);
  if (!options.write) return;
  writePage(reports, Object.keys(suites));
  say('Wrote docs/performance.md and docs/performance.svg');
}

const options = readArguments();
if (options.help) console.log(usage);
else main(options);
