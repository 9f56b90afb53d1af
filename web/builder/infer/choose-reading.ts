import { show } from '../../runtime/errors.js';
import type { FieldType } from '../../runtime/types.js';
import { areBooleans, booleanReading } from './booleans.js';
import { clockReading, monthDayReading } from './cycles.js';
import { dateReading, isPlainDate } from './dates.js';
import { parseDecimal, parseMoney } from './known-number.js';
import { parseNumber } from './number-text.js';
import { inferNumbers, isPlainNumber, numberReading } from './numbers.js';
import { orderedReading } from './ordered-reading.js';
import type { Clues, Reading } from './reading.js';
import { textReading, writtenAs } from './text.js';

/** A type, or a family within which the cells decide. */
export type WantedType = FieldType | 'number' | 'dated';

const mostStrays = 2;

function wantedReading(wanted: WantedType, cells: readonly unknown[], clues: Clues): Reading {
  if (wanted === 'string') return textReading;
  if (wanted === 'boolean') return booleanReading;
  if (wanted === 'time') return clockReading;
  if (wanted === 'monthDay') return monthDayReading(cells, clues);
  if (wanted === 'dated') return dateReading(cells, clues);
  if (wanted === 'date' || wanted === 'datetime') return { ...dateReading(cells, clues), type: wanted };
  return { ...numberReading(cells, clues, wanted === 'decimal' ? parseDecimal : parseMoney), type: wanted };
}

/** Points out the word or two that turn a column of numbers or dates into text. */
export function warnOfStrays(cells: readonly unknown[], clues: Clues): void {
  for (const [what, fits] of [
    ['number', isPlainNumber],
    ['date', isPlainDate],
  ] as const) {
    const strays: unknown[] = [];
    for (const cell of cells) if (!fits(cell) && strays.push(cell) > mostStrays) break;
    const [stray] = strays;
    if (stray === undefined || strays.length > mostStrays || cells.length < 5 * strays.length) continue;
    if (what === 'number' && strays.some((cell) => parseNumber(writtenAs(cell)))) continue;
    clues.warn(
      stray,
      `${show(stray)} is not a ${what}, so the whole column is text; correct it${clues.keepAsText}`,
    );
  }
}

/**
 * Decides how to read a column from its distinct, non-empty cells. `compared` are those that bound a range.
 * Throws a ColumnDoubt.
 */
export function chooseReading(
  cells: readonly unknown[],
  compared: readonly unknown[],
  wanted: WantedType | undefined,
  clues: Clues,
): Reading {
  if (wanted) return wantedReading(wanted, cells, clues);
  if (cells.length === 0) return textReading;
  if (areBooleans(cells)) return booleanReading;
  const numbers = inferNumbers(cells, clues);
  if (numbers) return numbers;
  if (cells.every(isPlainDate)) return dateReading(cells, clues);
  return compared.length > 0 ? orderedReading(cells, compared, clues) : textReading;
}
