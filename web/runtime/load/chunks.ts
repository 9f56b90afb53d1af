import { RatebookError } from '../errors.js';
import { limits } from '../limits.js';
import type { OpenOptions } from '../types.js';

/** The options of `open` that bear on reading a snapshot, and how a download treats the HTTP cache. */
export type ReadOptions = Pick<OpenOptions, 'onProgress' | 'signal' | 'memoryLimit'> &
  Pick<RequestInit, 'cache'>;

/** Throws if a snapshot of this size could not be opened. */
export function checkSize(size: number, { memoryLimit }: ReadOptions): void {
  if (size > limits.snapshotBytes) {
    const message = `The snapshot is over the limit of ${limits.snapshotBytes} bytes. Split it into several books.`;
    throw new RatebookError('LIMIT_EXCEEDED', message);
  }
  // A memoryLimit that is no size at all is refused where the memory is made.
  if (typeof memoryLimit === 'number' && memoryLimit > 0 && size > memoryLimit) {
    const message = `The snapshot does not fit in ${memoryLimit} bytes of memory. Raise memoryLimit.`;
    throw new RatebookError('LIMIT_EXCEEDED', message);
  }
}

/** Reads a stream, and cancels it when the reader stops early or aborts. Safari's streams are not iterable. */
export async function* chunksOf(
  stream: ReadableStream<Uint8Array>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  const cancel = () => void reader.cancel().catch(() => {});
  signal?.addEventListener('abort', cancel);
  try {
    signal?.throwIfAborted();
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    signal?.removeEventListener('abort', cancel);
    cancel();
  }
}

/** Hands over each chunk with the number of bytes so far, until the end, an abort or the size limit. */
export async function forEachChunk(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  take: (chunk: Uint8Array, loaded: number) => void,
): Promise<number> {
  let loaded = 0;
  for await (const chunk of chunks) {
    options.signal?.throwIfAborted();
    loaded += chunk.byteLength;
    checkSize(loaded, options);
    take(chunk, loaded);
  }
  options.signal?.throwIfAborted();
  return loaded;
}

export function allocate(size: number): Uint8Array {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    const message = `The host has no memory for a snapshot of ${size} bytes. Split it into several books.`;
    throw new RatebookError('LIMIT_EXCEEDED', message, { cause });
  }
}

export function join(parts: Uint8Array[], size: number): Uint8Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const bytes = allocate(size);
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.byteLength;
  }
  return bytes;
}
