import { show } from '../../../runtime/errors.js';
import { isBandText } from '../../infer/band-text.js';
import { type Report, withAdvice } from '../faults.js';
import { Footnotes } from '../footnotes.js';
import { type Grid, isFigure, isFilled, isLoneText, nameAt, type Row, usualLength } from '../grid.js';
import { optionHint } from '../option-hint.js';
import type { GridOptions } from '../options.js';
import type { ReadJob } from '../read-job.js';
import { dropsAsTotal } from '../total-row.js';
import { usedPositions } from './find-header.js';
import { type HeaderRows, MatrixHeader } from './header.js';
import { holdsValue, type MatrixRows } from './rows.js';

const moreHeaderRows = 'if the header has more rows, give the grid a name across for each';

/** Takes the rows below the header of a matrix: amounts, headings of sections, footnotes, and the header again. */
export class MatrixBody {
  readonly footnotes: Footnotes;
  #header: MatrixHeader;
  #valuePositions = new Set<number>();
  /** By position, the last label that was written. */
  readonly #above = new Map<number, unknown>();
  readonly #warned = new Set<string>();
  readonly #filled: ReadonlySet<string>;
  readonly #uses: number[];
  readonly #usualLength: number;
  readonly #holdsFigures: boolean;
  /** The last row of amounts. */
  #last: { row: Row; line: number } | undefined;

  /** `delimited` is whether cells come from splitting text, where one too many or too few shifts the others. */
  constructor(
    header: HeaderRows,
    sample: Grid,
    private readonly delimited: boolean,
    private readonly grid: GridOptions,
    private readonly job: ReadJob,
    private readonly report: Report,
  ) {
    const body = sample.rows.slice(0, sample.rows.findLastIndex((row) => !isLoneText(row)) + 1);
    // A heading of a section is a label only if the rows below are filled from it.
    this.#uses = usedPositions(job.fillDown ? body : body.filter((row) => !isLoneText(row)));
    this.#usualLength = usualLength(body) ?? 0;
    this.#filled = job.filled.among(grid.down);
    this.#header = this.#open(header);
    this.#holdsFigures = body.some((row) => row.slice(this.#header.start).some(isFigure));
    this.footnotes = new Footnotes(this.#header.end);
  }

  /** Reads the row at `index`, or the header that starts there. Returns how many rows that took. */
  read({ rows, lines }: Grid, index: number, made: MatrixRows): number {
    const height = this.grid.across.length;
    const next = rows.slice(index, index + height);
    if (this.#header.isFollowedBy(next)) {
      this.#header = this.#open({ rows: next, lines: lines.slice(index, index + height) });
      return height;
    }
    const [row, line] = [rows[index] as unknown[], lines[index] as number];
    if (this.#header.isRepeatedBy(row)) return 1;
    const isNote = this.#isNote(row);
    if (!isNote && (!this.#fits(row, line) || dropsAsTotal(row, line, 'the row', this.job, this.report)))
      return 1;
    this.#fillLabels(row, line, isNote);
    if (isNote) return 1;
    if (this.#header.isEchoedBy(row))
      this.#warnOnce(
        'echo',
        'this row is read as amounts, though the header has the same; if it is a header, make its first cells the same too',
        line,
      );
    if (this.#mayBeHeader(row, line))
      this.#warnOnce(
        'header',
        'this row is read as amounts, but looks like the header of another grid; if it is, make its first cells those of the first header',
        line,
      );
    this.#last = { row, line };
    for (const { position, title, isTwin } of this.#header.values) {
      const clashes =
        isTwin &&
        row[position] !== row[position - 1] &&
        row.slice(position - 1, position + 1).every(holdsValue);
      if (clashes) this.#doubtHeading(title, line);
    }
    made.add(row, line, this.#header.values);
    return 1;
  }

  /** What messages call the column at a position in a row. */
  columnAt(position: number): string | undefined {
    const { values, blocks } = this.#header;
    const label = blocks.flat().find((one) => one.position === position);
    return label?.name ?? values.find((one) => one.position === position)?.title;
  }

  #open(rows: HeaderRows): MatrixHeader {
    const { grid, report } = this;
    const header = new MatrixHeader(rows, this.#uses, grid, this.job.skipped, report);
    const line = rows.lines[0] as number;
    if (header.values.length === 0) {
      const fix = 'name only the leading columns as down, or set headerRow to the first line of the header';
      throw report.invalid(`the header of the grid has no column of amounts; ${fix}`, { line });
    }
    const seen = new Set<string>();
    for (const { headings, title, labels, isTwin } of header.values) {
      const blank = grid.across[headings.indexOf(null)];
      if (blank !== undefined)
        this.#warnOnce(
          'blank',
          `this column has no heading for ${show(blank)}, so it applies to any; write one, or * if any is meant`,
          line,
          title,
        );
      const key = `${labels[0]?.position} ${title}`;
      if (seen.has(key) && !isTwin) this.#doubtHeading(title, line);
      seen.add(key);
    }
    this.#valuePositions = new Set(header.values.map(({ position }) => position));
    return header;
  }

  /** Whether a row has no amounts, but at most a heading or footnote, which may be merged across the columns. */
  #isNote(row: Row): boolean {
    const { others } = this.#header;
    if (!row.some((cell, at) => !others.has(at) && holdsValue(cell))) return true;
    return isLoneText(row) && (this.#holdsFigures || /\s/.test(String(row.find(isFilled))));
  }

  /** Whether a row stands apart from the one before, and has headings for amounts, or a corner for its figures. */
  #mayBeHeader(row: Row, line: number): boolean {
    if (!this.#last || line <= this.#last.line + 1) return false;
    const { values, start } = this.#header;
    const cells = values.map(({ position }) => row[position]).filter(holdsValue);
    if (cells.length < 2 || new Set(cells).size < cells.length) return false;
    const isBand = (cell: unknown) => typeof cell === 'string' && isBandText(cell);
    const corner = row.slice(0, start).filter(isFilled).join('');
    return cells.some(isBand) || (this.#last.row.slice(0, start).some(isFigure) && !/[\d*]/.test(corner));
  }

  #fits(row: Row, line: number): boolean {
    const { end, others, header, values } = this.#header;
    const refuse = (message: string, column: string | undefined) => {
      this.report.fault(withAdvice(message, this.footnotes.adviceAt(line)), line, column);
      return false;
    };
    for (const [at, cell] of row.entries()) {
      if (this.#valuePositions.has(at) || others.has(at) || !holdsValue(cell)) continue;
      const column = nameAt(at);
      if (this.job.skipped.among([column]).size > 0) others.add(at);
      else {
        const quote =
          this.delimited && at >= end ? 'put quotes around a cell that holds the separator, ' : '';
        const skip = optionHint({ skipColumns: [...this.job.skipped.names, column] });
        return refuse(
          `${show(cell)} has no heading above it; ${quote}give the column one, or leave it out with ${skip}`,
          column,
        );
      }
    }
    if (!this.delimited) return true;
    const counts = () => `the row has ${row.length} cells, but the header has ${end}`;
    if (row.length < end && !this.job.shortRows)
      return refuse(
        `${counts()}; complete it, or set the option shortRows to read the missing cells as empty`,
        this.columnAt(row.length),
      );
    // An empty cell too many may be the last column's, pushed out by a split cell.
    const isLong = row.length > Math.max(this.#usualLength, ...header.rows.map(({ length }) => length));
    if (!isLong || !isFilled(row[end - 1])) return true;
    return refuse(`${counts()}; put quotes around a cell that holds the separator`, values.at(-1)?.title);
  }

  #fillLabels(row: unknown[], line: number, isNote: boolean): void {
    for (const labels of this.#header.blocks) {
      const written = labels.map(({ position }) => row[position] ?? null);
      let opensGroup = false;
      for (const [index, { position, name }] of labels.entries()) {
        const column = this.grid.down[index] as string;
        if (written[index] !== null) {
          opensGroup ||= written[index] !== this.#above.get(position);
          // A merged heading belongs to the first column that it covers.
          if (!isNote || written[index] !== written[index - 1]) this.#above.set(position, written[index]);
        } else if (this.#filled.has(column)) row[position] = this.#above.get(position) ?? null;
        // Beside a new label, a blank does not mean the one above.
        else if (opensGroup) this.#above.delete(position);
        else if (!isNote && labels === this.#header.blocks[0])
          this.#doubtBlank(written, index, position, line, name ?? column);
      }
    }
  }

  /** A blank after the last label, or with none above it, is rather the open end of a range. */
  #doubtBlank(labels: Row, index: number, position: number, line: number, column: string): void {
    const problem = 'this blank means any value';
    if (this.#above.has(position) && (index === 0 || labels.slice(index).some(isFilled))) {
      const fill = optionHint({ fillDown: [...this.#filled, this.grid.down[index] as string] });
      const above = show(this.#above.get(position));
      this.#warnOnce(
        `label ${index}`,
        `${problem}, not ${above} as above; read the file with ${fill}, or write * if any is meant`,
        line,
        column,
      );
    } else if (!labels.some(isFilled))
      this.#warnOnce('label', `${problem}; write * if that is meant, or ${moreHeaderRows}`, line, column);
  }

  #doubtHeading(title: string, line: number): void {
    this.#warnOnce('twice', `two columns have this heading; ${moreHeaderRows}, or rename one`, line, title);
  }

  #warnOnce(topic: string, message: string, line: number, column?: string): void {
    if (!this.#warned.has(topic)) this.report.warn(message, { line, column });
    this.#warned.add(topic);
  }
}
