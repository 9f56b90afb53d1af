import { chunksOf } from './chunks.js';

/** Fed in small pieces, because a browser unpacks all of a piece before anyone can count the bytes. */
const pieceBytes = 1 << 16;

/** The unpacked contents of gzip, piece by piece. */
export async function* inflate(gzip: Uint8Array, signal: AbortSignal | undefined): AsyncIterable<Uint8Array> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= gzip.length) return controller.close();
      controller.enqueue(gzip.slice(offset, offset + pieceBytes));
      offset += pieceBytes;
    },
  });
  let size = 0;
  for await (const chunk of chunksOf(pieces.pipeThrough(new DecompressionStream('gzip')), signal)) {
    size += chunk.length;
    yield chunk;
  }
  // Gzip ends with the size of its last member. Not every host complains when it stops after the first.
  const lastSize = new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 4, true);
  if (size !== lastSize) throw new Error('the host left some bytes unread');
}
