// Writes a run's figures into docs/performance.md, between its marker comments, and the chart beside it.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { findProgram, root } from '../../../scripts/lib/run.js';
import { findChromium } from '../../../scripts/lib/system.js';
import { benchFolder } from '../lib/files.js';
import { mapValues } from '../lib/measure.js';
import { chartOf, panelsIn } from './chart.js';
import { markdownRows, markdownTable } from './format.js';
import { lossesOf, tablesOf } from './report.js';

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

/** The page's text before a block, in it and after it. */
function around(page, name) {
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(opening) + opening.length, page.indexOf(closing)];
  if (start < opening.length || end < start)
    throw new Error(`docs/performance.md needs ${opening} and then ${closing}.`);
  return { before: page.slice(0, start), block: page.slice(start, end), after: page.slice(end) };
}

const panelsOf = ({ comparisons }) =>
  comparisons.filter(({ chart }) => chart).map(({ chart, figures, unit }) => ({ chart, figures, unit }));

/** `reports` maps the names of the suites that ran to their reports. The other `suites` keep their figures. */
export function writePage(reports, suites) {
  const updated = (written, itemsOf) =>
    suites.flatMap((suite) =>
      reports[suite]
        ? itemsOf(reports[suite]).map((item) => ({ suite, ...item }))
        : written.filter((item) => item.suite === suite),
    );
  const [pagePath, chartPath] = ['md', 'svg'].map((ending) => join(root, `docs/performance.${ending}`));
  let page = readFileSync(pagePath, 'utf8');
  const rowsIn = (name) => markdownRows(around(page, name).block);
  const losses = updated(rowsIn('losses'), lossesOf);
  const blocks = {
    machine: machine(),
    targets: markdownTable(updated(rowsIn('targets'), ({ targets }) => targets)),
    losses: losses.length > 0 ? markdownTable(losses) : 'No peer won a comparison.',
    ...mapValues(reports, tablesOf),
  };
  for (const [name, block] of Object.entries(blocks)) {
    const { before, after } = around(page, name);
    page = `${before}\n\n${block}\n\n${after}`;
  }
  const chart = chartOf(updated(panelsIn(readFileSync(chartPath, 'utf8')), panelsOf));
  writeFileSync(pagePath, page);
  writeFileSync(chartPath, chart);
}
