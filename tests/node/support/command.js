import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';

export const packageRoot = fileURLToPath(new URL('../../..', import.meta.url));
export const commandPath = join(packageRoot, 'dist/node/cli.js');

/** A temporary folder with these files, in which the command runs. */
export function workFolder(files) {
  const folder = mkdtempSync(join(tmpdir(), 'ratebook-'));
  after(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const write = (name, contents) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  /** `line` is split at spaces; `words` follow it as they are. */
  const run = (line, ...words) =>
    spawnSync(process.execPath, [commandPath, ...line.split(' ').filter(Boolean), ...words], {
      cwd: folder,
      encoding: 'utf8',
    });
  return { folder, path, write, run };
}
