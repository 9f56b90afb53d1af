import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { serve } from '../../../support/server.js';

const rows = Array.from({ length: 500 }, (_, term) => ({ term, amount: `${term}.50` }));
const snapshot = await build({ prices: { source: rows } });
const gzipped = gzipSync(snapshot);

const folder = mkdtempSync(join(tmpdir(), 'ratebook-loading-'));
const startOnly = (then) => (_, response) => {
  response.writeHead(200, { 'content-length': snapshot.length });
  response.write(snapshot.subarray(0, 100), () => then(response));
};
const server = await serve({
  routes: {
    '/plain': snapshot,
    '/gzipped': gzipped,
    '/encoded': (_, response) => response.setHeader('content-encoding', 'gzip').end(gzipped),
    '/broken': startOnly((response) => response.destroy()),
    '/stalled': startOnly(() => {}),
    '/huge': (_, response) => response.writeHead(200, { 'content-length': 2 ** 31 }).write('x'),
    '/error': (_, response) => response.writeHead(503).end(snapshot),
    '/page': '<!DOCTYPE html><html><body>Please sign in</body></html>',
  },
});
after(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

async function assertOpens(source, options) {
  const book = await open(source, options);
  assert.equal(book.prices.find({ term: 24 }).price.amount, '24.50');
  book.dispose();
}

const assertFails = (source, options, code, message = /./) =>
  assert.rejects(open(source, options), { name: 'RatebookError', code, message });

for (const [name, bytes] of Object.entries({ plain: snapshot, gzipped })) {
  const path = join(folder, `${name} #1.ratebook`);
  writeFileSync(path, bytes);
  const padded = Uint8Array.from([1, 2, 3, ...bytes, 4]);
  const sources = {
    'a Buffer': () => Buffer.from(bytes),
    'an ArrayBuffer': () => Uint8Array.from(bytes).buffer,
    'a view into a larger buffer': () => new DataView(padded.buffer, 3, bytes.length),
    "another realm's buffer": () => runInNewContext('Uint8Array.from(bytes).buffer', { bytes }),
    'a Blob': () => new Blob([bytes]),
    'a Response': () => new Response(bytes),
    'a path': () => path,
    'a relative path': () => relative('.', path),
    'a file URL': () => pathToFileURL(path),
    'a file URL as text': () => pathToFileURL(path).href,
    'a URL': () => new URL(`${server.url}/${name}`),
    'a URL as text': () => `${server.url}/${name}`,
    'a data URL': () => `data:;base64,${Buffer.from(bytes).toString('base64')}`,
  };
  for (const [kind, source] of Object.entries(sources)) {
    test(`opens ${name} from ${kind}, with progress`, async () => {
      const reports = [];
      await assertOpens(source(), { onProgress: (report) => reports.push(report) });
      assert.equal(reports.at(-1).loaded, bytes.length);
      assert.ok(reports.every(({ total }) => total === undefined || total === bytes.length));
    });
  }
}

test('a total is reported only when it counts the bytes that arrive', async () => {
  for (const [path, expected] of Object.entries({ '/plain': snapshot.length, '/encoded': undefined })) {
    const totals = new Set();
    await assertOpens(server.url + path, { onProgress: ({ total }) => totals.add(total) });
    assert.deepEqual([...totals], [expected]);
  }
});

test('a failed download or read is LOAD_FAILED with its cause, and a later open works', async () => {
  await assertFails(`${server.url}/missing`, {}, 'LOAD_FAILED', /missing.*404/);
  await assertFails(`${server.url}/error`, {}, 'LOAD_FAILED', /503/);
  await assertFails(await fetch(`${server.url}/error`), {}, 'LOAD_FAILED', /503/);
  await assertFails(`${server.url}/broken`, {}, 'LOAD_FAILED');
  await assertFails(folder, {}, 'LOAD_FAILED', /EISDIR/);
  const error = await open(join(folder, 'absent.ratebook')).catch((thrown) => thrown);
  assert.deepEqual([error.code, error.cause.code], ['LOAD_FAILED', 'ENOENT']);
  assert.match(error.message, /absent\.ratebook/);
  await assertOpens(`${server.url}/plain`);
});

test("a message leaves out a URL's query, which may be a secret", async () => {
  const error = await open(`${server.url}/missing?token=hush`).catch((thrown) => thrown);
  assert.equal(error.code, 'LOAD_FAILED');
  assert.doesNotMatch(error.message, /hush/);
});

test('what is not a source is refused by name', async () => {
  const used = new Response(snapshot);
  await used.arrayBuffer();
  await assertFails(used, {}, 'LOAD_FAILED', /read already/);
  await assertFails(Promise.resolve(snapshot), {}, 'LOAD_FAILED', /await/);
  for (const source of [undefined, null, 7, {}, []])
    await assertFails(source, {}, 'LOAD_FAILED', /takes bytes/);
});

test('an abort ends the load, before it starts or while it stalls', async () => {
  await assertFails(snapshot, { signal: AbortSignal.abort() }, 'LOAD_FAILED', /aborted/);
  for (const source of [`${server.url}/stalled`, await fetch(`${server.url}/stalled`)]) {
    const controller = new AbortController();
    const onProgress = () => setImmediate(() => controller.abort('enough'));
    await assert.rejects(open(source, { signal: controller.signal, onProgress }), {
      code: 'LOAD_FAILED',
      cause: 'enough',
    });
  }
});

test('a wrong body is CORRUPT_SNAPSHOT', async () => {
  await assertFails(`${server.url}/page`, {}, 'CORRUPT_SNAPSHOT', /HTML/);
  await assertFails(new Response(null), {}, 'CORRUPT_SNAPSHOT');
  for (const length of [2, 10, gzipped.length >> 1, gzipped.length - 1]) {
    await assertFails(gzipped.subarray(0, length), {}, 'CORRUPT_SNAPSHOT', /gzip/);
  }
  const damaged = Uint8Array.from(gzipped, (byte, index) => (index === gzipped.length >> 1 ? ~byte : byte));
  await assertFails(damaged, {}, 'CORRUPT_SNAPSHOT', /gzip/);
});

test('a size past the limit is refused before it is held', async () => {
  await assertFails(`${server.url}/huge`, {}, 'LIMIT_EXCEEDED');
  const bomb = Buffer.concat(Array(64).fill(gzipSync(Buffer.alloc(1 << 20))));
  await assertFails(bomb, { memoryLimit: 16 << 20 }, 'LIMIT_EXCEEDED');
});

test('a snapshot that packs unusually well still opens', async () => {
  const padded = rows
    .concat(rows, rows)
    .map((row, term) => ({ ...row, term, note: `${term}`.padEnd(30_000, '.') }));
  const large = await build({ prices: { source: padded, conditions: ['term'] } });
  const packed = gzipSync(large, { level: 1 });
  assert.ok(large.length > 40 << 20 && packed.length < 1 << 19);
  await assertOpens(packed);
});

test('a book does not depend on the bytes that it was opened from', async () => {
  const bytes = Uint8Array.from(snapshot);
  const book = await open(bytes);
  bytes.fill(0);
  assert.equal(book.prices.count(), 500);
});

test('the wasm option takes a path, a URL, bytes or a module', async () => {
  const url = new URL(import.meta.resolve('ratebook/ratebook.wasm'));
  const bytes = readFileSync(url);
  const path = join(folder, 'engine.wasm');
  await assertFails(snapshot, { wasm: path }, 'LOAD_FAILED', /engine\.wasm/);
  writeFileSync(path, bytes);
  for (const wasm of [path, url, `${server.url}/dist/ratebook.wasm`, bytes, new WebAssembly.Module(bytes)]) {
    await assertOpens(snapshot, { wasm });
  }
});

test('a wasm option that is not the engine is refused', async () => {
  const emptyModule = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  for (const wasm of [snapshot, emptyModule, `${server.url}/page`]) {
    await assertFails(snapshot, { wasm }, 'LOAD_FAILED', /wasm option/);
  }
  await assertFails(snapshot, { wasm: 7 }, 'INVALID_QUERY', /wasm must be/);
});

test('memoryLimit is checked', async () => {
  await assertOpens(snapshot, { memoryLimit: 4 << 20 });
  await assertOpens(snapshot, { memoryLimit: Number.POSITIVE_INFINITY });
  await assertFails(snapshot, { memoryLimit: 1000 }, 'LIMIT_EXCEEDED', /memoryLimit/);
  for (const memoryLimit of [Number.NaN, -1, '64MB']) {
    await assertFails(snapshot, { memoryLimit }, 'INVALID_QUERY', /memoryLimit/);
  }
});
