import { RatebookError, show } from '../runtime/errors.js';
import { aborted, isSignal } from '../runtime/load/interruptions.js';
import { describeCause } from '../runtime/load/location.js';
import { didYouMean } from '../runtime/suggest.js';
import { instantOf, parseTime } from '../runtime/values/time.js';
import { dayMs, Zone } from '../runtime/values/zone.js';

/** The rows to ask for: `after < time <= beforeOrEqual`. An end that is absent is open. */
export interface DrainRange {
  after?: Date;
  beforeOrEqual?: Date;
}

/** Asks an API for the rows of a range. `signal` aborts once the reply is no longer wanted. */
export type DrainSearch<Row> = (
  range: DrainRange,
  options: { signal: AbortSignal },
) => readonly Row[] | PromiseLike<readonly Row[]>;

/** What {@link drain} needs to know of an API. */
export interface DrainOptions {
  /** The most rows that the API returns. A reply of this many counts as cut off. */
  limit: number;
  /** About where the rows start; earlier ones are found too. Default: 1970. */
  minDate?: Date | string | number | undefined;
  /** About where the rows end; later ones are found too. Default: the present. */
  now?: Date | string | number | undefined;
  /** A range this short is not split again. Default: 1000. */
  minSpanMs?: number | undefined;
  /** The most calls under way at once. Default: 4. */
  concurrency?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** A range in milliseconds, infinite at an open end, and how far its call has come. */
interface Span<Row = unknown> {
  low: number;
  high: number;
  asked?: boolean;
  rows?: readonly Row[];
}

type Settings = ReturnType<typeof settingsOf>;

/** Splitting stops at the years 1 and 9999, beyond which few APIs can read a date. */
const [earliest, latest] = [-62_135_596_800_000, 253_402_300_799_000];
/** For each allowed call, how many replies may wait for an earlier range to finish. */
const lookAhead = 4;
const optionNames = ['limit', 'minDate', 'now', 'minSpanMs', 'concurrency', 'signal'];

function badOption(name: string, value: unknown, expected: string): RatebookError {
  return new RatebookError('INVALID_INPUT', `drain: ${name} is ${show(value)}; it must be ${expected}.`);
}

function settingsOf(options: DrainOptions) {
  const { limit, minDate = 0, now = Date.now(), minSpanMs = 1000, concurrency = 4 } = options ?? {};
  const unknown = Object.entries(options ?? {}).find(
    ([name, value]) => value !== undefined && !optionNames.includes(name),
  )?.[0];
  if (unknown !== undefined) {
    const message = `${show(unknown)} is not an option of drain. ${didYouMean(unknown, optionNames)}`;
    throw new RatebookError('INVALID_INPUT', message);
  }
  if (options?.signal && !isSignal(options.signal))
    throw badOption('signal', options.signal, 'an AbortSignal');
  for (const [name, value] of Object.entries({ limit, minSpanMs, concurrency })) {
    if (!Number.isSafeInteger(value) || value < 1) throw badOption(name, value, 'a whole number from 1');
  }
  const instant = (name: string, value: Date | string | number) => {
    const written = typeof value === 'string' ? parseTime(value) : undefined;
    const time = written ? instantOf(written, new Zone('UTC')) : value?.valueOf();
    if (typeof time === 'number' && time >= earliest && time <= latest) return Math.floor(time);
    throw badOption(name, value, 'a Date, or ISO text such as "2027-03-01"');
  };
  const [start, end] = [instant('minDate', minDate), instant('now', now)];
  if (start > end) {
    const dates = `minDate (${show(new Date(start))}) is after now (${show(new Date(end))})`;
    throw new RatebookError('MIN_DATE_AFTER_NOW', `drain: ${dates}; pass an earlier minDate.`);
  }
  return { limit, start, end, minSpanMs, concurrency };
}

function rangeOf({ low, high }: Span): DrainRange {
  return {
    ...(low > -Infinity && { after: new Date(low) }),
    ...(high < Infinity && { beforeOrEqual: new Date(high) }),
  };
}

function rangeText(span: Span): string {
  const ends = Object.entries(rangeOf(span)).map(([name, date]) => `${name} ${show(date)}`);
  return ends.length > 0 ? `the range ${ends.join(', ')}` : 'the whole range';
}

async function rowsIn<Row>(
  span: Span,
  search: DrainSearch<Row>,
  signal: AbortSignal,
): Promise<readonly Row[]> {
  let rows: readonly Row[];
  try {
    rows = await search(rangeOf(span), { signal });
  } catch (cause) {
    const message = `drain: search failed for ${rangeText(span)} (${describeCause(cause)}). Retry inside search if the API needs it.`;
    throw new RatebookError('LOAD_FAILED', message, { cause });
  }
  if (Array.isArray(rows)) return rows;
  throw badOption('the reply of search', rows, 'an array of rows');
}

/** Where to cut a span that came back full. An open one is cut twice as far out each time. */
function cutsOf(span: Span, { limit, start, end, minSpanMs }: Settings): number[] {
  const { low, high } = span;
  if (low === -Infinity && high === Infinity) return start < end ? [start, end] : [start];
  const stride = Math.max(dayMs, low === -Infinity ? end - high : low - start);
  let cut = low + Math.floor((high - low) / 2);
  if (low === -Infinity) cut = Math.max(earliest, high - stride);
  if (high === Infinity) cut = Math.min(latest, low + stride);
  if (high - low > minSpanMs && cut > low && cut < high) return [cut];
  throw new RatebookError(
    'MIN_SPAN_EXCEEDED',
    `drain: ${limit} rows or more lie in ${rangeText(span)}, which cannot be split further. ` +
      'Raise the limit, lower minSpanMs or narrow the search, and check that it applies both ends of the range.',
  );
}

async function* rowsOf<Row>(search: DrainSearch<Row>, options: DrainOptions): AsyncGenerator<Row> {
  if (typeof search !== 'function') throw badOption('search', search, 'a function');
  const settings = settingsOf(options);
  const { limit, concurrency } = settings;
  const spans: Span<Row>[] = [{ low: -Infinity, high: Infinity }];
  const calls = new AbortController();
  let failure: { error: unknown } | undefined;
  let [running, given] = [0, 0];
  let wasCutOff = false;
  let wake = () => {};

  const fail = (error: unknown) => {
    failure ??= { error };
    calls.abort(error);
    wake();
  };
  const ask = async (span: Span<Row>) => {
    const rows = await rowsIn(span, search, calls.signal);
    if (rows.length < limit) span.rows = rows;
    else {
      wasCutOff = true;
      const ends = [span.low, ...cutsOf(span, settings), span.high];
      const parts = ends.slice(1).map((high, at) => ({ low: ends[at] as number, high }));
      spans.splice(spans.indexOf(span), 1, ...parts);
    }
    running--;
    wake();
  };
  const { signal } = options;
  const onAbort = () => fail(aborted('drain', signal as AbortSignal));

  if (signal?.aborted) onAbort();
  signal?.addEventListener('abort', onAbort);
  try {
    for (let first = spans[0]; first; first = spans[0]) {
      for (const span of spans.slice(0, concurrency * lookAhead)) {
        if (span.asked || running >= concurrency || failure) continue;
        span.asked = true;
        running++;
        ask(span).catch(fail);
      }
      if (!first.rows && !failure) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      spans.shift();
      for (const row of first.rows ?? []) {
        if (failure) break;
        given++;
        yield row;
      }
      if (failure) throw failure.error;
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    calls.abort();
  }
  if (wasCutOff && given < limit) {
    throw new RatebookError(
      'INVALID_INPUT',
      `drain: a search with no range gave ${limit} rows, but all ranges together only ${given}. ` +
        'Check that every row has a date, and that search applies after and beforeOrEqual to it.',
    );
  }
}

/**
 * Every row of an API that returns at most `limit` rows and cannot page. A range that comes back full is
 * split until its parts fit. Ranges are given out in time order, whichever reply comes first.
 * An error from `search` or an abort ends the iteration with `LOAD_FAILED`, and is its `cause`.
 */
export function drain<Row>(search: DrainSearch<Row>, options: DrainOptions): AsyncIterable<Row> {
  return { [Symbol.asyncIterator]: () => rowsOf(search, options) };
}
