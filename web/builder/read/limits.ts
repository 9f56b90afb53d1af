/** The limits of the file readers (docs/limits.md). */
export const readLimits = {
  /** Bytes that a gzip file, a workbook or a Parquet file may unpack to. */
  unpackedBytes: 2 ** 31,
  /** How many times its packed size it may grow, once it is past `freelyUnpackedBytes`. */
  unpackRatio: 250,
  freelyUnpackedBytes: 32 * 2 ** 20,
  /** Bytes of a workbook or Parquet file, which is held in memory, and of any part of a workbook but a sheet. */
  workbookBytes: 256 * 2 ** 20,
  /** Cells in the pages and dictionaries of a Parquet row group that are decoded at one time. */
  pageCells: 20_000_000,
  /** UTF-16 units in one row of a text or JSON file. */
  rowLength: 4 * 2 ** 20,
  /** Bytes of one iCalendar feed. */
  feedBytes: 64 * 2 ** 20,
  /** Occurrences that the rules of one feed may give within the calendar's bounds. */
  occurrences: 200_000,
} as const;
