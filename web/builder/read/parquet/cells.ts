// The library turns decimals into floats, and local times into instants. So it is asked for the stored values
// only, and they get their meaning here.

import type { SchemaElement, TimeUnit } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { constants } from '../../../runtime/core/boundary.js';
import { ValueFault } from '../../../runtime/errors.js';
import { withinCell } from '../../../runtime/values/cell.js';
import { dayMs } from '../../../runtime/values/zone.js';
import { ExactNumber } from '../table-source.js';
import { within } from './claims.js';

/** Gives the cell for a stored value. Throws a ValueFault. */
export type ToCell = (stored: never) => unknown;

const utf8 = new TextDecoder('utf-8', { fatal: true });
const nanosIn: Record<TimeUnit, bigint> = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const [secondNanos, dayNanos] = [1_000_000_000n, 86_400_000_000_000n];
const julianDayOf1970 = 2_440_588n;
/** The days on either side of 1970 that a `Date` holds. */
const mostDays = 100_000_000;
const [longestDecimal, mostScale] = [32, 76];

function text(bytes: Uint8Array): string | null {
  let decoded: string;
  try {
    decoded = utf8.decode(bytes);
  } catch {
    throw new ValueFault('the column holds bytes that are not UTF-8 text');
  }
  return withinCell(decoded.trim()) || null;
}

function whole(value: bigint): number | ExactNumber {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new ExactNumber(String(value));
}

function bigEndian(bytes: Uint8Array): bigint {
  const bits = within(bytes.length, longestDecimal) * 8;
  return BigInt.asIntN(
    bits,
    bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

/** 12.50 keeps its zero, but the 18 decimals of a wide type would leave a column no room for whole digits. */
function decimal(stored: number | bigint | Uint8Array, scale: number): number | ExactNumber {
  const units = typeof stored === 'object' ? bigEndian(stored) : BigInt(stored);
  if (scale === 0) return whole(units);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const fraction = digits.slice(-scale);
  const kept =
    fraction.slice(0, constants.moneyDecimals) + fraction.slice(constants.moneyDecimals).replace(/0+$/, '');
  return new ExactNumber(`${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${kept}`);
}

function double(value: number): number | string {
  return Number.isFinite(value) ? value : String(value);
}

/** The shortest number that is stored as this 32-bit float: 19.99, not 19.989999771118164. */
function single(value: number): number | string {
  for (let digits = 6; digits <= 9 && !Number.isInteger(value); digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return double(short);
  }
  return double(value);
}

/** DuckDB stores its `infinity` as the last number that fits. */
function date(days: number): string {
  if (Math.abs(days) > mostDays) return days > 0 ? 'infinity' : '-infinity';
  return new Date(days * dayMs).toISOString().slice(0, -'T00:00:00.000Z'.length);
}

function clock(nanos: bigint): string {
  const seconds = within(nanos / secondNanos, dayMs / 1000);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  const fraction = String(nanos % secondNanos)
    .padStart(9, '0')
    .replace(/(?:000)+$/, '');
  return (
    parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':') + (fraction && `.${fraction}`)
  );
}

function timestamp(nanos: bigint, isInstant: boolean): string {
  const sinceMidnight = ((nanos % dayNanos) + dayNanos) % dayNanos;
  const day = date(Number((nanos - sinceMidnight) / dayNanos));
  return day.endsWith('infinity') ? day : `${day}T${clock(sinceMidnight)}${isInstant ? 'Z' : ''}`;
}

/** Older writers give only a "converted type", which stands for one of the logical ones. */
function logicalType({ logical_type, converted_type, scale = 0, precision = 0 }: SchemaElement) {
  if (logical_type || !converted_type) return logical_type;
  const [type, unit] = converted_type.split('_');
  if (type === 'TIME' || type === 'TIMESTAMP')
    return { type, unit: unit as TimeUnit, isAdjustedToUTC: true } as const;
  if (type === 'INT' || type === 'UINT') return { type: 'INTEGER', isSigned: type === 'INT' } as const;
  if (type === 'DECIMAL') return { type, scale, precision } as const;
  return { type: type as 'UTF8' | 'ENUM' | 'JSON' | 'DATE' | 'BSON' | 'INTERVAL' };
}

const unannotated: Partial<Record<string, ToCell>> = {
  BOOLEAN: Boolean,
  INT32: Number,
  INT64: whole,
  INT96: (value: bigint) =>
    timestamp(((value >> 64n) - julianDayOf1970) * dayNanos + BigInt.asUintN(64, value), true),
  FLOAT: single,
  DOUBLE: double,
  BYTE_ARRAY: text,
};

/** How to read a column's values; undefined for a type that no cell can hold. */
export function cellsOf(element: SchemaElement): ToCell | undefined {
  const [logical, stored = ''] = [logicalType(element), element.type];
  const isWhole = stored === 'INT32' || stored === 'INT64';
  const isBytes = stored.endsWith('BYTE_ARRAY');
  switch (logical?.type) {
    case undefined:
      return logical ? undefined : unannotated[stored];
    case 'NULL':
      return () => null;
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return isBytes ? text : undefined;
    case 'UUID':
      return isBytes ? DEFAULT_PARSERS.uuidFromBytes : undefined;
    case 'INTEGER':
      if (!isWhole) return undefined;
      if (logical.isSigned) return unannotated[stored];
      return stored === 'INT32'
        ? (value: number) => value >>> 0
        : (value: bigint) => whole(BigInt.asUintN(64, value));
    case 'DECIMAL': {
      const scale = within(logical.scale, mostScale);
      return isWhole || isBytes ? (value: bigint) => decimal(value, scale) : undefined;
    }
    case 'DATE':
      return stored === 'INT32' ? date : undefined;
    case 'TIME':
      return isWhole
        ? (value: bigint) => clock(BigInt(value) * nanosIn[logical.unit]).replace(/:00$/, '')
        : undefined;
    case 'TIMESTAMP':
      return stored === 'INT64'
        ? (value: bigint) => timestamp(value * nanosIn[logical.unit], logical.isAdjustedToUTC)
        : undefined;
    default:
      return undefined;
  }
}
