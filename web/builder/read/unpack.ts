import { DamagedGzip, type Pieces } from '../../runtime/load/gzip/bit-input.js';
import { unpackMembers } from '../../runtime/load/gzip/members.js';
import { inBlocks, peek, startsWith } from './blocks.js';
import type { Report } from './faults.js';
import { type FileInput, readBytes, type Watch } from './input.js';
import { readLimits } from './limits.js';

/** Throws when `packed` bytes may not grow to `unpacked`. */
export function checkUnpackedSize(packed: number, unpacked: number, report: Report): void {
  const { unpackedBytes, unpackRatio, freelyUnpackedBytes } = readLimits;
  const fix = 'if it is meant to, read it as a plain CSV or JSON file';
  if (unpacked > unpackedBytes) {
    throw report.tooLarge(
      `the file unpacks to more than the limit of ${unpackedBytes / 2 ** 30} GiB; ${fix}`,
    );
  }
  if (unpacked > freelyUnpackedBytes && unpacked > packed * unpackRatio) {
    throw report.tooLarge(`the file unpacks to more than the limit of ${unpackRatio} times its size; ${fix}`);
  }
}

/** Adds up what a file of a known size unpacks to, and throws once that is too much. */
export class Unpacking {
  #unpacked = 0;

  constructor(
    private readonly packed: number,
    private readonly report: Report,
  ) {}

  add(bytes: number): void {
    this.#unpacked += bytes;
    checkUnpackedSize(this.packed, this.#unpacked, this.report);
  }
}

/** Unpacks gzip within the limits, and checks its checksums. */
export async function* gunzip(pieces: Pieces, report: Report): AsyncGenerator<Uint8Array> {
  let unpacked = 0;
  const held: Uint8Array[] = [];
  try {
    for await (const { bytes, packed } of unpackMembers(pieces)) {
      unpacked += bytes.length;
      checkUnpackedSize(packed, unpacked, report);
      held.push(bytes);
      // What grows suspiciously is held back, so that no time goes into parsing a file that will be refused.
      if (unpacked <= packed * readLimits.unpackRatio) yield* held.splice(0);
    }
  } catch (error) {
    if (!(error instanceof DamagedGzip)) throw error;
    throw report.invalid('the file is cut short or damaged; download or export it again');
  }
  yield* held;
}

/** A file's content in blocks, unpacked if it is gzipped. */
export async function* readContent(
  input: FileInput,
  report: Report,
  watch: Watch,
): AsyncGenerator<Uint8Array> {
  const [head, blocks] = await peek(inBlocks(readBytes(input, report, watch)));
  if (!startsWith(head, '\x1f\x8b')) return yield* blocks;
  for await (const block of inBlocks(gunzip(blocks, report))) {
    watch.signal?.throwIfAborted();
    yield block;
  }
}
