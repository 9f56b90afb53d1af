// A gzip file (RFC 1952) is a series of members, each a header, a deflate stream and a checksum. bgzip and
// `cat a.gz b.gz` write several, and some tools pad with zeros. A host's DecompressionStream takes one member and
// cannot tell where it ended, so this folder unpacks such files itself.
import { BitInput, DamagedGzip, type Pieces } from './bit-input.js';
import { crc32 } from './crc32.js';
import { Inflater } from './inflater.js';

/** The bytes 1f 8b, then 8 for deflate. */
const signature = 0x088b1f;
const has = { checksum: 2, extra: 4, name: 8, comment: 16, unknown: 0xe0 };

async function skipHeader(input: BitInput): Promise<void> {
  await input.refill();
  const [start, flags] = [input.read(24), input.read(8)];
  if (start !== signature || flags & has.unknown) throw new DamagedGzip('a member has no header');
  // The time, the level and the system.
  input.skip(6 * 8);
  let extraBytes = flags & has.extra ? input.read(16) : 0;
  await input.skipBytesWhile(() => extraBytes-- > 0);
  for (const text of [has.name, has.comment]) {
    if (!(flags & text)) continue;
    await input.skipBytesWhile((byte) => byte !== 0);
    input.skip(8);
  }
  if (flags & has.checksum) input.skip(16);
}

const readWord = (input: BitInput) => input.read(16) | (input.read(16) << 16);

/**
 * The contents of every member, piece by piece, each with the number of packed bytes taken so far.
 * Throws DamagedGzip unless the input is whole members and zeros to its very end.
 */
export async function* unpackMembers(pieces: Pieces): AsyncGenerator<{ bytes: Uint8Array; packed: number }> {
  const input = new BitInput(pieces);
  const inflater = new Inflater(input);
  try {
    do {
      await skipHeader(input);
      let [checksum, size] = [0, 0];
      for await (const bytes of inflater.unpack()) {
        checksum = crc32(checksum, bytes);
        size = (size + bytes.length) | 0;
        yield { bytes, packed: input.taken };
      }
      if (readWord(input) !== checksum || readWord(input) !== size)
        throw new DamagedGzip('a checksum differs');
      await input.skipBytesWhile((byte) => byte === 0);
    } while (!input.isAtEnd);
  } finally {
    await input.close();
  }
}
