import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, say } from './run.js';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Runs npm without the flags of an npm command that started this script, such as `npm pack --dry-run`. */
export function npm(args, options) {
  run('npm', [...args, '--dry-run=false', '--global=false', '--no-audit', '--no-fund'], options);
}

function isInstalled() {
  const { packages } = readJson(root, 'package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const manifest = join(root, 'node_modules', name, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

/** Installs what the lock file names, unless it is there already. */
export function needPackages() {
  if (isInstalled()) return;
  say('Installing npm packages');
  // No dependency needs its install script, and this package's own would start a second build.
  npm(['ci', '--ignore-scripts', '--include=dev'], { output: 'onFailure' });
}
