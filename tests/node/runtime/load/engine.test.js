import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';

const prices = { source: [{ plan: 'pro', amount: '49.90' }] };
const snapshot = await build({ prices });
const engine = readFileSync(new URL(import.meta.resolve('ratebook/ratebook.wasm')));
const { version } = JSON.parse(readFileSync(new URL(import.meta.resolve('ratebook/package.json'))));
const stamp = String(
  Buffer.from(WebAssembly.Module.customSections(new WebAssembly.Module(engine), 'ratebook')[0]),
);

test('an engine of another version is refused, and both versions are named', async () => {
  assert.ok(stamp.startsWith(`${version}+`));
  const other = stamp.replace(/^\d/, '9');
  const bytes = Buffer.concat([engine.subarray(0, -stamp.length), Buffer.from(other)]);
  const names = ({ code, message }) =>
    code === 'LOAD_FAILED' && message.includes(`Ratebook "${other}", and this package needs "${stamp}"`);
  for (const wasm of [bytes, new WebAssembly.Module(bytes)]) {
    await assert.rejects(open(snapshot, { wasm }), names);
    await assert.rejects(build({ prices, wasm }), names);
  }
});

test('an engine with no version, as that of the first release, is refused', async () => {
  const wasm = engine.subarray(0, engine.lastIndexOf('\x08ratebook') - 2);
  assert.ok(WebAssembly.validate(wasm));
  await assert.rejects(open(snapshot, { wasm }), {
    code: 'LOAD_FAILED',
    message: /engine of Ratebook 0\.1\.0/,
  });
});

test('a trap closes that book alone, and is not blamed on memory', async (context) => {
  const other = await open(snapshot);
  const created = context.mock.method(WebAssembly, 'Memory');
  const book = await open(snapshot);
  // Every pointer in the engine then points past the end of its memory.
  new Uint8Array(created.mock.calls[0].result.buffer).fill(0x7f);
  assert.throws(
    () => book.prices.count(),
    ({ code, message, cause }) =>
      code === 'ENGINE_FAILED' &&
      !/ran out|memoryLimit/.test(message) &&
      cause instanceof WebAssembly.RuntimeError,
  );
  assert.throws(() => book.prices.count(), { code: 'DISPOSED', message: /engine stopped/ });
  assert.equal(other.prices.count(), 1);
});
