import type { CompressionCodec } from 'hyparquet';
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { unpackMembers } from '../../../runtime/load/gzip/members.js';

/** Unpacks a page to the size that it states, into a buffer that ends where the page does. */
export type Unpack = (packed: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

function unsnap(packed: Uint8Array, size: number): Uint8Array {
  const page = new Uint8Array(size);
  snappyUncompress(packed, page);
  return page;
}

async function gunzip(packed: Uint8Array, size: number): Promise<Uint8Array> {
  const page = new Uint8Array(size);
  let filled = 0;
  for await (const { bytes } of unpackMembers([packed])) {
    page.set(bytes, filled);
    filled += bytes.length;
  }
  return page.subarray(0, filled);
}

/** The library reads past the end of a page as long as its buffer goes on. */
export const copied: Unpack = (packed) => packed.slice();

/** Loads a codec when a file first needs it; undefined for one that is not read. */
export async function loadCodec(codec: CompressionCodec): Promise<Unpack | undefined> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return copied;
    case 'SNAPPY':
      return unsnap;
    case 'GZIP':
      return gunzip;
    case 'ZSTD': {
      const { decompress } = await import('fzstd');
      return (packed, size) => decompress(packed, new Uint8Array(size));
    }
    case 'BROTLI':
      return (await import('./brotli.js')).decompressBrotli;
    case 'LZ4':
      return (await import('hyparquet-compressors/src/lz4.js')).decompressLz4;
    case 'LZ4_RAW':
      return (await import('hyparquet-compressors/src/lz4.js')).decompressLz4Raw;
    default:
      return undefined;
  }
}
