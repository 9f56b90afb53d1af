import { RatebookError, show } from '../errors.js';
import type { SnapshotSource } from '../types.js';
import { asBytes, isBlob, isPromise, isResponse, isUrl } from '../values/kinds.js';
import { chunksOfBlob } from './blob.js';
import { checkSize, chunksOf, forEachChunk, join, type ReadOptions } from './chunks.js';
import { gunzip, isGzip } from './gunzip.js';
import { notify } from './interruptions.js';
import { checkStatus, describeCause, describeLocation, fileOf } from './location.js';
import { platform } from './platform.js';

async function readChunks(chunks: AsyncIterable<Uint8Array>, size: number | undefined, options: ReadOptions) {
  if (size !== undefined) checkSize(size, options);
  // The size is not taken on trust: a pipe has none, and another origin can hide its Content-Encoding.
  const parts: Uint8Array[] = [];
  const length = await forEachChunk(chunks, options, (chunk, loaded) => {
    parts.push(chunk);
    const total = size !== undefined && loaded <= size ? size : undefined;
    notify('onProgress', options.onProgress, { loaded, total });
  });
  return join(parts, length);
}

function readWhole(bytes: Uint8Array, options: ReadOptions): Uint8Array {
  checkSize(bytes.length, options);
  notify('onProgress', options.onProgress, { loaded: bytes.length, total: bytes.length });
  return bytes;
}

async function readResponse(response: Response, options: ReadOptions): Promise<Uint8Array> {
  const { body, bodyUsed, headers } = checkStatus(response);
  if (bodyUsed) throw new Error('the body of this Response was read already');
  if (!body?.getReader) return readWhole(new Uint8Array(await response.arrayBuffer()), options);
  // The length of an encoded body is not the length of what arrives.
  const size = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return readChunks(chunksOf(body, options.signal), size > 0 ? size : undefined, options);
}

/** `fetch` refuses a signal that is not the host's own, such as jsdom's. An abort then cancels only the body. */
function forFetch(signal: AbortSignal | undefined): AbortSignal | undefined {
  try {
    return signal && new Request('data:,', { signal }) && signal;
  } catch {
    return undefined;
  }
}

/** The bytes of a URL or a path, as they are. Fails with the host's own error. */
export async function readLocation(location: string | URL, options: ReadOptions): Promise<Uint8Array> {
  const file = fileOf(location);
  if (file === undefined || !platform.streamFile) {
    return readResponse(
      await fetch(location, { signal: forFetch(options.signal), cache: options.cache }),
      options,
    );
  }
  const { stream, size } = await platform.streamFile(file);
  return readChunks(stream, size, options);
}

async function readSource(source: SnapshotSource, options: ReadOptions): Promise<Uint8Array> {
  const bytes = asBytes(source);
  if (bytes) return readWhole(bytes, options);
  if (typeof source === 'string' || isUrl(source)) return readLocation(source, options);
  if (isResponse(source)) return readResponse(source, options);
  if (isBlob(source)) return readChunks(chunksOfBlob(source, options.signal), source.size, options);
  const given = isPromise(source) ? 'a Promise; await it first' : show(source);
  throw new RatebookError(
    'LOAD_FAILED',
    `open takes bytes, a Blob, a Response, a URL or a path, not ${given}.`,
  );
}

function loadFailure(source: SnapshotSource, cause: unknown): RatebookError {
  const location = typeof source === 'string' || isUrl(source) ? source : isResponse(source) && source.url;
  const what = location ? `the snapshot ${describeLocation(location)}` : 'the snapshot';
  const message = `Could not load ${what} (${describeCause(cause)}). Check that it is there, and try again.`;
  return new RatebookError('LOAD_FAILED', message, { cause });
}

/** A snapshot's bytes, unpacked. Bytes that are not gzipped are returned as a view, not copied. */
export async function readSnapshot(source: SnapshotSource, options: ReadOptions = {}): Promise<Uint8Array> {
  try {
    const bytes = await readSource(source, options);
    return isGzip(bytes) ? await gunzip(bytes, options) : bytes;
  } catch (cause) {
    throw cause instanceof RatebookError ? cause : loadFailure(source, cause);
  }
}
