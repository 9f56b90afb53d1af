import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const stackBytes = 256 * 1024;

test('the module keeps no data where its stack grows', async () => {
  const module = await WebAssembly.compile(
    readFileSync(new URL('../../../../dist/ratebook.wasm', import.meta.url)),
  );
  const memory = new WebAssembly.Memory({ initial: 32, maximum: 32 });
  const imports = {};
  for (const { module: from, name, kind } of WebAssembly.Module.imports(module)) {
    imports[from] = { ...imports[from], [name]: kind === 'memory' ? memory : () => {} };
  }
  await WebAssembly.instantiate(module, imports);
  const firstData = new Uint8Array(memory.buffer).findIndex((byte) => byte !== 0);
  assert.ok(
    firstData >= stackBytes,
    `the data starts at ${firstData}, so a stack overflow would overwrite it`,
  );
});
