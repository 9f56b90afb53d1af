import { chunksOf } from './chunks.js';

function readWithFileReader(blob: Blob): Promise<ArrayBuffer> {
  if (typeof FileReader !== 'function')
    throw new Error('this Blob has no stream() or arrayBuffer(), and the host no FileReader; pass its bytes');
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

/** A Blob's bytes, by the best means that it has. jsdom's has no `stream`, and may have no `arrayBuffer`. */
export async function* chunksOfBlob(blob: Blob, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  const stream = blob.stream?.();
  if (typeof stream?.getReader === 'function') yield* chunksOf(stream, signal);
  else yield new Uint8Array(await (blob.arrayBuffer?.() ?? readWithFileReader(blob)));
}
