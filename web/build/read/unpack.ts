import { inBlocks, peek, startsWith } from './blocks.js';
import type { Report } from './faults.js';
import { type FileInput, readBytes, type Watch } from './input.js';
import { readLimits } from './limits.js';

/** Deflate grows at most about 1,000 times, so this bounds what one step can unpack. */
const stepBytes = 8192;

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

async function* inSteps(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += stepBytes) yield piece.subarray(at, at + stepBytes);
  }
}

/** Unpacks gzip within the limits, and checks its checksum. */
export async function* gunzip(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  report: Report,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer, steps] = [readable.getReader(), writable.getWriter(), inSteps(pieces)];
  const damaged = () => report.invalid('the file is cut short or damaged; download or export it again');
  let [packed, unpacked] = [0, 0];
  const held: Uint8Array[] = [];
  // Node's stream would take megabytes ahead, so input goes in only while no output is waiting.
  let taken: Promise<unknown> | undefined = Promise.resolve();
  try {
    for (;;) {
      const output = reader.read().catch(() => 'damaged' as const);
      let next = await Promise.race([output, afterTicks(taken)]);
      while (next === undefined) {
        const step = await steps.next();
        packed += step.value?.length ?? 0;
        if (step.done) writer.close().catch(() => {});
        taken = step.done
          ? undefined
          : writer.write(step.value as Uint8Array<ArrayBuffer>).catch(() => output);
        next = await Promise.race([output, afterTicks(taken)]);
      }
      if (next === 'damaged') throw damaged();
      if (next.done) return yield* held;
      unpacked += next.value.length;
      checkUnpackedSize(packed, unpacked, report);
      held.push(next.value);
      // What grows suspiciously is held back, so that no time goes into parsing a file that will be refused.
      if (unpacked <= packed * readLimits.unpackRatio) yield* held.splice(0);
    }
  } finally {
    await Promise.allSettled([reader.cancel(), steps.return(undefined)]);
  }
}

/** Settles a little after `taken`, so that output which is ready wins a race with it; never without it. */
async function afterTicks(taken: Promise<unknown> | undefined): Promise<undefined> {
  await (taken ?? new Promise(() => {}));
  for (let tick = 0; tick < 4; tick++) await undefined;
  return undefined;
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
