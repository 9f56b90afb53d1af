import type { Member } from '../runtime/core/enums.js';
import type { CalendarRuleName, PreferStep } from '../runtime/types.js';
import type { Scalar, ValueKind } from '../runtime/values/cell.js';
import type { Rule } from '../runtime/values/rule.js';
import type { TextList } from './text-list.js';

export interface ColumnData extends ValueKind {
  name: string;
  /** Whether `values` holds rules. */
  rules?: boolean;
  /** Of a column of bands. */
  unit?: string | undefined;
  /** Read values (see `Scalar`), in any order; repeats and unused ones do no harm. */
  values: readonly (Scalar | Rule<Scalar> | null)[] | TextList;
  /** For each row, its index in `values`. Left out when `values` has one entry a row. */
  codes?: Uint32Array;
}

/** Columns in the order of results. A decimal column gets the most decimals that any of its values has. */
export interface TableData {
  rows: number;
  columns: ColumnData[];
  /** The id column: a string with `ids: true` and no empty cell. */
  id: string;
  /** Whether the ids are only row numbers, since the source has none. */
  numbered?: boolean;
}

/** The two ends of a band have the same type, or are an integer and a decimal. */
export interface ConditionData {
  name: string;
  kind: Member<'ConditionKind'>;
  /** The only column, or a band's lower end. */
  first?: string | undefined;
  upper?: string | undefined;
  /** Whether the upper end is included. */
  through?: boolean | undefined;
}

/** An option of a price table that the core stores by name. A list repeats the name. */
export type Term = [
  name: string,
  value:
    | string
    | boolean
    | { decimal: string }
    | { field: string }
    | { field: string; value: Scalar; isText: boolean },
];

/** The prices, a lookup or an adjustment. */
export interface PricesData extends TableData {
  /** A decimal column that is empty only beside a note. Only a lookup may have none. */
  amount: string | undefined;
  /** An integer or decimal column; an empty cell counts as 0. */
  priority: string | undefined;
  prefer: PreferStep[];
  conditions: ConditionData[];
  /** Condition names. `resource` reads a string column with `ids: true`; `date` dates or datetimes. */
  stays: { resource: string; date: string; weekday?: string; nights?: string } | undefined;
  terms: Term[];
  /** The rows whose amount was written as a percentage, where not all amounts are percentages anyway. */
  percentRows: Uint32Array;
}

export interface CalendarData {
  /** The bounds, in milliseconds from 1970. */
  from: number;
  to: number;
  /**
   * A value for all, or a resource column: whole numbers, or text from `CoreBuilder.readRule`.
   * An empty cell means the default.
   */
  rules: Partial<Record<CalendarRuleName, number | string | { field: string }>>;
  /** Whether it was built from `days`, so that a resource added later starts out unavailable. */
  listedDaysOnly: boolean;
  /**
   * The first five columns are `id`, `resource` (both strings with `ids: true`), `from`, `to` (datetimes,
   * from < to) and `seats` (an integer), none with an empty cell. Extra columns follow.
   */
  reservations: TableData;
  /** For each reservation, 1 if it takes the whole capacity; its `seats` is then the capacity. */
  whole: Uint8Array;
}

/** Two rows, counted from 0, with the same id. */
export interface DuplicateId {
  first: number;
  second: number;
}
