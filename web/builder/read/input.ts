import { RatebookError, show } from '../../runtime/errors.js';
import { chunksOfBlob } from '../../runtime/load/blob.js';
import { chunksOf } from '../../runtime/load/chunks.js';
import { describeCause } from '../../runtime/load/location.js';
import { platform } from '../../runtime/load/platform.js';
import { asBytes, isBlob, isPromise, isResponse, isUrl } from '../../runtime/values/kinds.js';
import type { Report } from './faults.js';

/** A file to read: a path or `file:` URL (Node only), its bytes, or a stream of them. */
export type FileInput =
  | string
  | URL
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | Response
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array | string>;

/** What a caller may want while a file is read. */
export interface Watch {
  signal?: AbortSignal | undefined;
  onProgress?: ((loaded: number, total: number | undefined) => void) | undefined;
}

interface Opened {
  pieces: AsyncIterable<unknown> | Iterable<unknown>;
  size?: number;
}

const usedStreams = new WeakSet<object>();
const has = (value: unknown, key: PropertyKey) => typeof value === 'object' && value !== null && key in value;

/** Throws unless `input` is something that can be read as a file. */
export function checkInput(input: unknown): asserts input is FileInput {
  if (typeof input === 'string') {
    if (input !== '' && !/[\r\n\0]/.test(input)) return;
    const fix = 'To read text that you hold, pass new TextEncoder().encode(text).';
    throw new RatebookError('INVALID_INPUT', `${show(input)} is not a path. ${fix}`);
  }
  if (isUrl(input) || asBytes(input) || isBlob(input) || isResponse(input)) return;
  if (has(input, 'getReader') || has(input, Symbol.asyncIterator)) return;
  const found = isPromise(input) ? 'a promise; await it first' : show(input);
  throw new RatebookError(
    'INVALID_INPUT',
    `Expected a path, bytes, a Blob, a Response or a stream, not ${found}.`,
  );
}

/** What messages call an input, when it has a name. */
export function nameOf(input: FileInput): string | undefined {
  if (typeof input === 'string' && !/^https?:/i.test(input)) return input;
  // A feed's query string often holds its secret token.
  if (typeof input === 'string' || isUrl(input) || isResponse(input)) {
    return (
      (isResponse(input) ? input.url : String(input))?.replace(/[?#].*|(?<=\/\/)[^/]*@/g, '') || undefined
    );
  }
  const { name, path } = input as { name?: unknown; path?: unknown };
  return [name, path].find((text): text is string => typeof text === 'string' && text !== '');
}

async function openPath(path: string | URL, report: Report): Promise<Opened> {
  if (/^https?:/i.test(String(path)))
    throw report.invalid('a web address is not a path; download the file, or in code pass await fetch(url)');
  if (!platform.streamFile) throw report.invalid('paths work only in Node; pass a File, a Response or bytes');
  const { stream, size } = await platform.streamFile(/^file:/.test(String(path)) ? new URL(path) : path);
  return { pieces: stream, size };
}

async function open(input: FileInput, report: Report, { signal }: Watch): Promise<Opened> {
  if (typeof input === 'string' || isUrl(input)) return openPath(input, report);
  const bytes = asBytes(input);
  if (bytes) return { pieces: [bytes], size: bytes.length };
  if (isBlob(input)) return { pieces: chunksOfBlob(input, signal), size: input.size };
  if (usedStreams.has(input)) {
    throw report.invalid('this stream has been read already; to read twice, pass a path, bytes or a Blob');
  }
  usedStreams.add(input);
  if (isResponse(input) && !input.ok) throw report.unreadable(`the server answered ${input.status}`);
  // A polyfill's Response may have no stream.
  if (isResponse(input) && input.body === undefined) return { pieces: [await input.arrayBuffer()] };
  const stream = isResponse(input) ? input.body : (input as ReadableStream | AsyncIterable<unknown>);
  if (stream === null) return { pieces: [] };
  return { pieces: 'getReader' in stream ? chunksOf(stream, signal) : stream };
}

function bytesOf(piece: unknown, report: Report): Uint8Array {
  const bytes = typeof piece === 'string' ? new TextEncoder().encode(piece) : asBytes(piece);
  if (bytes) return bytes;
  throw report.invalid(`the stream gave ${show(piece)}, not bytes; pass rows to build as they are`);
}

const hostReasons = new Map([
  ['ENOENT', 'there is no such file; check the path'],
  ['EISDIR', 'this is a folder; name a file in it'],
  ['EACCES', 'there is no permission to read this file'],
]);

const pieceBytes = 65_536;

/** The input's bytes as they are stored. A failure of the disk or network is `LOAD_FAILED`. */
export async function* readBytes(input: FileInput, report: Report, watch: Watch): AsyncGenerator<Uint8Array> {
  try {
    watch.signal?.throwIfAborted();
    const { pieces, size } = await open(input, report, watch);
    let loaded = 0;
    for await (const piece of pieces) {
      const bytes = bytesOf(piece, report);
      for (let at = 0; at < bytes.length; at += pieceBytes) {
        watch.signal?.throwIfAborted();
        const part = bytes.subarray(at, at + pieceBytes);
        loaded += part.length;
        watch.onProgress?.(loaded, size);
        yield part;
      }
    }
    // An abort cancels the stream, which then seems to end.
    watch.signal?.throwIfAborted();
  } catch (error) {
    if (error instanceof RatebookError || watch.signal?.aborted) throw error;
    const reason = hostReasons.get(Object(error).code);
    throw reason
      ? report.invalid(reason)
      : report.unreadable(`reading broke off (${describeCause(error)})`, error);
  }
}
