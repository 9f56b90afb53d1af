import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from './cmake.js';
import { needPackages } from './npm.js';
import { root } from './run.js';

/** Builds dist/, installing what that needs. `webOnly` leaves the C++ as it was last compiled. */
export async function buildPackage({ webOnly = false } = {}) {
  needPackages();
  if (!webOnly || !existsSync(join(root, 'build/wasm/ratebook.wasm'))) compile('wasm');
  // Imported late, because it imports packages that may only just have been installed.
  const { buildWeb } = await import('./web.js');
  await buildWeb();
}
