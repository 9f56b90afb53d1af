// Writes a run's figures into docs/performance.md, between its marker comments, and the chart beside it.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { findProgram, root } from '../../../scripts/lib/run.js';
import { findChromium } from '../../../scripts/lib/system.js';
import { benchFolder } from '../lib/files.js';
import { mapValues } from '../lib/measure.js';
import { chartOf } from './chart.js';
import { markdownTable } from './format.js';
import { lossesOf, tablesOf, targetsOf } from './report.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function versionOf(program) {
  if (!program) return 'not found';
  const printed = execFileSync(program, ['--version'], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return printed.match(/\d+(\.\d+)+/)[0];
}

export const hardware = () =>
  `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${arch()}`;

function machine() {
  const { packages } = readJson(join(benchFolder, 'package-lock.json'));
  const peers = Object.keys(packages[''].dependencies).map((name) => {
    return `${name} ${packages[`node_modules/${name}`].version}`;
  });
  const facts = {
    hardware: hardware(),
    hosts: `Node ${process.versions.node}, Chromium ${versionOf(findChromium())}`,
    compilers: `Emscripten ${versionOf(findProgram('emcc'))}, native c++ ${versionOf(findProgram('c++'))}`,
    peers: peers.join(', '),
    Ratebook: readJson(join(root, 'package.json')).version,
  };
  return markdownTable(Object.entries(facts).map(([part, used]) => ({ part, 'measured with': used })));
}

/** `reports` maps every suite's name to its report. */
export function writePage(reports) {
  const all = Object.values(reports);
  const blocks = {
    machine: machine(),
    targets: targetsOf(all),
    losses: lossesOf(all),
    ...mapValues(reports, tablesOf),
  };
  const path = join(root, 'docs/performance.md');
  let page = readFileSync(path, 'utf8');
  for (const [name, block] of Object.entries(blocks)) {
    const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
    const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
    if (start < 0 || end < start)
      throw new Error(`docs/performance.md needs ${opening} and then ${closing}.`);
    page = `${page.slice(0, start)}${opening}\n\n${block}\n\n${page.slice(end)}`;
  }
  writeFileSync(path, page);
  writeFileSync(join(root, 'docs/performance.svg'), chartOf(all));
}
