import { brotliDecompressSync } from 'node:zlib';

/** Node's own decoder stops at the size that the page states. */
export function decompressBrotli(packed: Uint8Array, size: number): Uint8Array {
  return new Uint8Array(brotliDecompressSync(packed, { maxOutputLength: size }));
}
