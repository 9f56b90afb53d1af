import { chunksOf } from './chunks.js';

/** Fed in small pieces, because a browser unpacks all of a piece before anyone can count the bytes. */
const pieceBytes = 1 << 16;

/** The unpacked contents of gzip, piece by piece. */
export function inflate(gzip: Uint8Array, signal: AbortSignal | undefined): AsyncIterable<Uint8Array> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= gzip.length) return controller.close();
      controller.enqueue(gzip.slice(offset, offset + pieceBytes));
      offset += pieceBytes;
    },
  });
  return chunksOf(pieces.pipeThrough(new DecompressionStream('gzip')), signal);
}
