// Compares this checkout with another, such as the last release. The two take turns at the same requests, so
// whatever else the machine does slows both alike, and a job's ratio is the median over those pairs of turns.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { fail, root } from '../../scripts/lib/run.js';
import { entryOf } from './lib/checkout.js';
import { expectSame, median } from './lib/measure.js';
import { trials } from './lib/paired-trials.js';
import { units } from './report/format.js';

const usage = `Usage: node tests/bench/paired.js OTHER_CHECKOUT [FILTER…]
Both checkouts must be built, and each opens snapshots of its own making, kept in this one's build/bench-data/.
With filters, only the jobs whose names contain one of them run.`;

// Warm jobs measure optimised code from the start. First calls run in new processes, without these flags.
setFlagsFromString('--no-liftoff');
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

// Where a book happens to lie in memory changes its speed a little, so quick jobs get more than one.
const booksAJob = 2;
// The warm-up is long enough for a book to build the indexes that it builds on demand.
const warmUp = { least: 2, most: 40, ms: 400 };
const measurement = { least: 12, most: 100, ms: 400 };

/** For each feature that a trial `needs`, a small book that a checkout without it refuses to build. */
const samples = {
  totals: { prices: { source: [{ amount: 1 }], per: 'line' } },
  prefixes: { prices: { source: [{ code: '44', amount: 1 }], conditions: [{ name: 'code', prefix: true }] } },
};

/** Plays `least` rounds, and up to `most` within `ms` of timed work. Returns their figures, ours first. */
async function play(trial, sides, { least, most = least, ms }, firstSeed = 0) {
  const pairs = [];
  for (let round = 0, spent = 0; round < least || (round < most && spent < ms); round++) {
    const oursFirst = round % 2 === 0;
    const results = [];
    for (const side of oursFirst ? [0, 1] : [1, 0]) {
      // Otherwise one side may keep paying for the other's garbage.
      collectGarbage({ type: 'minor' });
      results[side] = await sides[side].round(firstSeed + round);
    }
    expectSame(`the two checkouts on ${trial.name}`, results[0].answer, results[1].answer);
    const [ours, theirs] = results.map(({ figure }) => figure);
    pairs.push({ ours, theirs, oursFirst });
    spent += (ours + theirs) * (trial.batch ?? 1);
  }
  return pairs;
}

async function pairsOf(trial, checkouts) {
  const pairs = [];
  for (let book = 0; book < (trial.rounds ? 1 : booksAJob); book++) {
    const sides = [];
    for (const side of book % 2 === 0 ? [0, 1] : [1, 0]) sides[side] = await trial.start(checkouts[side]);
    if (!trial.rounds) await play(trial, sides, warmUp, -warmUp.most);
    pairs.push(...(await play(trial, sides, trial.rounds ? { least: trial.rounds } : measurement)));
    for (const side of sides) side.stop?.();
  }
  return pairs;
}

const geometricMean = (ratios) => ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);

/** The second turn finds warmer caches, so each order has its own median. */
function ratioOf(pairs) {
  const medianWhen = (order) =>
    median(pairs.filter(({ oursFirst }) => oursFirst === order).map(({ ours, theirs }) => ours / theirs));
  return geometricMean([true, false].map(medianWhen));
}

const [other, ...filters] = process.argv.slice(2);
if (!other) fail(usage);
const checkouts = [root, resolve(other)];
for (const checkout of checkouts) {
  if (!existsSync(join(checkout, 'dist/node/index.js'))) fail(`${checkout} is not built.\n${usage}`);
}
const chosen = trials.filter(
  ({ name }) => filters.length === 0 || filters.some((part) => name.includes(part)),
);
if (chosen.length === 0) fail(`No job matches. The jobs are:\n${trials.map(({ name }) => name).join('\n')}`);

const width = Math.max(...chosen.map(({ name }) => name.length));
const print = (name, ...cells) => console.log(name.padEnd(width), ...cells.map((cell) => cell.padStart(12)));
print('job', 'this', 'other', 'this ÷ other');
const ratios = [];
const { build } = await entryOf(checkouts[1], 'build');
for (const trial of chosen) {
  if (trial.needs && !(await build(samples[trial.needs]).catch(() => false))) {
    print(trial.name, '', `has no ${trial.needs}`);
    continue;
  }
  const pairs = await pairsOf(trial, checkouts);
  const shown = (side) => units[trial.unit ?? 'ms'](median(pairs.map((pair) => pair[side])));
  ratios.push(ratioOf(pairs));
  print(trial.name, shown('ours'), shown('theirs'), ratios.at(-1).toFixed(2));
}
if (ratios.length > 0) print('geometric mean', '', '', geometricMean(ratios).toFixed(2));
