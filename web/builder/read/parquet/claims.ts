// The library believes the counts in a file: one wrong byte can make it fill the heap, which no `catch` survives.
// So each count is checked against the bytes that are there before the library sees it. A RangeError means damage.

import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';

export interface ByteReader {
  view: DataView;
  offset: number;
}

export function readerOf(bytes: Uint8Array, offset = 0): ByteReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset };
}

/** The value itself, if it is a whole number from 0 to `most`. */
export function within(claimed: number | bigint | undefined, most: number): number {
  const count = Number(claimed);
  if (Number.isInteger(count) && count >= 0 && count <= most) return count;
  throw new RangeError(`${claimed} is not from 0 to ${most}`);
}

const thrift = { stop: 0, false: 2, byte: 3, int64: 6, double: 7, binary: 8, list: 9, struct: 12 };
const [deepestStruct, longestNumber] = [16, 10];

function skipNumber(reader: ByteReader): void {
  const start = reader.offset;
  readVarInt(reader);
  within(reader.offset - start, longestNumber);
}

function skipList(reader: ByteReader, depth: number): void {
  const head = reader.view.getUint8(reader.offset++);
  const size = head >> 4 === 15 ? within(readVarInt(reader), reader.view.byteLength) : head >> 4;
  for (let item = 0; item < size; item++) skipValue(reader, Math.max(head & 15, thrift.byte), depth);
}

function skipValue(reader: ByteReader, type: number, depth: number): void {
  if (type <= thrift.false) return;
  if (type === thrift.byte) reader.offset++;
  else if (type <= thrift.int64) skipNumber(reader);
  else if (type === thrift.double) reader.offset += 8;
  else if (type === thrift.binary) {
    const length = within(readVarInt(reader), reader.view.byteLength);
    reader.offset += length;
  } else if (type === thrift.list) skipList(reader, within(depth + 1, deepestStruct));
  else if (type === thrift.struct) skipStruct(reader, within(depth + 1, deepestStruct));
  else throw new RangeError(`${type} is no type`);
  within(reader.offset, reader.view.byteLength);
}

function skipStruct(reader: ByteReader, depth: number): void {
  for (;;) {
    const head = reader.view.getUint8(reader.offset++);
    if ((head & 15) === thrift.stop) return;
    if (head >> 4 === 0) skipNumber(reader);
    skipValue(reader, head & 15, depth);
  }
}

/** Checks that the lists in a footer or a page's header hold as many items as they say. */
export function checkHeader(reader: ByteReader): void {
  skipStruct({ ...reader }, 0);
}

/** Writers fill up their last run of packed values, by this many at most. */
const mostPadding = 1024;

/** Checks that runs of repeated or bit-packed values add up to `count`. */
export function checkRuns(bytes: Uint8Array, bitWidth: number, count: number): void {
  const reader = readerOf(bytes);
  within(bitWidth, 32);
  for (let left = count; left > 0; ) {
    const head = readVarInt(reader) >>> 0;
    const run = within(head & 1 ? (head >>> 1) * 8 : head >>> 1, left + mostPadding);
    reader.offset += head & 1 ? (run * bitWidth) / 8 : Math.ceil(bitWidth / 8);
    left -= run;
  }
}

/** Checks the block sizes of delta-coded numbers, by which the library steps through them. */
export function checkDeltas(reader: ByteReader): void {
  const ahead = { ...reader };
  const blockSize = within(readVarInt(ahead), 2 ** 24);
  within(readVarInt(ahead) - 1, blockSize - 1);
}

/** How many bytes delta-coded texts take from the texts before them. */
export function sharedBytes(bytes: Uint8Array, count: number): number {
  const [reader, prefixes] = [readerOf(bytes), new Int32Array(count)];
  checkDeltas(reader);
  deltaBinaryUnpack(reader, count, prefixes);
  checkDeltas(reader);
  return prefixes.reduce((sum, length) => sum + within(length, bytes.length), 0);
}
