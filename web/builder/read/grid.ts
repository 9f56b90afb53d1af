import { limits } from '../../runtime/limits.js';
import type { Report } from './faults.js';
import { ExactNumber } from './table-source.js';

export type Row = readonly unknown[];

/** Rows of cells before any is known to be the header. Empty rows are left out; an empty cell is null. */
export interface Grid {
  rows: unknown[][];
  lines: number[];
  /** Rows that could not be split into cells. They count only if they lie below the header. */
  broken?: { line: number; position: number; message: string }[];
}

/** A cell's text without its padding; null when nothing is left. */
export function textCell(text: string, line: number, report: Report): string | null {
  const trimmed = text.trim();
  if (trimmed.length > limits.cellLength) {
    throw report.tooLarge(`a cell is longer than the limit of ${limits.cellLength} characters`, { line });
  }
  return trimmed === '' ? null : trimmed;
}

/** Throws when a table has too many columns. */
export function checkWidth(width: number, line: number, report: Report): void {
  if (width <= limits.fields) return;
  throw report.tooLarge(`the table has more than the limit of ${limits.fields} columns`, { line });
}

const figure = /^[-+(]?\p{Sc}?\s?[-+]?[.,]?\d[\d\s.,'’:/TZ+-]*(?:[eE][-+]?\d+|[AP]M)?\s?[\p{Sc}%)]?$/u;

/** Whether a cell is a number, date or truth value: what a column's name seldom is. */
export function isFigure(cell: unknown): boolean {
  if (typeof cell === 'string') return cell.length <= 40 && figure.test(cell);
  return cell !== null && cell !== undefined;
}

/** Whether a cell is a figure, and not a date. */
export function isAmount(cell: unknown): boolean {
  return isFigure(cell) && !/^\d{4}[-/.]\d\d?[-/.]\d|^\d\d?[-/.]\d\d?[-/.]\d/.test(String(cell));
}

/** How many cells of a row are not empty. */
export function filledCount(row: readonly unknown[]): number {
  return row.reduce<number>((count, cell) => (cell === null ? count : count + 1), 0);
}

export function isFilled(cell: unknown): boolean {
  return cell !== null && cell !== undefined;
}

/** A cell as the name of a column, on one line. */
export function nameOfCell(cell: unknown): string {
  return cell instanceof ExactNumber ? cell.text : String(cell).replace(/\s*\n\s*/g, ' ');
}

/** What a column with no name is called. */
export function nameAt(position: number): string {
  return `column_${position + 1}`;
}

/** A merged title or group name fills several cells, but names one at most. */
export function withoutRepeats(row: Row): Row {
  return row.map((cell, at) => (at > 0 && cell === row[at - 1] ? null : cell));
}

/** Whether a row holds one text and nothing else, as a title or footnote does, merged or not. */
export function isLoneText(row: Row): boolean {
  const text = row.find(isFilled);
  return !isFigure(text) && row.every((cell) => cell === text || !isFilled(cell));
}

/** The median number of cells in a row. */
export function usualLength(rows: readonly Row[]): number | undefined {
  return rows.map((row) => row.length).sort((left, right) => left - right)[(rows.length - 1) >> 1];
}
