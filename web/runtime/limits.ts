import { coreLimits } from './core/boundary.js';

/** The stated limits (docs/limits.md): those of the core, and those that only arguments are checked against. */
export const limits = {
  ...coreLimits,
  /** UTF-16 units in one cell or filter value. */
  cellLength: 65_536,
  filterTerms: 10_000,
  listLength: 100_000,
  /** The filter values and facts of one query, as the core gets them. */
  queryBytes: 32_000_000,
  /** Room for every sort field and the id, each at its longest. */
  cursorLength: 5_000_000,
} as const;
