import { show } from '../../runtime/errors.js';
import { type Report, withAdvice } from './faults.js';
import { checkWidth, isFilled, isLoneText, nameAt, nameOfCell, usualLength } from './grid.js';
import { type Refusal, sameNames } from './header.js';
import { optionHint } from './option-hint.js';
import type { ReadJob } from './read-job.js';
import type { ShapeAdvisor } from './shape-advisor.js';

/** What a table's header says, and the rows just below it. */
export interface Heading {
  cells: readonly unknown[];
  line: number;
  sample: readonly unknown[][];
  /** The line of each row of the sample. */
  lines: readonly number[];
  /** Whether cells come from splitting text, where one too many or too few shifts the others. */
  delimited: boolean;
}

const cellCount = (count: number) => (count === 1 ? '1 cell' : `${count} cells`);

/** Fits rows to the header's columns, and refuses those that do not fit. */
export class Layout {
  columns: readonly string[] = [];
  /** For each column, its position in a row. */
  readonly #positions: number[] = [];
  /** Positions with no name, in which no data has been seen. */
  #spare: number[] = [];
  #inPlace = true;
  #hasRepeated = false;
  readonly #needed: number;
  readonly #usualLength: number;
  readonly #lastMayBeEmpty: boolean;

  constructor(
    private readonly heading: Heading,
    private readonly options: ReadJob,
    private readonly report: Report,
    readonly advisor: ShapeAdvisor,
    private readonly refuse: Refusal,
  ) {
    const { cells, line, sample, lines } = heading;
    const names = cells.map((cell, position) => (cell === null ? this.#nameAt(position) : nameOfCell(cell)));
    const skipped = options.skipped.among(names);
    for (const [position, name] of names.entries()) {
      if (skipped.has(name)) continue;
      const firstUse =
        cells[position] === null ? lines[sample.findIndex((row) => isFilled(row[position]))] : line;
      if (firstUse === undefined) this.#spare.push(position);
      else if (cells[position] === null) this.#addUnnamed(position, line, firstUse);
      else this.#add(name, position, line);
    }
    this.#needed = cells.findLastIndex((cell) => cell !== null) + 1;
    this.#usualLength = usualLength(sample) ?? cells.length;
    this.#lastMayBeEmpty = sample.some((row) => row[this.#needed - 1] === null);
  }

  /** The row's cells by column, or undefined for a row that is skipped. */
  fit(row: unknown[], line: number): unknown[] | undefined {
    if (row.length !== this.heading.cells.length && !this.#acceptsLength(row, line)) return undefined;
    if (this.#repeatsHeader(row)) {
      if (!this.#hasRepeated) this.report.warn('skipped a repeat of the header, and any after it', { line });
      this.#hasRepeated = true;
      return undefined;
    }
    for (const position of this.#spare) {
      if ((row[position] ?? null) !== null) this.#addUnnamed(position, line);
    }
    if (this.#inPlace && row.length === this.#positions.length) return row;
    return this.#positions.map((position) => row[position] ?? null);
  }

  /** The name of the column at a position in a row. */
  columnAt(position: number): string | undefined {
    return this.columns[this.#positions.indexOf(position)];
  }

  #repeatsHeader(row: unknown[]): boolean {
    const { cells } = this.heading;
    const last = this.#needed - 1;
    return row[last] === cells[last] && this.columns.length > 1 && sameNames(row, cells);
  }

  #acceptsLength(row: unknown[], line: number): boolean {
    const { cells, delimited } = this.heading;
    const counts = () => `the row has ${cellCount(row.length)}, but the table has ${this.#needed} columns`;
    if (row.length < cells.length) {
      if (!delimited || row.length >= this.#needed || this.options.shortRows) return true;
      if (this.options.headings && isLoneText(row)) return true;
      const missing = this.columns[this.#positions.findIndex((position) => position >= row.length)];
      const fix = 'complete or remove it, or set the option shortRows to read the missing cells as empty';
      this.report.fault(withAdvice(`${counts()}; ${fix}`, this.advisor.onLine(line)), line, missing);
      return false;
    }
    const extra = row.slice(cells.length).find((cell) => cell !== null);
    // An empty cell too many is harmless, unless it may be the last column's, pushed out by a split cell.
    const mayBeShifted = delimited && row.length !== this.#usualLength && this.#lastMayBeEmpty;
    if (extra === undefined && !(mayBeShifted && row[this.#needed - 1] !== null)) return true;
    const message = delimited
      ? `${counts()}; put quotes around a cell that holds the separator, or set the option delimiter`
      : `${show(extra)} lies to the right of the last column; give that column a name, or remove the cell`;
    this.report.fault(withAdvice(message, this.advisor.onLine(line)), line, this.columns.at(-1));
    return false;
  }

  #nameAt(position: number): string {
    let name = nameAt(position);
    while (this.heading.cells.includes(name)) name += '_';
    return name;
  }

  #addUnnamed(position: number, line: number, firstUse = line): void {
    const name = this.#nameAt(position);
    const message = `column ${position + 1} holds data but has no name; it is read as ${show(name)}; to name it, set columns and headerRow, or leave it out with ${optionHint({ skipColumns: [...this.options.skipped.names, name] })}`;
    this.report.warn(withAdvice(message, this.advisor.footnotes?.adviceAt(firstUse)), { line });
    this.#spare = this.#spare.filter((other) => other !== position);
    this.#add(name, position, line);
  }

  #add(name: string, position: number, line: number): void {
    checkWidth(this.columns.length + 1, line, this.report);
    if (this.columns.includes(name)) {
      const fix = `rename one, or set the option columns to all the names and headerRow to ${line}`;
      throw this.refuse(`two columns have this name; ${fix}`, { line, column: name });
    }
    this.#inPlace &&= position === this.columns.length;
    this.columns = [...this.columns, name];
    this.#positions.push(position);
  }
}
