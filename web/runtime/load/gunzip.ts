import { RatebookError } from '../errors.js';
import { allocate, forEachChunk, join, type ReadOptions } from './chunks.js';
import { inflate } from './inflate.js';

export const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;

type Inflate = (gzip: Uint8Array, signal: AbortSignal | undefined) => AsyncIterable<Uint8Array>;

async function* inflateEveryMember(gzip: Uint8Array): AsyncIterable<Uint8Array> {
  // Few pages ever need it, so it is a download of its own.
  const { unpackMembers } = await import('./gzip/members.js');
  for await (const { bytes } of unpackMembers([gzip])) yield bytes;
}

async function unpack(gzip: Uint8Array, contents: Inflate, options: ReadOptions): Promise<Uint8Array> {
  // What unpacks to far more than a snapshot usually does is first only measured, so a bomb takes no memory.
  const plausible = (32 << 20) + gzip.length * 16;
  const parts: Uint8Array[] = [];
  const size = await forEachChunk(contents(gzip, options.signal), options, (chunk, loaded) => {
    if (loaded <= plausible) parts.push(chunk);
    else parts.length = 0;
  });
  if (size <= plausible) return join(parts, size);

  const bytes = allocate(size);
  await forEachChunk(contents(gzip, options.signal), options, (chunk, loaded) => {
    bytes.set(chunk, loaded - chunk.length);
  });
  return bytes;
}

/** Unpacks a gzipped snapshot, up to the size limit. An abort rejects with its reason. */
export async function gunzip(gzip: Uint8Array, options: ReadOptions): Promise<Uint8Array> {
  let cause: unknown;
  // The host's own code is the faster, but may be missing, or refuse several members or padding.
  for (const contents of [inflate, inflateEveryMember]) {
    try {
      return await unpack(gzip, contents, options);
    } catch (error) {
      if (error instanceof RatebookError || options.signal?.aborted) throw error;
      cause = error;
    }
  }
  const message = 'The gzipped snapshot is cut short or damaged. Download or build it again.';
  throw new RatebookError('CORRUPT_SNAPSHOT', message, { cause });
}
