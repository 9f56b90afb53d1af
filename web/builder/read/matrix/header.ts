import { foldName } from '../../../runtime/values/folding.js';
import type { Report } from '../faults.js';
import { checkWidth, isFigure, isFilled, isLoneText, nameAt, nameOfCell, type Row } from '../grid.js';
import type { GridOptions } from '../options.js';
import type { ColumnPicks } from '../read-job.js';
import { isBodyCell, namesIn, usedPositions } from './find-header.js';
import { type Label, type ValueColumn, valueColumn } from './rows.js';

/** Rows of cells, and the line of each. */
export interface HeaderRows {
  rows: readonly Row[];
  lines: readonly number[];
}

const keyOf = (cell: unknown) => (isFilled(cell) ? foldName(nameOfCell(cell)) : '');
const namesOf = (headings: Row) => headings.filter(isFilled).map(nameOfCell);

function sameCells(left: Row, right: Row, from: number, to = Math.max(left.length, right.length)): boolean {
  for (let at = from; at < to; at++)
    if (left[at] !== right[at] && keyOf(left[at]) !== keyOf(right[at])) return false;
  return true;
}

/** A blank above a name belongs to the group on its left, but not across the start of a larger group. */
function withGroups(own: Row, left: Row): Row {
  let inGroup = true;
  return own.map((cell, level) => {
    const heading = cell ?? (inGroup && own.slice(level).some(isFilled) ? (left[level] ?? null) : null);
    inGroup &&= heading === (left[level] ?? null);
    return heading;
  });
}

/** What the header of a matrix makes of each column. */
export class MatrixHeader {
  readonly values: ValueColumn[] = [];
  /** The leading columns. Matrices side by side each have their own. */
  readonly blocks: Label[][] = [[]];
  /** The positions of labels, and of columns that are left out. */
  readonly others = new Set<number>();
  /** The position after the first leading columns. */
  readonly start: number;
  /** The position after the last heading. */
  readonly end: number;

  /** `bodyUses` are the positions at which the rows below have cells. */
  constructor(
    readonly header: HeaderRows,
    bodyUses: readonly number[],
    grid: GridOptions,
    skipped: ColumnPicks,
    report: Report,
  ) {
    const { rows, lines } = header;
    const headed = usedPositions(rows);
    this.end = (headed.at(-1) ?? -1) + 1;
    checkWidth(this.end, lines[0] as number, report);
    const ownAt = (position: number) =>
      rows.map((row) =>
        typeof row[position] === 'string' ? nameOfCell(row[position]) : (row[position] ?? null),
      );
    // A name in `down` or `across` is left out later, as a column of the result.
    const ownNames = new Set([...grid.down, ...grid.across].map(foldName));
    const isSkipped = (position: number, headings: Row) => {
      const names = namesOf(headings).filter((name) => !ownNames.has(foldName(name)));
      return skipped.among([...names, names.join(' / ') || nameAt(position)]).size > 0;
    };
    let left: Row = [];
    for (const position of [...new Set([...headed, ...bodyUses])].sort((one, other) => one - other)) {
      const own = ownAt(position);
      const name = namesOf(own).at(-1);
      if (name !== undefined && this.values.length > 0 && name === this.blocks[0]?.[0]?.name)
        this.blocks.push([]);
      const labels = this.blocks.at(-1) as Label[];
      // A grid to the right may repeat only the first of the leading columns.
      for (const label of this.blocks[0]?.slice(labels.length) ?? []) {
        if (label.name === name) break;
        labels.push(label);
      }
      const isLabel = labels.length < grid.down.length;
      const headings = isLabel ? own : withGroups(own, left);
      if (name !== undefined) left = isLabel ? [] : headings;
      if (isSkipped(position, headings)) this.others.add(position);
      else if (isLabel) {
        labels.push({ position, name });
        this.others.add(position);
      } else if (name !== undefined) {
        const [beside, column] = [this.values.at(-1), valueColumn(grid, position, labels, headings, lines)];
        column.isTwin = beside?.position === position - 1 && sameCells(beside.headings, headings, 0);
        this.values.push(column);
      }
    }
    this.start = (this.blocks[0]?.at(-1)?.position ?? 0) + 1;
  }

  /** Whether these rows are a header again, with the same headings or with others. */
  isFollowedBy(rows: readonly Row[]): boolean {
    const { start, header } = this;
    const last = header.rows.length - 1;
    const hasCorner = header.rows.some((row) => row.slice(0, start).some(isFilled));
    return header.rows.every((earlier, level) => {
      const row = rows[level];
      if (!row) return false;
      if (level === last && this.#repeats(row, earlier)) return true;
      const hasSameCorner = sameCells(row, earlier, 0, start);
      if (!hasSameCorner && (level === last || row.slice(start).some(isBodyCell))) return false;
      if (level < last) return namesIn(row, start) >= Math.min(2, namesIn(earlier, start));
      return hasCorner && namesIn(row, start) > 0 && !isLoneText(row);
    });
  }

  /** Whether a row says again what one of the header's rows does. */
  isRepeatedBy(row: Row): boolean {
    return this.header.rows.some((earlier) => this.#repeats(row, earlier));
  }

  /** Whether a row has the last header row's cells beside another label. Numbers may do that by chance. */
  isEchoedBy(row: Row): boolean {
    return this.values.length > 2 && sameCells(row, this.header.rows.at(-1) as Row, this.start);
  }

  #repeats(row: Row, earlier: Row): boolean {
    const { start } = this;
    if (!sameCells(row, earlier, start) || namesIn(row, start) === 0) return false;
    const isText = !row.slice(start).some(isFigure) && namesIn(row, start) > 1;
    return isText || sameCells(row, earlier, 0, start) || !row.slice(0, start).some(isFilled);
  }
}
