/** The unpacked contents of gzip, piece by piece. Node's DecompressionStream is several times slower. */
export async function* inflate(gzip: Uint8Array): AsyncIterable<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  yield* createGunzip({ chunkSize: 1 << 20 }).end(gzip);
}
