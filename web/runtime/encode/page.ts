import type { Request } from '../core/request.js';
import type { Named, Names } from '../core/schema.js';
import { RatebookError, show } from '../errors.js';
import { limits } from '../limits.js';
import {
  array,
  choice,
  clampedCount,
  flag,
  type Given,
  isGiven,
  options,
  pastLimit,
  wholeNumber,
} from './arguments.js';

export const pageOptions = ['first', 'after', 'last', 'before', 'includeCursor'];
const defaultPageSize = 50;

/** The named fields, each once, or `otherwise` if none are given. */
export function chosen<Item extends Named>(
  names: unknown,
  option: string,
  known: Names<Item>,
  otherwise = known.all,
): readonly Item[] {
  if (!isGiven(names)) return otherwise;
  const items: Item[] = [];
  for (const name of array(names, option)) {
    const item = known.get(name);
    if (!items.includes(item)) items.push(item);
  }
  return items;
}

export function writeIndexes(request: Request, items: readonly Named[]): void {
  request.list(items, ({ index }) => request.u32(index));
}

/** `writeField` writes what a key's name stands for; its direction follows. */
export function writeOrder(request: Request, orderBy: unknown, writeField: (name: unknown) => void): void {
  const keys = isGiven(orderBy) ? array(orderBy, 'orderBy') : [];
  if (keys.length > limits.sortFields) throw pastLimit('The length of orderBy', limits.sortFields);
  request.list(keys, (key) => {
    const { field, direction } = options(key, 'orderBy', ['field', 'direction']);
    writeField(field);
    request.u8(choice(direction, 'direction', ['asc', 'desc']));
  });
}

/** A page size or limit, which may be left out. */
export function pageSize(size: unknown, name: string, recordLimit: number): number {
  if (!isGiven(size)) return Math.min(defaultPageSize, recordLimit);
  const records = wholeNumber(size, name);
  if (records <= recordLimit) return records;
  const message = `${name} is ${records}, past the record limit of ${recordLimit}. Read it in pages, or raise recordLimit.`;
  throw new RatebookError('LIMIT_EXCEEDED', message);
}

function writeCursor(request: Request, cursor: unknown, name: string): void {
  request.flag(isGiven(cursor));
  if (!isGiven(cursor)) return;
  if (typeof cursor !== 'string') {
    throw new RatebookError(
      'INVALID_CURSOR',
      `${name} must be a cursor from an earlier page, not ${show(cursor)}.`,
    );
  }
  if (cursor.length > limits.cursorLength) throw pastLimit('The length of the cursor', limits.cursorLength);
  request.text(cursor);
}

/** Writes Relay's arguments, and gives the most records that the page can have. */
export function writePage(request: Request, query: Given, recordLimit: number): number {
  const last = isGiven(query.last) ? pageSize(query.last, 'last', recordLimit) : undefined;
  const first =
    isGiven(query.first) || last === undefined ? pageSize(query.first, 'first', recordLimit) : undefined;
  for (const size of [first, last]) request.optional(size, (given) => request.u32(clampedCount(given)));
  writeCursor(request, query.after, 'after');
  writeCursor(request, query.before, 'before');
  request.flag(flag(query.includeCursor, 'includeCursor'));
  return Math.min(first ?? recordLimit, last ?? recordLimit);
}
