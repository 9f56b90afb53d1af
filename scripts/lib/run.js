import { spawnSync } from 'node:child_process';
import { accessSync, constants, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The checkout. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Scripts talk on standard error, because `npm pack --json` shares standard output with them. */
export function say(message) {
  process.stderr.write(`${message}\n`);
}

export function fail(message) {
  say(message);
  process.exit(1);
}

/**
 * Runs a command in the checkout, and ends the script if it fails.
 * `output`: 'shown' as it is, 'stderr' for progress, or 'onFailure'.
 */
export function run(command, args, { output = 'shown', env, cwd = root } = {}) {
  const stdio = { shown: 'inherit', stderr: ['inherit', 2, 2], onFailure: 'pipe' }[output];
  const result = spawnSync(command, args, {
    cwd,
    stdio,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  if (result.status === 0) return;
  if (output === 'onFailure' && !result.error) say(`${result.stdout}${result.stderr}`);
  fail(`Failed: ${[command, ...args].join(' ')}${result.error ? ` (${result.error.message})` : ''}`);
}

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The files under a folder of the checkout whose names match, sorted, leaving out installed packages. */
export function listFiles(folder, pattern) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : listFiles(path, pattern);
      return pattern.test(entry.name) ? [path] : [];
    })
    .sort();
}
