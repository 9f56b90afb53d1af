// What suites share through build/bench-data/, and the fresh processes that they start.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, say } from '../../../scripts/lib/run.js';
import { median } from './measure.js';

export const benchFolder = join(root, 'tests/bench');
export const dataFolder = join(root, 'build/bench-data');

/** Runs a script of fresh/ in a new process, and returns the JSON that it prints. */
export function inFreshProcess(script, args, nodeFlags = []) {
  const command = [...nodeFlags, join(benchFolder, 'fresh', script), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

/** The path of a data file. `write(path)` makes it if it is not there; an interrupted one is never used. */
export function dataFile(name, write) {
  const path = join(dataFolder, name);
  if (existsSync(path)) return path;
  say(`  making ${name}`);
  mkdirSync(dataFolder, { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  write(draft);
  renameSync(draft, path);
  return path;
}

export const dataFileOf = (name, contents) => dataFile(name, (path) => writeFileSync(path, contents()));

/** A workload's snapshot, built in another process so that its garbage stays out of the timings. */
export const snapshotPath = (name) =>
  dataFile(`${name}.ratebook`, (path) =>
    inFreshProcess('build.js', [name, path], ['--max-old-space-size=4096']),
  );

export const snapshotBytes = (name) => readFileSync(snapshotPath(name));

/** What fresh/first-call.js measures: `{ opening, call }`. */
export const firstCallOf = (checkout, name, job, seed) =>
  inFreshProcess('first-call.js', [checkout, name, snapshotPath(name), job, String(seed)]);

/** The median time of a job's first call after `open`, each time in a new process. */
export const firstCall = (name, job) =>
  median([1, 2, 3, 4, 5].map((seed) => firstCallOf(root, name, job, seed).call.elapsedMs));
