import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

/** Asks for tools as a user, on a PATH that has only CMake, Ninja and an apt-get that notes its arguments. */
function askFor(t, tools, uid) {
  const bin = mkdtempSync(join(tmpdir(), 'ratebook-path-'));
  t.after(() => rmSync(bin, { recursive: true }));
  const log = join(bin, 'log');
  for (const name of ['apt-get', 'cmake', 'ninja']) {
    writeFileSync(join(bin, name), `#!/bin/sh\necho "$@" >> "${log}"\n`, { mode: 0o755 });
  }
  const script = `
    process.getuid = () => ${uid};
    const { needTools } = await import(${JSON.stringify(import.meta.resolve('../../scripts/lib/system.js'))});
    needTools(...${JSON.stringify(tools)});`;
  const options = { env: { PATH: bin }, encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
  return { status, stderr, apt: existsSync(log) ? readFileSync(log, 'utf8') : '' };
}

test('root installs just what is missing, and says so', (t) => {
  const { status, stderr, apt } = askFor(t, ['cmake', 'emscripten', 'git'], 0);
  assert.equal(status, 0);
  assert.match(stderr, /root, so installing .*: emscripten git\n/);
  assert.equal(apt, 'update\ninstall --yes --no-install-recommends emscripten git\n');
});

test('anyone else is given the line to run', (t) => {
  const { status, stderr, apt } = askFor(t, ['cmake', 'emscripten', 'git'], 1000);
  assert.deepEqual([status, apt], [1, '']);
  assert.match(stderr, /sudo apt-get install emscripten git\n.*brew install emscripten git\n.*emsdk install/);
});

test('with nothing missing, nothing is said or installed', (t) => {
  assert.deepEqual(askFor(t, ['cmake'], 0), { status: 0, stderr: '', apt: '' });
});
