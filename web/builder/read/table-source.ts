import type { RowFault, WarningListener } from './faults.js';

/** A stretch of a table's rows. */
export interface RowBatch {
  /** The column names so far. Later batches of a JSON source may add to the end. */
  columns: readonly string[];
  /**
   * Cells by column; a row may be shorter than `columns`. Text files give trimmed strings and null for an
   * empty cell. JSON and workbooks also give numbers, booleans, arrays and objects; a workbook's date cell
   * is ISO text with no offset, and a number too long for a double is `ExactNumber`.
   */
  rows: unknown[][];
  /** For each row, the line (or sheet row) that it starts on, from 1. */
  lines: number[];
  /** The sheet that the rows are from, where messages should name it. */
  sheet?: string;
  /** For each row that was made from a cell of a matrix, where its cells lie. */
  places?: CellPlaces[];
  advisor?: Advisor;
}

/** By column name, the heading under which the user sees a cell, and its line if that is not the row's. */
export type CellPlaces = ReadonlyMap<string, { column: string; line?: number }>;

/** Knows what a table's shape seems to be, and the reader options for it. It is asked once something fails. */
export interface Advisor {
  /** A sentence for an error about the columns. `isSure` is set where no other fix is likely. */
  onColumns(): { advice: string; isSure: boolean } | undefined;
  /** A sentence for a fault on this line. Each is given once. */
  onLine(line: number): string | undefined;
}

/** A number from a typed format whose digits a double would lose. Its point is always a dot. */
export class ExactNumber {
  constructor(readonly text: string) {}
}

/** A workbook's number that is shown as a percentage: 0.125 as 12.5%, or 12.5 with the sign as its unit. */
export class Percentage {
  constructor(
    readonly stored: number,
    readonly shown: number,
  ) {}

  toString(): string {
    return String(this.stored);
  }
}

/** What the builder needs of a table that was read from a file. */
export interface TableSource {
  /** The file's name, for messages. */
  readonly name: string | undefined;
  /** The decimal mark, when the caller named it. */
  readonly decimal: '.' | ',' | undefined;
  /** The order of day, month and year, when the caller named it. */
  readonly dateOrder: 'dmy' | 'mdy' | 'ymd' | undefined;
  /** The separator of a text file, known once the first batch is out. */
  readonly delimiter: string | undefined;
  /** Reads the table, at least one batch even with no rows. `onProgress` hears of bytes read. */
  batches(options?: {
    signal?: AbortSignal | undefined;
    onProgress?: (loaded: number, total: number | undefined) => void;
    /** Whether a workbook's percentages come as `Percentage`, and not as the numbers that it stores. */
    percentages?: boolean | undefined;
    /** Whether a short row with just one text, such as the heading of a section, is a row and not a fault. */
    headings?: boolean | undefined;
    /** Default: print each with `console.warn`. */
    onWarning?: WarningListener;
    /** Hears of each malformed row, which is then skipped. Without it the first one throws. */
    onFault?: (fault: RowFault) => void;
    /** Whether messages name the sheet even if only one is read. */
    namesSheet?: boolean | undefined;
  }): AsyncIterable<RowBatch>;
}
