function afterBits(remainder: number, count: number): number {
  let bits = remainder;
  for (let step = 0; step < count; step++) bits = (bits >>> 1) ^ (bits & 1 ? 0xedb88320 : 0);
  return bits;
}

/** Entry `256 * n + byte` is what that byte adds to the checksum when n bytes follow it. */
let effects: Int32Array | undefined;

/** Continues gzip's checksum over more bytes, four at a time. It starts at 0, and is signed. */
export function crc32(checksum: number, bytes: Uint8Array): number {
  effects ??= Int32Array.from({ length: 1024 }, (_, at) => afterBits(at & 255, 8 + 8 * (at >>> 8)));
  const table = effects;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = ~checksum;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    const word = sum ^ view.getInt32(at, true);
    sum =
      (table[768 + (word & 255)] as number) ^
      (table[512 + ((word >>> 8) & 255)] as number) ^
      (table[256 + ((word >>> 16) & 255)] as number) ^
      (table[word >>> 24] as number);
  }
  for (; at < bytes.length; at++) sum = (sum >>> 8) ^ (table[(sum ^ view.getUint8(at)) & 255] as number);
  return ~sum;
}
