import assert from 'node:assert/strict';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { readTable } from 'ratebook/build';
import { collect, refused, rowsOf } from '../../support/rows.js';

const text = 'id;city\r\np1;Köln\r\n';
const rows = [{ id: 'p1', city: 'Köln' }];
const folder = mkdtempSync(join(tmpdir(), 'ratebook-'));
const path = join(folder, 'prices (1).CSV');
writeFileSync(path, text);
after(() => rmSync(folder, { recursive: true }));

/** A stream of rows without end, which tells how far it was read and whether it was closed. */
function endless() {
  const state = { pieces: 0, cancelled: false };
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(Buffer.from(state.pieces++ ? 'x,1\n'.repeat(4096) : 'a,b\n')),
    cancel() {
      state.cancelled = true;
    },
  });
  return { stream, state };
}

test('paths, bytes and Blobs can be read twice', async () => {
  const bytes = new TextEncoder().encode(text);
  for (const input of [path, pathToFileURL(path), bytes, bytes.buffer, new Blob([text])]) {
    const table = readTable(input);
    assert.deepEqual([await collect(table), await collect(table)], [rows, rows]);
  }
});

test('streams and Responses are read once, however they are cut', async () => {
  const byteByByte = (bytes) => Readable.from([...bytes].map((byte) => Uint8Array.of(byte)));
  const inputs = [
    createReadStream(path),
    createReadStream(path, 'utf8'),
    new Response(text),
    new Blob([text]).stream(),
    byteByByte(Buffer.from(text)),
    byteByByte(gzipSync(text)),
  ];
  for (const input of inputs) {
    assert.deepEqual(await rowsOf(input), rows);
    await refused(input, { message: /read already/ });
  }
});

test('a stream is read only as far as needed, and closed on leaving or abort', async () => {
  const left = endless();
  for await (const _ of readTable(left.stream)) break;
  assert.ok(left.state.cancelled && left.state.pieces < 20);

  const [aborted, controller] = [endless(), new AbortController()];
  const onProgress = (loaded) => loaded > 200_000 && controller.abort();
  const batches = readTable(aborted.stream).batches({ signal: controller.signal, onProgress });
  await assert.rejects(collect(batches), { code: 'LOAD_FAILED', message: /aborted/ });
  assert.ok(aborted.state.cancelled);
});

test('what cannot be read is named', async () => {
  const missing = join(folder, 'missing.csv');
  await assert.rejects(collect(readTable(missing)), { file: missing, message: /no such file/ });
  await assert.rejects(collect(readTable(folder)), { code: 'INVALID_INPUT', message: /folder/ });
  await refused(new Response('gone', { status: 404 }), { code: 'LOAD_FAILED', message: /404/ });
  const broken = new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) });
  await refused(broken, { code: 'LOAD_FAILED', message: /reset/ });
  await refused('', { message: /empty/ });
  await refused('<!DOCTYPE html><title>Sign in</title>', { message: /HTML/ });
  await refused(Buffer.from('d0cf11e0a1b11ae1', 'hex'), { message: /\.xls workbook/ });
  await refused(Buffer.from('89504e470d0a1a0a0000000d4948445200000001', 'hex'), {
    message: /not a text file/,
  });
  await refused(Readable.from(rows), { message: /not bytes/ });
});

test('bad arguments are refused at once', () => {
  const invalid = (message) => ({ code: 'INVALID_INPUT', message });
  assert.throws(() => readTable(text), invalid(/not a path/));
  assert.throws(() => readTable(Promise.resolve()), invalid(/await/));
  assert.throws(() => readTable(path, { delimeter: ';' }), invalid(/Did you mean "delimiter"/));
  for (const [name, value] of Object.entries({ encoding: 'klingon', headerRow: 0, columns: ['a', 'a'] })) {
    assert.throws(() => readTable(path, { [name]: value }), invalid(new RegExp(`option ${name}`)));
  }
});

test('gzip that is cut or changed is refused', async () => {
  const packed = gzipSync(text, { level: 0 });
  for (let length = 2; length < packed.length; length++) {
    await refused(packed.subarray(0, length), { message: /cut short or damaged/ });
  }
  packed[packed.indexOf('p1')] ^= 1;
  await refused(packed, { message: /cut short or damaged/ });
});

test('limits', async () => {
  const past = (message) => ({ code: 'LIMIT_EXCEEDED', message });
  await refused(gzipSync(`a,b\n${'\n'.repeat(40_000_000)}`), past(/250 times/));
  await refused(`a,b\nx,${'y'.repeat(65_537)}\n`, { ...past(/65536 characters/), line: 2 });
  await refused(`a,b\nx,"${'y\n'.repeat(2_200_000)}`, { ...past(/never closed/), line: 2 });
  await refused(`[${'['.repeat(5_000_000)}`, past(/never closed/));
  await refused(Array.from({ length: 1025 }, (_, at) => `c${at}`).join(), past(/1024 columns/));
  assert.equal((await rowsOf(gzipSync(`a,b\n${`x,${'y'.repeat(5000)}\n`.repeat(1000)}`))).length, 1000);
});
