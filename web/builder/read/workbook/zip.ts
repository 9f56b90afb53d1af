import type { Report } from '../faults.js';
import { checkUnpackedSize, gunzip } from '../unpack.js';

interface Entry {
  method: number;
  checksum: number;
  packedSize: number;
  size: number;
  offset: number;
}

const signatures = { end: 0x06054b50, end64Locator: 0x07064b50, entry: 0x02014b50 };
const [stored, deflated] = [0, 8];
const seeZip64 = 0xffffffff;
const gzipHeader = Uint8Array.of(0x1f, 0x8b, deflated, 0, 0, 0, 0, 0, 0, 0xff);

/** The entries of a zip archive's directory, by lower-case name. Throws a RangeError when it is damaged. */
function readDirectory(bytes: Uint8Array): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));
  const text = (at: number, length: number) =>
    new TextDecoder().decode(bytes.subarray(at, at + length)).replaceAll('\\', '/');
  let end = bytes.length - 22;
  while (u32(end) !== signatures.end) end--;
  const isZip64 = end >= 20 && u32(end - 20) === signatures.end64Locator;
  const entries = new Map<string, Entry>();
  let count = 0;
  for (let at = isZip64 ? u64(u64(end - 12) + 48) : u32(end + 16); u32(at) === signatures.entry; count++) {
    const extrasStart = at + 46 + u16(at + 28);
    const extrasEnd = extrasStart + u16(at + 30);
    let extra = extrasStart;
    while (extra + 4 <= extrasEnd && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let wide = 0;
    const widened = (value: number) => (value === seeZip64 ? u64(extra + 4 + 8 * wide++) : value);
    const [size, packedSize, header] = [widened(u32(at + 24)), widened(u32(at + 20)), widened(u32(at + 42))];
    const name = text(at + 46, u16(at + 28));
    // No checksum covers the directory, and a lost part could turn dates into numbers.
    if (name !== text(header + 30, u16(header + 26))) throw new RangeError('the names differ');
    const offset = header + 30 + u16(header + 26) + u16(header + 28);
    const entry = { method: u16(at + 10), checksum: u32(at + 16), packedSize, size, offset };
    entries.set(name.replace(/^\//, '').toLowerCase(), entry);
    at = extrasEnd + u16(at + 32);
  }
  if (!isZip64 && count !== u16(end + 10)) throw new RangeError('entries are missing');
  return entries;
}

/** Bytes that are not packed, as the "stored" blocks of a deflate stream. */
function* asDeflate(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += 0xffff) {
    const block = bytes.subarray(at, at + 0xffff);
    yield Uint8Array.of(0, block.length, block.length >> 8, ~block.length, ~block.length >> 8);
    yield block;
  }
  yield Uint8Array.of(1, 0, 0, 0xff, 0xff);
}

/** A zip archive in memory, whose parts are unpacked as streams. */
export class Zip {
  readonly #entries: Map<string, Entry>;
  readonly #opened = new Set<Entry>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly report: Report,
  ) {
    try {
      this.#entries = readDirectory(bytes);
    } catch {
      throw report.invalid('the workbook is cut short or damaged; download or save it again');
    }
  }

  /** The bytes of the whole archive. */
  get size(): number {
    return this.bytes.length;
  }

  /** The unpacked size of a part; undefined when there is no such part. */
  sizeOf(name: string): number | undefined {
    return this.#entries.get(name.toLowerCase())?.size;
  }

  async *read(name: string): AsyncGenerator<Uint8Array> {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry || (entry.method !== stored && entry.method !== deflated)) {
      throw this.report.invalid('a part of the workbook is missing or oddly packed; save it again');
    }
    this.#opened.add(entry);
    const total = [...this.#opened].reduce((sum, { size }) => sum + size, 0);
    checkUnpackedSize(this.bytes.length, total, this.report);
    const packed = this.bytes.subarray(entry.offset, entry.offset + entry.packedSize);
    // Framed as gzip, a part is unpacked and has its checksum checked by the host's own code.
    const trailer = new DataView(new ArrayBuffer(8));
    trailer.setUint32(0, entry.checksum, true);
    trailer.setUint32(4, entry.size, true);
    const body = entry.method === stored ? asDeflate(packed) : [packed];
    let size = 0;
    for await (const piece of gunzip([gzipHeader, ...body, new Uint8Array(trailer.buffer)], this.report)) {
      size += piece.length;
      if (size > entry.size) throw this.report.invalid('the workbook is damaged; download or save it again');
      yield piece;
    }
  }
}
