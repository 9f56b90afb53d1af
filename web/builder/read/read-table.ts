import { printWarning } from '../../runtime/errors.js';
import { aborted, notify } from '../../runtime/load/interruptions.js';
import { peek } from './blocks.js';
import { decodeText } from './decode.js';
import { Report } from './faults.js';
import { isParquet, isZip, refuseBinary, refuseForeignText, textFormat } from './format.js';
import { gridTable } from './grid-table.js';
import { checkInput, type FileInput, nameOf } from './input.js';
import { jsonShape, jsonTable } from './json.js';
import { namedTable } from './named-table.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { ColumnPicks, type ReadJob, refuseOptions } from './read-job.js';
import { untilLine } from './reshape.js';
import { rounded } from './rounding.js';
import { workbookTable } from './sheets.js';
import { ExactNumber, type RowBatch, type TableSource } from './table-source.js';
import { readContent } from './unpack.js';

export type { FileInput, ReadOptions };

/** A table in a file: a `source` for `build`, and an async iterable of its rows as plain objects. */
export interface FileTable extends TableSource, AsyncIterable<Record<string, unknown>> {}

type BatchOptions = NonNullable<Parameters<TableSource['batches']>[0]>;

/** Shared between copies of the package, which a bundler may leave. */
const brand = Symbol.for('ratebook.table');

function guarded({ onProgress, onWarning = printWarning, ...rest }: BatchOptions): BatchOptions {
  return {
    ...rest,
    onProgress: (loaded, total) => notify('onProgress', () => onProgress?.(loaded, total), undefined),
    onWarning: (message, parts) => notify('onWarning', () => onWarning(message, parts), undefined),
  };
}

class TableReader implements FileTable {
  readonly name: string | undefined;
  readonly decimal: ReadOptions['decimal'];
  readonly dateOrder: ReadOptions['dateOrder'];
  delimiter: string | undefined;
  readonly #input: FileInput;
  readonly #options: ReadOptions;

  constructor(input: FileInput, options: ReadOptions) {
    this.#input = input;
    this.#options = { ...options };
    this.name = options.name ?? nameOf(input);
    this.decimal = options.decimal;
    this.dateOrder = options.dateOrder;
    Object.defineProperty(this, brand, { value: true });
  }

  async *batches(given: BatchOptions = {}): AsyncGenerator<RowBatch> {
    const listeners = guarded(given);
    const { lastRow, round, skipColumns, fillDown, grid } = this.#options;
    const report = new Report(this.name, listeners, { lastRow });
    const job: ReadJob = {
      ...this.#options,
      skipped: new ColumnPicks('skipColumns', skipColumns),
      filled: new ColumnPicks('fillDown', fillDown),
      percentages: given.percentages ?? false,
      headings: given.headings ?? false,
      namesSheet: given.namesSheet ?? grid !== undefined,
    };
    const { signal } = listeners;
    const content = readContent(this.#input, report, listeners);
    try {
      const [head, blocks] = await peek(content);
      const table = await this.#open(head, blocks, job, report);
      for await (const batch of round === undefined ? table : rounded(table, round, this, report)) {
        signal?.throwIfAborted();
        yield batch;
      }
      job.skipped.check(report);
      job.filled.check(report);
    } catch (error) {
      throw signal?.aborted ? aborted(`Reading ${this.name ?? 'the table'}`, signal) : error;
    } finally {
      await content.return(undefined);
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Record<string, unknown>> {
    const plain = (cell: unknown) => (cell instanceof ExactNumber ? cell.text : (cell ?? null));
    for await (const { columns, rows } of this.batches()) {
      for (const row of rows) yield Object.fromEntries(columns.map((name, at) => [name, plain(row[at])]));
    }
  }

  async #open(
    head: Uint8Array | undefined,
    blocks: AsyncIterable<Uint8Array>,
    options: ReadJob,
    report: Report,
  ): Promise<AsyncIterable<RowBatch>> {
    if (head) refuseBinary(head, report);
    if (isZip(head)) {
      refuseOptions(options, 'a workbook', ['keyed'], report);
      const { openSheets } = await import('./open-workbook.js');
      return workbookTable(await openSheets(blocks, report), options, report);
    }
    if (isParquet(head)) {
      const { parquetTable } = await import('./parquet/parquet-table.js');
      refuseOptions(options, 'a Parquet file', ['keyed', 'sheetColumn'], report);
      return namedTable(untilLine(parquetTable(blocks, options, report), options.lastRow), options, report);
    }
    const [opening = '', texts] = await peek(decodeText(blocks, options.encoding, report));
    if (opening === '' && !options.columns) throw report.invalid('the file is empty; export it again');
    refuseForeignText(opening, options.delimiter, report);
    const format = options.format ?? textFormat(opening, this.name);
    if (format === 'xlsx' || format === 'ods' || format === 'parquet') {
      const kind = format === 'parquet' ? 'Parquet file' : 'workbook';
      throw report.invalid(`the option format is "${format}", but this is not a ${kind}`);
    }
    if (format !== 'csv' && format !== 'tsv')
      return jsonTable(texts, jsonShape(opening, format), options, report);
    refuseOptions(options, 'a text file', ['keyed', 'sheetColumn'], report);
    const { csvGrids, detectDelimiter } = await import('./csv.js');
    this.delimiter =
      options.delimiter ??
      (format === 'tsv' ? '\t' : detectDelimiter(opening, options.headerRow, options.lastRow));
    return gridTable(csvGrids(texts, this.delimiter, report), 'text', options, report);
  }
}

/**
 * A table in a CSV, TSV, JSON, JSON Lines, xlsx, ods or Parquet file, gzipped or not. Nothing is read until it is
 * iterated or built from. A path, bytes or a Blob can be read again and again; a stream or Response once.
 */
export function readTable(input: FileInput, options: ReadOptions = {}): FileTable {
  checkInput(input);
  checkReadOptions(options);
  return new TableReader(input, options);
}

/** Whether a value came from {@link readTable}. */
export function isTableSource(value: unknown): value is FileTable {
  return typeof value === 'object' && value !== null && brand in value;
}
