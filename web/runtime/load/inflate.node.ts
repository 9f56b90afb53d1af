/** The unpacked contents of gzip, piece by piece. Node's DecompressionStream is several times slower. */
export async function* inflate(gzip: Uint8Array): AsyncIterable<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  const stream = createGunzip({ chunkSize: 1 << 20 });
  yield* stream.end(gzip);
  // At a zero after a member, zlib stops as if the file ended there.
  if (stream.bytesWritten !== gzip.length) throw new Error('zlib left some bytes unread');
}
