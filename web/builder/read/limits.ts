/** The limits of the file readers (docs/limits.md). */
export const readLimits = {
  /** Bytes that a gzip file, or one part of a workbook, may unpack to. */
  unpackedBytes: 2 ** 31,
  /** How many times its packed size it may grow, once it is past `freelyUnpackedBytes`. */
  unpackRatio: 250,
  freelyUnpackedBytes: 32 * 2 ** 20,
  /** Bytes of a workbook, which is held in memory, and of any part of it but a sheet. */
  workbookBytes: 256 * 2 ** 20,
  /** UTF-16 units in one row of a text or JSON file. */
  rowLength: 4 * 2 ** 20,
  /** Bytes of one iCalendar feed. */
  feedBytes: 64 * 2 ** 20,
  /** Occurrences that the rules of one feed may give within the calendar's bounds. */
  occurrences: 200_000,
} as const;
