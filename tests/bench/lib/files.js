// What suites share through build/bench-data/, and the fresh processes that they start.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, say } from '../../../scripts/lib/run.js';
import { digest } from './checkout.js';
import { median } from './measure.js';

export const benchFolder = join(root, 'tests/bench');
export const dataFolder = join(root, 'build/bench-data');

/** Runs a script of fresh/ in a new process, and returns the JSON that it prints. */
export function inFreshProcess(script, args, nodeFlags = []) {
  const command = [...nodeFlags, join(benchFolder, 'fresh', script), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

/** The paths of the files that lie directly in a folder. */
export const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => join(folder, name))
    .sort();

const fingerprints = new Map();

/** A name for the data generators together with the code in this folder. */
function fingerprintWith(folder) {
  if (!fingerprints.has(folder)) {
    const code = [join(benchFolder, 'data'), folder].flatMap(filesIn).map((path) => readFileSync(path));
    fingerprints.set(folder, digest(Buffer.concat(code)).slice(0, 12));
  }
  return fingerprints.get(folder);
}

/**
 * The path of a data file or folder, which is kept for as long as the generators and the code in the folder `maker`
 * stay the same. `write(path)` makes it if it is not there; an interrupted one is never used.
 */
export function dataFile(maker, name, write) {
  const path = join(dataFolder, fingerprintWith(maker), name);
  if (existsSync(path)) return path;
  say(`  making ${name}`);
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  write(draft);
  renameSync(draft, path);
  return path;
}

/** A workload's `snapshot` or `shelf`, made in another process so that its garbage stays out of the timings. */
const builtBy = (checkout, kind, name) =>
  dataFile(join(checkout, 'dist/node'), `${name}.${kind}`, (path) =>
    inFreshProcess('build.js', [checkout, kind, name, path], ['--max-old-space-size=4096']),
  );

export const snapshotPath = (name, checkout = root) => builtBy(checkout, 'snapshot', name);

export const shelfPath = (name) => builtBy(root, 'shelf', name);

export const snapshotBytes = (name) => readFileSync(snapshotPath(name));

/** What fresh/first-call.js measures: `{ opening, call }`. */
export const firstCallOf = (checkout, name, job, seed) =>
  inFreshProcess('first-call.js', [checkout, name, snapshotPath(name, checkout), job, String(seed)]);

/** The median time of a job's first call after `open`, each time in a new process. */
export const firstCall = (name, job) =>
  median([1, 2, 3, 4, 5].map((seed) => firstCallOf(root, name, job, seed).call.elapsedMs));
