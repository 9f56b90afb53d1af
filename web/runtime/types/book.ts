import type { Member } from '../core/enums.js';
import type { Calendar, CalendarReads, Period, Stay, StayQuery } from './calendar.js';
import type { PreferStep, Prices } from './prices.js';
import type { Connection, Table, TableWrites } from './table.js';
import type { Bill, BookReport, OrderInput, TermsInfo, TotalOptions } from './totals.js';
import type { AnyBook, AnyPrices, BookShape, Cell, FieldType, PricesShape } from './values.js';

/** Where a snapshot comes from, gzipped or not. A string is a URL; in Node, a path too. */
export type SnapshotSource = ArrayBuffer | ArrayBufferView | Blob | Response | URL | string;

/** The engine, for hosts that cannot find or compile it themselves. */
export type WasmSource = ArrayBuffer | ArrayBufferView | URL | string | WebAssembly.Module;

/** The options of `open`. */
export interface OpenOptions {
  wasm?: WasmSource | undefined;
  /** The largest page; default 10,000. */
  recordLimit?: number | undefined;
  /** The most WebAssembly memory that the book may take, in bytes; default 4 GiB. */
  memoryLimit?: number | undefined;
  /** Bytes read so far, and how many there are when that is known. */
  onProgress?: ((progress: { loaded: number; total: number | undefined }) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** A field of a table. */
export interface FieldInfo {
  name: string;
  type: FieldType;
  /** For a decimal, how many decimals it is returned with. */
  decimals?: number;
  /** Whether its cells may hold rules. */
  rules?: true;
}

/** A price condition, and the fields that it reads. */
export interface ConditionInfo {
  name: string;
  kind: Member<'ConditionKind'>;
  type: FieldType;
  /** For `equals`, `rules`, `bands` and `prefix`. */
  field?: string;
  from?: string;
  above?: string;
  to?: string;
  through?: string;
}

/** A table of a book. */
export interface TableInfo {
  rows: number;
  /** The name of the id field. */
  id: string;
  fields: FieldInfo[];
}

/** The price table of a book. */
export interface PricesInfo extends TableInfo, TermsInfo {
  amount: string;
  priority: string | null;
  prefer: PreferStep[];
  conditions: ConditionInfo[];
}

/** A lookup or an adjustment. A lookup need have no amount. */
export interface StepInfo extends Omit<PricesInfo, 'amount'> {
  amount: string | null;
}

/** The name of a calendar rule. */
export type CalendarRuleName = Member<'RuleKind'>;

/** What a book holds now. */
export interface BookInfo {
  /** Names the data that was opened: a snapshot's checksum, or a shelf's version. Writes do not change it. */
  version: string;
  formatVersion: number;
  timeZone: string;
  /** A table that the book lacks is left out. */
  tables: { prices?: PricesInfo; resources?: TableInfo; reservations?: TableInfo } & Record<
    string,
    (TableInfo & Partial<StepInfo>) | undefined
  >;
  /** Only in a book with options for totals: its further tables in order, and the facts that it takes. */
  totals?: {
    lookups: string[];
    adjustments: string[];
    /** With `ids`, text may be given as a whole number. */
    facts: { name: string; type: FieldType; ids?: true }[];
  };
  calendar: {
    from: string;
    to: string;
    /** The rules that are set: each a value for all resources, or the field that holds it. */
    rules: Partial<Record<CalendarRuleName, number | string | { field: string }>>;
  } | null;
  /** The price conditions that `stays` fills in. */
  stays: { resource: string; date: string; weekday: string | null; nights: string | null } | null;
  /** The size of the book's WebAssembly memory. */
  memoryBytes: number;
}

/** What changed in one table. */
export interface TableChanges {
  upsert: Record<string, Cell>[];
  remove: string[];
  /** Where ids are row numbers: names the rows that were numbered. A book of other rows refuses the set. */
  origin?: string;
}

/** The difference between a book as it was opened and as it is now. It is JSON data. A lookup or adjustment that changed is a member too, by its name. */
export interface ChangeSet {
  format: 1;
  prices?: TableChanges;
  resources?: TableChanges;
  reservations?: TableChanges & {
    /** The ids in `upsert` that were there at `open`, and so are moves. */
    moved: string[];
    /** The ids in `upsert` that take their resource's whole capacity. */
    whole: string[];
  };
}

/** The resource table. `free` keeps the resources that `reserve` would accept. */
export type Resources<S extends BookShape> = Table<S['resources'], { free?: Period | undefined }>;

type TablesOf<S extends BookShape> = S extends { tables: infer Tables } ? Tables : Record<string, AnyPrices>;

/** The lookups and adjustments of a book, by name, to read. */
export type TableViews<S extends BookShape> = {
  readonly [Name in keyof TablesOf<S>]: Prices<Extract<TablesOf<S>[Name], PricesShape>>;
};

/** The same, to read and write. */
export type Tables<S extends BookShape> = {
  readonly [Name in keyof TablesOf<S>]: Prices<Extract<TablesOf<S>[Name], PricesShape>> &
    TableWrites<Extract<TablesOf<S>[Name], PricesShape>>;
};

/** The reads of a book. */
export interface BookView<S extends BookShape = AnyBook> extends Disposable {
  readonly info: BookInfo;
  readonly prices: Prices<S['prices']>;
  readonly resources: Resources<S>;
  readonly calendar: CalendarReads<S['reservations']>;
  readonly tables: TableViews<S>;
  /** What the customer pays: the base price, then each adjustment. */
  total(order: OrderInput<S>, options?: TotalOptions): Bill<S['prices']['row']>;
  /** `check` of the prices, lookups and adjustments together. */
  check(options?: { limit?: number | undefined }): BookReport;
  /** Free resources with the totals of their stays, cheapest first. */
  stays(query: StayQuery<S>): Connection<Stay<S['resources']['row']>>;
  /** A read-only view of the book as it is now. */
  pin(): BookView<S>;
  /** A view whose reads share `records` records. The read that would overdraw throws `LIMIT_EXCEEDED`. */
  budget(records: number): this;
  /** Everything that changed since `open`. */
  changes(): ChangeSet;
  /** A snapshot of the book as it is now. */
  save(): Uint8Array;
  /** Releases the memory. Any later use throws `DISPOSED`. */
  dispose(): void;
}

/** An opened snapshot. Every read and write is synchronous. */
export interface Book<S extends BookShape = AnyBook> extends BookView<S> {
  readonly prices: Prices<S['prices']> & TableWrites<S['prices']>;
  readonly resources: Resources<S> & TableWrites<S['resources']>;
  readonly calendar: Calendar<S['reservations']>;
  readonly tables: Tables<S>;
  /** Replays another book's `changes()`, all or nothing. */
  apply(changes: ChangeSet): void;
}
