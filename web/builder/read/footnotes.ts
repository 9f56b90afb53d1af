import { filledCount, type Grid, isFigure, isFilled, isLoneText, type Row } from './grid.js';
import { optionHint } from './option-hint.js';

/** Follows where a table seems to end and notes begin, so that a fault below can say so. */
export class Footnotes {
  #lastRow: number | undefined;
  #hasNotes = false;
  #isSaid = false;

  /** `width` is the position after the table's last named column. */
  constructor(private readonly width: number) {}

  /** Takes the next rows, before any of them is reported. */
  see({ rows, lines }: Grid): void {
    const last = rows.findLastIndex((row) => !this.#isSparse(row) && !row.slice(this.width).some(isFilled));
    if (last >= 0) [this.#lastRow, this.#hasNotes] = [lines[last], false];
    const isNote = (row: Row) => this.#isSparse(row) && row.some((cell) => /\s|^\*/.test(String(cell)));
    this.#hasNotes ||= rows.slice(last + 1).some(isNote);
  }

  /** The advice for the first fault among the notes. */
  adviceAt(line: number): string | undefined {
    const lastRow = this.#lastRow;
    if (this.#isSaid || !this.#hasNotes || lastRow === undefined || line <= lastRow) return undefined;
    this.#isSaid = true;
    return `If the rows below line ${lastRow} are footnotes, read the file with ${optionHint({ lastRow })}`;
  }

  #isSparse(row: Row): boolean {
    return (
      this.width > 1 && (isLoneText(row) || (!row.some(isFigure) && filledCount(row) <= 2 && this.width > 2))
    );
  }
}
