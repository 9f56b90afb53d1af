import { show } from '../../../runtime/errors.js';
import type { Report } from '../faults.js';
import { ExactNumber } from '../table-source.js';
import { type NumberFormat, numberCell, percentCell } from './number-format.js';

export const recalculate = 'open the workbook in a spreadsheet program, recalculate it and save it';

function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** Reads the values of one sheet's cells, and warns once a column of those that may mislead. */
export class SheetCells {
  #line = 0;
  #column = 0;
  readonly #currencies = new Map<number, string>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly report: Report,
    private readonly percentages: boolean,
  ) {}

  /** Says which cell is read next. Lines count from 1, and columns from 0. */
  moveTo(line: number, column: number): void {
    this.#line = line;
    this.#column = column;
  }

  /** What messages call the cell. */
  get name(): string {
    const isPlaced = this.#column >= 0 && Number.isSafeInteger(this.#column);
    return isPlaced ? `cell ${columnLetters(this.#column)}${this.#line}` : 'a cell';
  }

  number(text: string, format: NumberFormat | undefined, from1904 = false): unknown {
    if (format?.currency) this.#noteCurrency(format.currency);
    const cell = numberCell(text, format, from1904);
    if (cell instanceof ExactNumber && cell.text !== text) {
      this.warnOnce(
        'digits',
        'holds a number whose last digits the spreadsheet dropped; store long ids as text',
      );
    }
    return this.percentages ? percentCell(cell, format) : cell;
  }

  /** An error such as `#N/A` is text. */
  error(text: string): string {
    this.warnOnce('error', `holds the spreadsheet error ${show(text)}`);
    return text;
  }

  warnOnce(topic: string, message: string): void {
    const key = `${topic} ${this.#column}`;
    if (!this.#warned.has(key)) this.report.warn(`${this.name} ${message}`, { line: this.#line });
    this.#warned.add(key);
  }

  #noteCurrency(currency: string): void {
    const first = this.#currencies.get(this.#column);
    if (first === undefined) this.#currencies.set(this.#column, currency);
    else if (first !== currency) {
      const message = `is shown in ${show(currency)} and cells above it in ${show(first)}`;
      this.warnOnce('currency', `${message}; only the number is read, so give the currency a column`);
    }
  }
}
