import { show } from '../../runtime/errors.js';
import { parseDate } from './date-text.js';
import { dateReading, isPlainDate } from './dates.js';
import { parseNumber } from './number-text.js';
import { numberReading } from './numbers.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';
import { textReading, writtenAs } from './text.js';
import { looksLikeTime } from './time-like.js';

const paddedClock = /^[012]\d:\d\d(?::\d\d)?$/;

/** There is no type for a time of day, but `09:00` and `17:00` do order as text. */
function areClocks(texts: readonly string[]): boolean {
  return texts.every((text) => paddedClock.test(text) && text.length === texts[0]?.length);
}

/** A lone `MAR` among codes is no month, so at least half of the bounds must look like times. */
function refuseUnreadTimes(compared: readonly unknown[], clues: Clues): void {
  const times = compared.filter((cell) => typeof cell === 'string' && looksLikeTime(cell)) as string[];
  if (times.length * 2 < compared.length) return;
  const example = times.find((text) => !paddedClock.test(text)) ?? times[0];
  const problem = `${show(example)} looks like a date or time but cannot be read as one, so it would be compared as text`;
  const forms = '2027-03-01, 2027-03-01 14:30 or 2027-03-01T14:30+01:00, and every time of day as 09:00';
  throw new ColumnDoubt(example, `${problem}; write dates as ${forms}${clues.keepAsText}`);
}

function refuseUnevenDigits(compared: readonly unknown[], clues: Clues): void {
  const width = (cell: unknown) => /^\d*/.exec(writtenAs(cell))?.[0].length ?? 0;
  const [first, ...others] = compared.filter((cell) => width(cell) > 0);
  const odd = others.find((cell) => width(cell) !== width(first));
  if (odd === undefined) return;
  const problem = `${show(writtenAs(first))} and ${show(writtenAs(odd))} would be compared as text, where 100 comes before 20`;
  throw new ColumnDoubt(odd, `${problem}; write plain numbers${clues.keepAsText}`);
}

function warnOfTextOrder(compared: readonly unknown[], clues: Clues): void {
  const texts = compared.map(writtenAs);
  const example = compared.find((cell) => writtenAs(cell).startsWith('0')) ?? compared[0];
  const effect = areClocks(texts)
    ? 'the fact "9:30" comes after "17:00"'
    : texts.some((text) => /\d/.test(text))
      ? 'the fact "5" comes after "100"'
      : '"L" comes before "S"';
  const asNumbers = texts.every((text) => /^\d{1,15}$/.test(text))
    ? `, or for numbers set ${clues.declare('integer')}`
    : '';
  const fix = `if that is meant, set ${clues.declare('string')}${asNumbers}`;
  clues.warn(
    example,
    `bounds such as ${show(writtenAs(example))} are compared as text, where ${effect}; ${fix}`,
  );
}

/**
 * A range over text would put "100" before "20" and pick a wrong price. So where compared values look like
 * numbers or dates, the column is one, and its other cells are faults. Codes of one width do order as text,
 * but only against facts of that width. Throws a ColumnDoubt.
 */
export function orderedReading(
  cells: readonly unknown[],
  compared: readonly unknown[],
  clues: Clues,
): Reading {
  const texts = compared.map(writtenAs);
  if (!cells.every((cell) => /^\d+$/.test(writtenAs(cell))) && !areClocks(texts)) {
    if (compared.some(isPlainDate) || texts.some((text) => parseDate(text)?.separator))
      return dateReading(cells, clues);
    refuseUnreadTimes(compared, clues);
    if (texts.some((text) => parseNumber(text))) return numberReading(cells, clues);
  }
  refuseUnevenDigits(compared, clues);
  warnOfTextOrder(compared, clues);
  return textReading;
}
