// Replays the committed corpus and runs a short seeded pass of each fuzzer. With --minutes, a long run.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compile } from '../../scripts/lib/cmake.js';
import { buildPackage } from '../../scripts/lib/package.js';
import { fail, root, run, say } from '../../scripts/lib/run.js';

const work = join(root, 'build/fuzz');

function native(name) {
  // At its default threshold, libFuzzer spends a third of the time on its list of rare features.
  const flags = ['-entropic_feature_frequency_threshold=16', '-print_funcs=0'];
  return [join(compile('sanitize', `${name}_fuzzer`), `${name}_fuzzer`), ...flags];
}

async function script(name) {
  await buildPackage();
  const { build } = await import('esbuild');
  const outfile = join(work, `${name}_fuzzer.mjs`);
  const entryPoints = [join(root, `tests/fuzz/${name}_fuzzer.js`)];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return [process.execPath, outfile];
}

/** `runs` is the length of the short pass. */
const targets = {
  snapshot: { command: native, maxBytes: 6000, runs: 3000 },
  request: { command: native, maxBytes: 2000, runs: 3000 },
  text: { command: native, maxBytes: 200, runs: 50_000 },
  values: { command: script, maxBytes: 800, runs: 20_000 },
  files: { command: script, maxBytes: 50_000, runs: 1500 },
};

const { values, positionals } = parseArgs({
  options: { minutes: { type: 'string' } },
  allowPositionals: true,
});
const seconds = values.minutes === undefined ? undefined : Math.ceil(values.minutes * 60);
if (!positionals.every((name) => Object.hasOwn(targets, name)) || !((seconds ?? 1) > 0)) {
  fail(`Usage: npm run fuzz -- [--minutes EACH] [${Object.keys(targets).join('] [')}]`);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(targets)) {
  const { command, maxBytes, runs } = targets[name];
  // Long runs go on from what earlier ones found; the short pass starts from the committed corpus alone.
  const found = join(work, seconds ? name : `${name}-short`);
  if (!seconds) rmSync(found, { recursive: true, force: true });
  mkdirSync(found, { recursive: true });
  const [program, ...args] = await command(name);
  const length = seconds
    ? [`-max_total_time=${seconds}`, '-print_final_stats=1']
    : ['-seed=1', `-runs=${runs}`];
  const flags = [`-max_len=${maxBytes}`, '-timeout=60', `-artifact_prefix=${work}/${name}-`, ...length];
  run(program, [...args, ...flags, found, join(root, 'tests/fuzz/corpus', name)], {
    output: seconds ? 'shown' : 'onFailure',
  });
  say(`The ${name} fuzzer found no fault in ${seconds ? `${values.minutes} minutes` : `${runs} runs`}.`);
}
