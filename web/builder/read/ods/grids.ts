import { limits } from '../../../runtime/limits.js';
import type { Report } from '../faults.js';
import { checkWidth, type Grid, textCell } from '../grid.js';
import type { Unpacking } from '../unpack.js';
import { Merges } from '../workbook/merges.js';
import { SheetCells } from '../workbook/sheet-cells.js';
import { cellValue } from './cell.js';
import type { WrittenRow } from './content.js';
import type { Styles } from './styles.js';

const cellsInGrid = 16_384;
/** What a cell counts for against the limits on unpacking, beside its text. */
const cellBytes = 8;

function valuesOf(written: WrittenRow, styles: Styles, cells: SheetCells, report: Report): unknown[] {
  const { line, style, columnStyles } = written;
  const row: unknown[] = [];
  for (const cell of written.cells) {
    for (let column = cell.column; column < cell.column + cell.repeats; column++) {
      cells.moveTo(line, column);
      const format = styles.formatOf(cell.attributes['style-name'] ?? style ?? columnStyles[column]);
      const read = cellValue(cell, format, cells);
      const value = typeof read === 'string' ? textCell(read, line, report) : read;
      if (value === null) break;
      checkWidth(column + 1, line, report);
      while (row.length < column) row.push(null);
      row.push(value);
    }
  }
  return row;
}

function addMerges({ cells }: WrittenRow, line: number, filled: number, merges: Merges): void {
  for (const { column, repeats, width, height } of cells) {
    if (width === 1 && height === 1) continue;
    for (let left = column; left < Math.min(column + repeats, filled); left++) {
      merges.add({ top: line, bottom: line + height - 1, left, right: left + width - 1 });
    }
  }
}

function bytesOf(row: readonly unknown[]): number {
  return row.reduce<number>((sum, cell) => sum + cellBytes + (typeof cell === 'string' ? cell.length : 0), 0);
}

/** Spells out the rows of one sheet. Repeating is a kind of packing, so it has the same limits. */
export async function* sheetGrids(
  pieces: AsyncIterable<WrittenRow[]>,
  styles: Styles,
  unpacking: Unpacking,
  report: Report,
  percentages: boolean,
): AsyncGenerator<Grid> {
  const [cells, merges] = [new SheetCells(report, percentages), new Merges()];
  let grid: Grid = { rows: [], lines: [] };
  let held = 0;
  const take = () => {
    const taken = grid;
    [grid, held] = [{ rows: [], lines: [] }, 0];
    return taken;
  };
  for await (const piece of pieces) {
    for (const written of piece) {
      const values = valuesOf(written, styles, cells, report);
      if (values.length === 0) continue;
      for (let line = written.line; line < written.line + written.repeats; line++) {
        if (line > limits.rows)
          throw report.tooLarge(`the sheet has more than the limit of ${limits.rows} rows`);
        const row = values.slice();
        addMerges(written, line, row.length, merges);
        merges.fill(row, line);
        unpacking.add(bytesOf(row));
        grid.rows.push(row);
        grid.lines.push(line);
        held += row.length;
        if (held >= cellsInGrid) yield take();
      }
    }
    yield take();
  }
}
