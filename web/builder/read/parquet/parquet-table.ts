import type { FileMetaData, RowGroup } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { RatebookError, ValueFault } from '../../../runtime/errors.js';
import { limits } from '../../../runtime/limits.js';
import { foldName } from '../../../runtime/values/folding.js';
import { allBytes } from '../blocks.js';
import type { Report } from '../faults.js';
import { checkWidth } from '../grid.js';
import { readLimits } from '../limits.js';
import { optionHint } from '../option-hint.js';
import type { ReadOptions } from '../options.js';
import type { RowBatch } from '../table-source.js';
import { Unpacking } from '../unpack.js';
import { cellsOf } from './cells.js';
import { checkHeader, readerOf, within } from './claims.js';
import { loadCodec } from './codecs.js';
import { type Column, ColumnPages, type PageSource } from './pages.js';

const cellsInBatch = 16_384;
const pandasIndex = /^__index_level_\d+__$/;

const leaveOut = (name: string) => `leave it out with ${optionHint({ skipColumns: [name] })}`;

/** What is thrown while a file is decoded, as the error that its owner should see. */
function explained(cause: unknown, report: Report, column?: string): Error {
  if (cause instanceof RatebookError) return cause;
  if (!(cause instanceof ValueFault) || column === undefined)
    return report.invalid('the Parquet file is cut short or damaged; download or export it again', {
      column,
    });
  const message = `${cause.message}; export it another way, or ${leaveOut(column)}`;
  return cause.pastLimit ? report.tooLarge(message, { column }) : report.invalid(message, { column });
}

function readFooter(bytes: Uint8Array, report: Report): FileMetaData {
  const end = bytes.length - 8;
  checkHeader(readerOf(bytes, end - within(readerOf(bytes).view.getUint32(end, true), end)));
  const footer = parquetMetadata(bytes, { geoparquet: false });
  const rows = footer.row_groups.reduce((sum, group) => sum + within(group.num_rows, Infinity), 0);
  if (rows > limits.rows) throw report.tooLarge(`the table has more than the limit of ${limits.rows} rows`);
  if (rows !== Number(footer.num_rows)) throw new RangeError('rows are missing');
  return footer;
}

/** The names of all columns, and those of them that are read. */
function chooseColumns(footer: FileMetaData, options: ReadOptions, report: Report) {
  const { children } = parquetSchema(footer);
  checkWidth(children.length, 1, report);
  const skipped = new Set(options.skipColumns?.map(foldName));
  const names: string[] = [];
  const read = new Map<number, Column>();
  for (const [position, { element, children: inner }] of children.entries()) {
    const name = element.name.trim() || `column_${position + 1}`;
    const place = { column: name };
    if (names.includes(name)) throw report.invalid('two columns have this name; rename one', place);
    names.push(name);
    if (skipped.has(foldName(name))) continue;
    if (inner.length > 0 || element.repetition_type === 'REPEATED') {
      throw report.invalid(
        `the column is nested: it holds lists, maps or records; flatten it, or ${leaveOut(name)}`,
        place,
      );
    }
    const toCell = cellsOf(element);
    if (!toCell) {
      const type = element.logical_type?.type ?? element.converted_type ?? element.type ?? 'unknown';
      throw report.invalid(
        `the column's type, ${type}, is not read; export it as text, or ${leaveOut(name)}`,
        place,
      );
    }
    if (pandasIndex.test(name))
      report.warn(`the index of a data frame is read as a column; name it, or ${leaveOut(name)}`, place);
    read.set(position, { name, element, toCell });
  }
  if (names.length === 0) throw report.invalid('the file has no columns; export it again');
  return { names, read };
}

/** The columns of a row group, by their positions. */
async function openGroup(group: RowGroup, read: Map<number, Column>, source: PageSource, report: Report) {
  const chunks = new Map(group.columns.map((chunk) => [chunk.meta_data?.path_in_schema?.[0], chunk]));
  const opened = new Map<number, ColumnPages>();
  for (const [position, column] of read) {
    const { meta_data: chunk, file_path, crypto_metadata } = chunks.get(column.element.name) ?? {};
    const unpack = chunk && (await loadCodec(chunk.codec));
    try {
      if (crypto_metadata) throw new ValueFault('the column is encrypted');
      if (file_path) throw new ValueFault('the column lies in another file');
      if (!chunk?.codec || chunk.type !== column.element.type) throw new RangeError('the column is missing');
      if (!unpack) throw new ValueFault(`the column is packed with ${chunk.codec}, which is not read`);
      opened.set(position, new ColumnPages(source, column, chunk, unpack, Number(group.num_rows)));
    } catch (cause) {
      throw explained(cause, report, column.name);
    }
  }
  return opened;
}

/** Counts the cells of the pages that are open at one time. */
function cellHolder(report: Report): PageSource['hold'] {
  let held = 0;
  return (cells) => {
    held += cells;
    if (held <= readLimits.pageCells) return;
    throw report.tooLarge(
      `the pages of a row group hold more than the limit of ${readLimits.pageCells} cells at once; export it with smaller row groups`,
    );
  };
}

function describe(bytes: Uint8Array, options: ReadOptions, report: Report) {
  try {
    const footer = readFooter(bytes, report);
    return { groups: footer.row_groups, ...chooseColumns(footer, options, report) };
  } catch (cause) {
    throw explained(cause, report);
  }
}

/** The table in a Parquet file. Its index is at its end, so the packed bytes are held while the rows stream. */
export async function* parquetTable(
  blocks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  report: Report,
): AsyncGenerator<RowBatch> {
  const misplaced = (['columns', 'headerRow'] as const).find((option) => options[option] !== undefined);
  if (misplaced) throw report.invalid(`a Parquet file names its own columns; remove the option ${misplaced}`);
  const bytes = await allBytes(blocks, readLimits.workbookBytes);
  if (!bytes) {
    const limit = `${readLimits.workbookBytes / 2 ** 20} MiB`;
    throw report.tooLarge(
      `the Parquet file is larger than the limit of ${limit}; split it, or export it as CSV`,
    );
  }
  const { groups, names, read } = describe(bytes, options, report);
  const unpacking = new Unpacking(bytes.length, report);
  const rowsInBatch = Math.ceil(cellsInBatch / names.length);
  const emptyRow = names.map(() => null);
  let line = 0;
  yield { columns: names, rows: [], lines: [] };
  for (const group of groups) {
    let left = Number(group.num_rows);
    if (left === 0) continue;
    // A run of equal cells takes no room, so each cell counts as a byte.
    unpacking.add(left * names.length);
    const opened = await openGroup(group, read, { bytes, unpacking, hold: cellHolder(report) }, report);
    for (; left > 0; left -= rowsInBatch) {
      const rows = Array.from({ length: Math.min(left, rowsInBatch) }, (): unknown[] => emptyRow.slice());
      for (const [position, pages] of opened) {
        await pages.fill(rows, position).catch((cause) => {
          throw explained(cause, report, names[position]);
        });
      }
      yield { columns: names, rows, lines: rows.map(() => ++line) };
    }
  }
}
