import { enums, type reasons } from './core/boundary.js';
import { isDate } from './values/kinds.js';

/** Every `code` that a {@link RatebookError} can carry. */
export const errorCodes = [
  ...enums.ErrorCode,
  'CONTENDED',
  'STALE_SNAPSHOT',
  'LOAD_FAILED',
  'ENGINE_FAILED',
  'DISPOSED',
  'MIN_DATE_AFTER_NOW',
  'MIN_SPAN_EXCEEDED',
] as const;

/** What kind of failure a {@link RatebookError} is. */
export type ErrorCode = (typeof errorCodes)[number];

/** The calendar rule that refused a reservation. */
export type UnavailableReason = (typeof reasons)[number];

/** One fault in an input file or row. */
export interface InputFault {
  message: string;
  file?: string;
  /** The workbook's sheet, where several were read. */
  sheet?: string;
  /** The line in the file, or the row's number, from 1. */
  line?: number;
  /** The column's name. */
  column?: string;
}

/** What a {@link RatebookError} may know besides its code and message. */
export interface ErrorDetails {
  cause?: unknown;
  /** `INVALID_INPUT`: the file of the first fault. */
  file?: string;
  /** `INVALID_INPUT`: the line of the first fault. `NO_PRICE`: the line of the quote or order. Both count from 1. */
  line?: number;
  /** `NO_PRICE` in a total: the table that has none. */
  table?: string;
  /** `NO_PRICE` in a total: the facts that the table was looked up by, as its `explain` takes them. */
  facts?: Record<string, unknown>;
  /** `NO_PRICE`: what the row that applies says in place of an amount. */
  note?: string;
  /** `INVALID_INPUT`: the workbook's sheet of the first fault, where several were read. */
  sheet?: string;
  /** `INVALID_INPUT`: the column name of the first fault. */
  column?: string;
  /** `INVALID_INPUT`: the first 20 faults. */
  faults?: InputFault[];
  /** `UNKNOWN_FIELD`: the known name that was probably meant, if one is nearly the same. */
  suggestion?: string;
  /** `UNAVAILABLE`: the rule that refused. */
  reason?: UnavailableReason;
  /** `UNAVAILABLE`: the ids of the reservations in the way. */
  conflicts?: string[];
  /** `UNAVAILABLE`, `CONFLICT`: the id of the refused reservation. */
  id?: string;
  /** `NOT_LOADED`: the values of the split that are needed and not loaded, so far as they are known. */
  values?: (string | number | boolean | null)[];
}

/** The one error class of the package. Branch on `code`; show `message`. */
export class RatebookError extends Error {
  override readonly name = 'RatebookError';
  readonly code: ErrorCode;
  declare readonly file?: string;
  declare readonly sheet?: string;
  declare readonly line?: number;
  declare readonly table?: string;
  declare readonly facts?: Record<string, unknown>;
  declare readonly note?: string;
  declare readonly column?: string;
  declare readonly faults?: InputFault[];
  declare readonly suggestion?: string;
  declare readonly reason?: UnavailableReason;
  declare readonly conflicts?: string[];
  declare readonly id?: string;
  declare readonly values?: (string | number | boolean | null)[];

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }
}

/** A short, escaped form of a user's value for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    const quoted = JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
    return quoted.replace(/[\u007f-\u009f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  }
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = /^\[object (?!Object)(\w+)]$/.exec(Object.prototype.toString.call(value))?.[1];
  return kind ? `an instance of ${kind}` : 'an object';
}

/** Where a warning goes when nobody listens. */
export function printWarning(message: string): void {
  console.warn(`Ratebook: ${message}`);
}

/** A value that cannot be read. Whoever knows where it came from turns this into a RatebookError. */
export class ValueFault extends Error {
  constructor(
    message: string,
    readonly pastLimit = false,
  ) {
    super(message);
  }
}
