// Times of day and days of the year, as sheets hold them.
import { show, ValueFault } from '../../runtime/errors.js';
import { dayNumber } from '../../runtime/values/time.js';
import { dateReading, isPlainDate } from './dates.js';
import { monthNamed } from './month-names.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';
import { writtenAs } from './text.js';

/** A workbook keeps a time of day as a moment of its first day. */
const workbookDay = /^(?:1899-12-3[01]|190[04]-01-01)T/;
const clockForm = /^(\d\d?)(?:[:.h]?(\d\d)(?::(\d\d))?)? ?(?:([ap])\.? ?m?\.?|h|hrs|uhr)?$/i;
const clockWords: Record<string, string> = { noon: '12:00', midday: '12:00', midnight: '00:00' };
const dashedPair = /^(?:--)?(\d\d?)-(\d\d?)$/;
const otherPair = /^(\d\d?)([./])(\d\d?)\.?$/;
const namedDay =
  /^(?:(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[-/ ])?(\p{L}+)\.?|(\p{L}+)\.?(?:[-/ ](\d\d?)(?:st|nd|rd|th)?)?)$/iu;
/** A leap year, which has every day. */
const anyYear = 2000;

const two = (figure: string | number) => String(figure).padStart(2, '0');
const tidy = (cell: unknown) => writtenAs(cell).trim().replace(/\s+/g, ' ');

/** `22:00` for `10 pm`, `22.00`, `22h`, `2200` or `22`; undefined for no time of day. */
function clockText(cell: unknown): string | undefined {
  // The number 22.3 may have been typed as 22.30, and 0.25 may be a quarter of the day.
  if (typeof cell === 'number' && !Number.isInteger(cell)) return undefined;
  const text = tidy(cell).replace(workbookDay, '').toLowerCase();
  if (Object.hasOwn(clockWords, text)) return clockWords[text];
  const [, hourText, minutes = '00', seconds, half] = clockForm.exec(text) ?? [];
  let hours = Number(hourText);
  if (half) hours = hours > 12 ? Number.NaN : (hours % 12) + (half === 'p' ? 12 : 0);
  const clock = `${two(hours)}:${minutes}${seconds ? `:${seconds}` : ''}`;
  return /^(?:(?:[01]\d|2[0-3])(?::[0-5]\d)+|24(?::00)+)$/.test(clock) ? clock : undefined;
}

export const clockReading: Reading = {
  type: 'time',
  plain(cell, through) {
    const clock = clockText(cell);
    if (!clock) throw new ValueFault(`${show(cell)} is not a time of day; write it as 22:00 or 10 pm`);
    if (through && /^\d\d?$/.test(tidy(cell)) && clock !== '24:00')
      throw new ValueFault(
        `${show(cell)} could be ${clock} or that whole hour; write ${clock} or ${clock.slice(0, 2)}:59, or use to instead of through`,
      );
    return clock;
  },
};

/** `10-01`, if a year has that day. */
function monthDay(month: unknown, day: unknown): string | undefined {
  const [monthNumber, dayOfMonth] = [Number(month), Number(day)];
  if (dayNumber(anyYear, monthNumber, dayOfMonth) === undefined) return undefined;
  return `${two(monthNumber)}-${two(dayOfMonth)}`;
}

/** Reads `1 Oct` and `October 1`. A month alone is its first day, or as an included end its last. */
function namedMonthDay(text: string, through = false): string | undefined {
  const [, dayBefore, after, before, dayAfter] = namedDay.exec(text) ?? [];
  const month = monthNamed(after ?? before ?? '');
  const day = dayBefore ?? dayAfter;
  if (day !== undefined || !through) return monthDay(month, day ?? 1);
  return [31, 30, 29].map((last) => monthDay(month, last)).find((last) => last !== undefined);
}

/** A day and a month as a date, so that their order is settled as that of any dates is. */
function withYear(cell: unknown): unknown {
  const [, first, separator, second] = (typeof cell === 'string' && otherPair.exec(tidy(cell))) || [];
  return separator ? [first, second, anyYear].join(separator) : cell;
}

/** Reads a column of days of the year. Of a whole date, the year is left out. Throws a ColumnDoubt. */
export function monthDayReading(cells: readonly unknown[], clues: Clues): Reading {
  const pairOf = (cell: unknown) => dashedPair.exec(tidy(cell))?.slice(1);
  const isDayFirst = clues.dateOrder === 'dmy' && !cells.some((cell) => Number(pairOf(cell)?.[1]) > 12);
  const others = cells.filter((cell) => !pairOf(cell));
  const dateOrder = clues.dateOrder === 'ymd' ? undefined : clues.dateOrder;
  let dates: Reading;
  try {
    dates = dateReading(others.map(withYear), { ...clues, dateOrder });
  } catch (doubt) {
    if (!(doubt instanceof ColumnDoubt)) throw doubt;
    const cell = others.find((cell) => withYear(cell) === doubt.example);
    const fix = clues.fromFile
      ? 'set the reader option dateOrder (--date-order) to "dmy" or "mdy"'
      : 'write 1 Oct or 10-01';
    throw new ColumnDoubt(cell, `${show(cell)} could have its day or its month first; ${fix}`);
  }
  const plain = (cell: unknown, through?: boolean) => {
    const pair = pairOf(cell);
    if (!pair && isPlainDate(withYear(cell))) {
      const date = dates.plain(withYear(cell));
      return typeof date === 'string' ? date.slice(0, 10) : date;
    }
    const [month, day] = (isDayFirst && !tidy(cell).startsWith('--') ? pair?.toReversed() : pair) ?? [];
    const found = pair ? monthDay(month, day) : namedMonthDay(tidy(cell), through);
    if (found) return found;
    const option =
      clues.fromFile && !clues.dateOrder && monthDay(day, month)
        ? ', or set the reader option dateOrder (--date-order) to "dmy"'
        : '';
    throw new ValueFault(
      `${show(cell)} is not a day of the year; write 1 October as 10-01 or 1 Oct${option}`,
    );
  };
  return { type: 'monthDay', plain };
}

/** The cycle that these cells can only be the ends of, if any. Plain numbers are not. */
export function cycleShownBy(cells: readonly unknown[]): 'day' | 'year' | undefined {
  if (cells.length === 0 || cells.some((cell) => /^[\d.]*\d$|^$/.test(tidy(cell)))) return undefined;
  if (cells.every(clockText)) return 'day';
  const isDayOfYear = (cell: unknown) => {
    const text = tidy(cell);
    const [first, second] = /^(?:--)?(\d\d?)[-./](\d\d?)\.?$/.exec(text)?.slice(1) ?? [];
    return monthDay(first, second) ?? monthDay(second, first) ?? namedMonthDay(text);
  };
  return cells.every(isDayOfYear) ? 'year' : undefined;
}
