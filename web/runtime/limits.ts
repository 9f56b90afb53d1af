/** The stated limits (docs/limits.md). The core holds the same ones in src/base/limits.h. */
export const limits = {
  rows: 50_000_000,
  fields: 1024,
  conditions: 64,
  /** UTF-16 units in one cell or filter value. */
  cellLength: 65_536,
  filterDepth: 32,
  filterTerms: 10_000,
  listLength: 100_000,
  sortFields: 16,
  /** The filter values and facts of one query, as the core gets them. */
  queryBytes: 32_000_000,
  /** Room for every sort field and the id, each at its longest. */
  cursorLength: 5_000_000,
  calendarDays: 36_600,
  snapshotBytes: 2 ** 31 - 1,
} as const;
