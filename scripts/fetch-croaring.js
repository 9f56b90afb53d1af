// Puts CRoaring 4.5.0 into build/croaring/. Its official Node port ships the source inside one C++ file,
// where `#line` markers tell CRoaring's stretches from the port's own.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from './lib/npm.js';
import { fail, root, run, say } from './lib/run.js';

const version = '2.7.0';
const sha256 = '54db25fce32c984706966169fa5ce52bc79774ea6d845b7522df177299ebf76f';
const folder = join(root, 'build/croaring');
const stamp = join(folder, sha256);

function split(amalgamation) {
  const header = ['#pragma once'];
  const source = ['#include "roaring.h"'];
  let lines = header;
  let inside = false;
  for (const line of amalgamation.split('\n')) {
    const file = /^#line \d+ "(.*)"/.exec(line)?.[1];
    if (file === 'src/cpp/croaring.cpp') lines = source;
    if (file) inside = file.startsWith('submodules/CRoaring/');
    else if (inside) lines.push(line);
  }
  return { header: `${header.join('\n')}\n`, source: `${source.join('\n')}\n` };
}

if (!existsSync(stamp)) {
  say('Fetching CRoaring');
  const scratch = mkdtempSync(join(tmpdir(), 'croaring-'));
  process.on('exit', () => rmSync(scratch, { recursive: true }));
  const options = { cwd: scratch, output: 'onFailure' };
  npm(['pack', `roaring@${version}`, '--ignore-scripts', '--pack-destination', scratch], options);

  const tarball = join(scratch, `roaring-${version}.tgz`);
  const actual = createHash('sha256').update(readFileSync(tarball)).digest('hex');
  if (actual !== sha256)
    fail(`roaring@${version} has SHA-256 ${actual}, not ${sha256}; refusing to build it.`);
  run('tar', ['-xzf', tarball], options);

  const { header, source } = split(readFileSync(join(scratch, 'package/roaring-node.cpp'), 'utf8'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'roaring.h'), header);
  writeFileSync(join(folder, 'roaring.c'), source);
  writeFileSync(join(folder, 'LICENSE'), readFileSync(join(scratch, 'package/LICENSE')));
  writeFileSync(stamp, '');
}
