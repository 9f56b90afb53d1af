import { type ErrorCode, RatebookError, show, ValueFault } from '../errors.js';
import { didYouMean } from '../suggest.js';
import { isRecord, withGetters } from '../values/record.js';

export type Given = Record<string, unknown>;

export function invalid(message: string): RatebookError {
  return new RatebookError('INVALID_QUERY', message);
}

export function pastLimit(what: string, limit: number): RatebookError {
  return new RatebookError('LIMIT_EXCEEDED', `${what} is past the limit of ${limit}. Split the request.`);
}

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** Runs `read`, and names `where` in the error for a value that it cannot read. */
export function reading<Result>(
  where: string | (() => string),
  read: () => Result,
  code: ErrorCode = 'INVALID_QUERY',
): Result {
  try {
    return read();
  } catch (fault) {
    if (!(fault instanceof ValueFault)) throw fault;
    const message = `${typeof where === 'string' ? where : where()}: ${fault.message.replace(/[^.?]$/, '$&.')}`;
    throw new RatebookError(fault.pastLimit ? 'LIMIT_EXCEEDED' : code, message);
  }
}

export function record(value: unknown, name: string): Given {
  if (isRecord(value)) return withGetters(value);
  throw invalid(`${name} must be an object, not ${show(value)}.`);
}

export function array(value: unknown, name: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw invalid(`${name} must be an array, not ${show(value)}.`);
}

/** An options object, which may be left out. A misspelt option is an error, never a wider answer. */
export function options(value: unknown, of: string, known: readonly string[]): Given {
  if (!isGiven(value)) return {};
  const given = record(value, `The argument of ${of}`);
  for (const name of Object.keys(given)) {
    if (given[name] !== undefined && !known.includes(name)) {
      throw invalid(`${show(name)} is not an option of ${of}. ${didYouMean(name, known)}`);
    }
  }
  return given;
}

export function wholeNumber(value: unknown, name: string, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most)
    return value as number;
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  throw invalid(`${name} must be a whole number, ${range}, not ${show(value)}.`);
}

/** A count as the core takes it; no table has more rows. */
export function clampedCount(value: number): number {
  return Math.min(value, 0x7fff_ffff);
}

export function flag(value: unknown, name: string): boolean {
  if (!isGiven(value) || typeof value === 'boolean') return value === true;
  throw invalid(`${name} must be true or false, not ${show(value)}.`);
}

/** The position of a value among `choices`; the first is the default. */
export function choice(value: unknown, name: string, choices: readonly string[]): number {
  const index = isGiven(value) ? choices.indexOf(value as string) : 0;
  if (index >= 0) return index;
  throw invalid(`${name} must be ${choices.map(show).join(' or ')}, not ${show(value)}.`);
}
