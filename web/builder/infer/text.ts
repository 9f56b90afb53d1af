import { show, ValueFault } from '../../runtime/errors.js';
import { normalText } from '../../runtime/values/cell.js';
import { decimalText } from '../../runtime/values/decimal.js';
import { isDate } from '../../runtime/values/kinds.js';
import { ExactNumber } from '../read/table-source.js';
import type { Reading } from './reading.js';

/** The digits of a cell that its source typed as a number; undefined for any other cell. */
export function typedDigits(cell: unknown): string | undefined {
  if (cell instanceof ExactNumber) return cell.text;
  if (Number.isInteger(cell) && !Number.isSafeInteger(cell)) {
    throw new ValueFault(`${show(cell)} is past 2^53 - 1, so it may have lost digits; pass it as text`);
  }
  return typeof cell === 'number' || typeof cell === 'bigint' ? String(cell) : undefined;
}

export function isTypedNumber(cell: unknown): boolean {
  return typeof cell === 'number' || typeof cell === 'bigint' || cell instanceof ExactNumber;
}

/** Whether a cell is an array or object, rather than a value. */
export function isComposite(cell: unknown): boolean {
  return typeof cell === 'object' && cell !== null && !(isDate(cell) || cell instanceof ExactNumber);
}

/** A cell of a string column as text. Throws a ValueFault. */
export function cellText(cell: unknown): string {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'boolean') return String(cell);
  if (isDate(cell) && !Number.isNaN(cell.getTime())) return cell.toISOString();
  const digits = typedDigits(cell);
  if (digits === undefined) throw new ValueFault(`${show(cell)} is not a value that a table can hold`);
  return typeof cell === 'number' ? decimalText(digits) : digits;
}

export const textReading: Reading = { type: 'string', plain: cellText };

/** The text of a cell that is text or a number; empty for any other. */
export function writtenAs(cell: unknown): string {
  if (cell instanceof ExactNumber) return cell.text;
  return typeof cell === 'string' || isTypedNumber(cell) ? String(cell) : '';
}

/** A column's name with the words of `validFrom` set apart. */
export function nameWords(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, ' $&');
}

/** A cell as an id, in NFC. Throws a ValueFault. */
export function idText(cell: unknown): string {
  if (cell === null || cell === undefined || cell === '')
    throw new ValueFault('the id is empty; every row needs one');
  return normalText(cellText(cell));
}
