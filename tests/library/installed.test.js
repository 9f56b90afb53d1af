// The C++ library as its users get it: installed, found by CMake, and with nothing of this checkout in sight.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { compile } from '../../scripts/lib/cmake.js';
import { listFiles, root } from '../../scripts/lib/run.js';

const folder = mkdtempSync(join(tmpdir(), 'ratebook-library-'));
after(() => rmSync(folder, { recursive: true }));
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' });

run('cmake', '--install', compile('native', 'ratebook_core'), '--prefix', 'staged');
// An installed tree may be moved, as a package manager does.
renameSync(join(folder, 'staged'), join(folder, 'installed'));

test('the example builds against the installed library, and reads a snapshot of the command', () => {
  cpSync(join(root, 'examples/cpp'), folder, { recursive: true });
  run(
    process.execPath,
    join(root, 'dist/node/cli.js'),
    'build',
    '--config',
    'ratebook.config.json',
    '-o',
    'rooms.ratebook',
  );
  run('cmake', '-G', 'Ninja', '-S', '.', '-B', 'build', `-DCMAKE_PREFIX_PATH=${join(folder, 'installed')}`);
  run('cmake', '--build', 'build');
  const printed = run('./build/guest_house', 'rooms.ratebook');
  assert.equal(
    printed,
    'One night: 92.50\nThree nights: 277.50\nA second guest: UNAVAILABLE\nStill free: attic\n',
  );
  assert.ok(
    readFileSync(join(root, 'docs/cpp.md'), 'utf8').includes(printed),
    'the manual shows that output',
  );
});

test('each installed header compiles alone, with no warning', () => {
  const headers = readdirSync(join(folder, 'installed/include/ratebook'));
  assert.ok(headers.includes('book.h'));
  const flags = [
    '-std=c++20',
    '-fsyntax-only',
    '-Wall',
    '-Wextra',
    '-Wpedantic',
    '-Werror',
    '-Iinstalled/include',
  ];
  for (const header of headers) run('c++', ...flags, '-include', `ratebook/${header}`, '-xc++', '/dev/null');
});

test('each folder of src includes only the folders below it', () => {
  const layers = ['ratebook', 'base', 'table', 'query', 'price', 'calendar', 'book', 'library'];
  const allowedIn = (name) =>
    name === 'wire' ? ['ratebook', 'base', 'wire'] : layers.slice(0, Math.max(layers.indexOf(name), 0) + 1);
  const strays = listFiles('src', /\.(h|cpp)$/).flatMap((path) =>
    [...readFileSync(join(root, path), 'utf8').matchAll(/#include "(\w+)\//g)]
      .filter(([, included]) => !allowedIn(path.split('/')[1]).includes(included))
      .map(([, included]) => `${path} includes ${included}`),
  );
  assert.deepEqual(strays, []);
});
