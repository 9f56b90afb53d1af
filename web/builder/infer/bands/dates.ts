import { parseDate } from '../date-text.js';
import { dateReading } from '../dates.js';
import { type Clues, ColumnDoubt } from '../reading.js';
import type { BandText } from './figures.js';

const year = String.raw`(?:\d{4}|\d\d)(?!\d)`;
const day = String.raw`\d\d?(?:st|nd|rd|th|er|\.)?`;
const datePattern = new RegExp(
  String.raw`(?<![\d\p{L}]|\d[.,])(?:\d{1,4}([-./])\d\d?\1\d{1,4}(?!\d)|${day}[-/ ]\p{L}{3,}\.?(?:, |[-/ ])${year}|\p{L}{3,}\.? ${day},? ${year})`,
  'gu',
);

/** With a short year, `10-11-12` is as likely a slip among numbers, unless the column is known to hold dates. */
function isDate(text: string, isKnown: boolean): boolean {
  const date = parseDate(text);
  return date !== undefined && (isKnown || !date.codeLike);
}

/** Decides the order of a column's dates, and gives the function that rewrites them as ISO. Throws a ColumnDoubt. */
export function dateRewriter(
  texts: readonly BandText[],
  isKnown: boolean,
  clues: Clues,
): (text: string) => string {
  const cellsByDate = new Map<unknown, unknown>();
  for (const { cell, text } of texts)
    for (const date of text.match(datePattern) ?? [])
      if (!cellsByDate.has(date) && isDate(date, isKnown)) cellsByDate.set(date, cell);
  try {
    const { plain } = dateReading([...cellsByDate.keys()], clues);
    return (text) =>
      text.replace(datePattern, (date) => (cellsByDate.has(date) ? String(plain(date)) : date));
  } catch (doubt) {
    throw doubt instanceof ColumnDoubt
      ? new ColumnDoubt(cellsByDate.get(doubt.example), doubt.message)
      : doubt;
  }
}
