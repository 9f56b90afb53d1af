import { isFilled, nameAt, nameOfCell, type Row } from '../grid.js';
import { type GridOptions, gridColumns } from '../options.js';
import type { CellPlaces, RowBatch } from '../table-source.js';

/** A leading column, and what the user sees it called. */
export interface Label {
  position: number;
  name: string | undefined;
}

/** A column of amounts. */
export interface ValueColumn {
  position: number;
  labels: readonly Label[];
  /** One for each header row. */
  headings: Row;
  /** What messages call it. */
  title: string;
  places: CellPlaces;
  /** Whether it has the headings of the column beside it, as where cells are merged across both. */
  isTwin?: boolean;
}

const rowsInBatch = 16_384;
const dashes = /^[-‐‑‒–—―−]+$/;

export const isDash = (cell: unknown) => typeof cell === 'string' && dashes.test(cell);

/** Whether a cell of a matrix becomes a row. */
export const holdsValue = (cell: unknown) => isFilled(cell) && !isDash(cell);

/** `lines` are those of the header rows, where the file has them. */
export function valueColumn(
  grid: GridOptions,
  position: number,
  labels: readonly Label[],
  headings: Row,
  lines: readonly number[] = [],
): ValueColumn {
  const title = [...new Set(headings.filter(isFilled).map(nameOfCell))].join(' / ') || nameAt(position);
  const places = gridColumns(grid).map((name, at) => {
    const line = lines[at - labels.length];
    const column = at < labels.length ? (labels[at]?.name ?? name) : title;
    return [name, { column, ...(line !== undefined && { line }) }] as const;
  });
  return { position, labels, headings, title, places: new Map(places) };
}

/** Gathers the rows that a matrix's cells become. */
export class MatrixRows {
  readonly #columns: readonly string[];
  #made: Required<Pick<RowBatch, 'rows' | 'lines' | 'places'>> = { rows: [], lines: [], places: [] };

  constructor(grid: GridOptions) {
    this.#columns = gridColumns(grid);
  }

  get isFull(): boolean {
    return this.#made.rows.length >= rowsInBatch;
  }

  add(row: Row, line: number, columns: readonly ValueColumn[]): void {
    for (const { position, labels, headings, places, isTwin } of columns) {
      if (!holdsValue(row[position]) || (isTwin && row[position] === row[position - 1])) continue;
      const cells: unknown[] = labels.map((label) => row[label.position] ?? null);
      cells.push(...headings, row[position]);
      this.#made.rows.push(cells);
      this.#made.lines.push(line);
      this.#made.places.push(places);
    }
  }

  /** The rows since the last call. */
  take(): RowBatch {
    const batch = { columns: this.#columns, ...this.#made };
    this.#made = { rows: [], lines: [], places: [] };
    return batch;
  }
}
