import { matchingNames } from '../names.js';
import type { Report } from './faults.js';
import { checkWidth } from './grid.js';
import { JoinedColumns } from './joined-columns.js';
import type { RowBatch } from './table-source.js';

/** One of several tables in a file. */
export interface SheetTable {
  name: string;
  read(report: Report): AsyncIterable<RowBatch>;
}

/** The rows of one sheet after another, each with its sheet's name in the first column. */
export async function* joinedSheets(
  sheets: Iterable<SheetTable> | AsyncIterable<SheetTable>,
  sheetColumn: string,
  fileReport: Report,
): AsyncGenerator<RowBatch> {
  const joined = new JoinedColumns([sheetColumn]);
  for await (const { name, read } of sheets) {
    const report = fileReport.ofSheet(name);
    for await (const batch of read(report)) {
      const [column] = matchingNames(sheetColumn, batch.columns);
      if (column !== undefined)
        throw report.invalid('the sheet has this column already; set sheetColumn to another name', {
          column,
        });
      const [, ...positions] = joined.positionsOf([sheetColumn, ...batch.columns]);
      const columns = joined.names;
      checkWidth(columns.length, batch.lines[0] ?? 1, report);
      const rows = batch.rows.map((cells) => {
        const row: unknown[] = columns.map(() => null);
        row[0] = name.trim();
        for (const [at, position] of positions.entries()) row[position] = cells[at] ?? null;
        return row;
      });
      yield { ...batch, columns, rows, sheet: name };
    }
    const doubt = joined.endPart();
    if (doubt) report.warn(doubt);
  }
  yield { columns: joined.names, rows: [], lines: [] };
}
