// The index of a shelf: the one file that is not named by its content. docs/snapshot-format.md specifies it.
import { array, pastLimit, reading } from '../runtime/encode/arguments.js';
import { RatebookError, ValueFault } from '../runtime/errors.js';
import { limits } from '../runtime/limits.js';
import type { FieldType, Operators, Value } from '../runtime/types.js';
import { comparedScalar, type Scalar } from '../runtime/values/cell.js';
import { hexOf } from '../runtime/values/hex.js';
import { Zone } from '../runtime/values/zone.js';

export const indexFile = 'shelf.json';
export const shelfFormat = 1;

/** A file of a shelf: the checksum of its snapshot, and its size as it is stored. */
export interface Part {
  name: string;
  bytes: number;
}

/** One value of the field by which a shelf is split. */
export interface ShelfValue {
  /** A band where rules name one, as `options` gives it. Null for the resources with an empty cell. */
  value: Value | Operators<Value> | null;
  /** How many prices fit it, or how many resources have it. */
  rows: number;
  /** Its "from" price, or the lowest nightly price that its resources can have. Null if there is none, or several currencies. */
  minAmount: string | null;
}

/** How a value of the split is read. */
export interface SplitKind {
  type: FieldType;
  ids: boolean;
  timeZone: string;
}

export interface ShelfIndex {
  format: number;
  version: string;
  split: string | null;
  kind: SplitKind | null;
  values: ShelfValue[] | null;
  /** For the core, in base64. */
  head: string;
  common: Part;
  /** Each has the values whose hash is `from` or more, and less than the next one's. */
  parts: (Part & { from: number })[];
}

/** 32 bits that each depend on every character. */
function hash(text: string, seed: number): number {
  let state = seed;
  for (let at = 0; at <= text.length; at++) {
    state = Math.imul(state ^ (at < text.length ? text.charCodeAt(at) : text.length), 0x9e3779b1);
    state = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    state ^= state >>> 13;
  }
  return state >>> 0;
}

/** Names an index by all that it says, but for sizes, which depend on who packed the parts. */
export function versionOf({ version, ...index }: ShelfIndex): string {
  const text = JSON.stringify(index, (key, value) => (key === 'bytes' ? undefined : value));
  return [1, 2].map((seed) => hash(text, seed).toString(16).padStart(8, '0')).join('');
}

export function readIndex(text: string): ShelfIndex {
  let index: Partial<ShelfIndex> = {};
  try {
    index = Object(JSON.parse(text));
  } catch {
    // It is refused below.
  }
  if (typeof index.format === 'number' && index.format > shelfFormat) {
    const message = `The shelf has format ${index.format}, which this version of Ratebook does not know. Update the package.`;
    throw new RatebookError('UNSUPPORTED_VERSION', message);
  }
  if (index.format === shelfFormat && index.version === versionOf(index as ShelfIndex))
    return index as ShelfIndex;
  throw new RatebookError(
    'CORRUPT_SNAPSHOT',
    /^\s*</.test(text)
      ? `This is an HTML page, not the ${indexFile} of a shelf. The server may have sent an error page; check the URL.`
      : `The ${indexFile} of the shelf is cut short or damaged. Publish it again.`,
  );
}

/** Reads values of a split as the core takes them. The reader throws a ValueFault. */
export function splitReader(kind: SplitKind): (value: unknown) => Scalar | null {
  const zone = new Zone(kind.timeZone);
  return (value) => {
    if (value === undefined)
      throw new ValueFault('a list cannot hold undefined; write null for an empty cell');
    return value === null || value === '' ? null : comparedScalar(value, kind, zone);
  };
}

/** Decides a value's part. Every spelling of one number has the same. */
export function hashOfValue(value: Scalar | null, { type }: SplitKind): number {
  const text = String(value ?? '');
  const shortest = () => (text.includes('.') ? text.replace(/\.?0*$/, '') : text).replace(/^-0$/, '0');
  return hash(type === 'string' ? text : shortest(), 0);
}

/** The option `only`, as the core takes it. */
export function readOnly({ kind }: ShelfIndex, only: unknown): (Scalar | null)[] {
  const values = array(only, 'only');
  if (!kind) {
    const message =
      'This shelf is not split, so "only" has no values to choose. Leave it out, or publish with a split.';
    throw new RatebookError('INVALID_QUERY', message);
  }
  if (values.length > limits.listLength) throw pastLimit('only', limits.listLength);
  return reading('only', () => Array.from(values, splitReader(kind)));
}

/** The parts that a book of these values needs, or of all: the common one first. */
export function partsFor(index: ShelfIndex, only?: readonly unknown[]): Part[] {
  const { common, parts, kind } = index;
  if (only === undefined) return [common, ...parts];
  const hashes = readOnly(index, only).map((value) => hashOfValue(value, kind as SplitKind));
  const holdsOne = ({ from }: { from: number }, at: number) => {
    const end = parts[at + 1]?.from ?? Number.POSITIVE_INFINITY;
    return hashes.some((each) => each >= from && each < end);
  };
  return [common, ...parts.filter(holdsOne)];
}

/** How many parts there are, and their size together. */
export function sizeOf(index: ShelfIndex): { parts: number; bytes: number } {
  const parts = partsFor(index);
  return { parts: parts.length, bytes: parts.reduce((sum, { bytes }) => sum + bytes, 0) };
}

/** The name of a part. Undefined unless the bytes start as a snapshot does, and are as long as it says. */
export function nameOf(snapshot: Uint8Array): string | undefined {
  if (snapshot.length < 32 || String.fromCharCode(...snapshot.subarray(0, 8)) !== 'RATEBOOK')
    return undefined;
  const size = new DataView(snapshot.buffer, snapshot.byteOffset).getUint32(16, true);
  return size === snapshot.length ? hexOf(Uint8Array.from(snapshot.subarray(24, 32)).reverse()) : undefined;
}
