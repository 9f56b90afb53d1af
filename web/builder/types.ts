import type { Member } from '../runtime/core/enums.js';
import type { DecimalInput, FieldType, PreferStep, TimeInput, WasmSource } from '../runtime/types.js';
import type { FileInput, FileTable, ReadOptions } from './read/read-table.js';

/** A table's rows: a path (in Node), a file's bytes, `readTable(…)`, any (async) iterable of objects, or several of those in turn. */
export type Source =
  | string
  | URL
  | Uint8Array
  | ArrayBuffer
  | Blob
  | FileTable
  | ({ path: string } & ReadOptions)
  | { concat: readonly Source[] }
  | Iterable<object>
  | AsyncIterable<object>;

/** Types by column name, where inference should not decide. */
export type FieldTypes = Readonly<Record<string, FieldType>>;

/** A condition on one column. With `rules`, its cells may hold rules such as `DE|AT` or `12..24`. */
export interface ColumnCondition {
  name: string;
  /** The column; default `name`. */
  field?: string | undefined;
  rules?: boolean | undefined;
  /** Its cells are bands as people write them: `10-49`, `50+`, `up to 5 kg`, two dates, or a list. */
  bands?: boolean | undefined;
  /** The fact must start with the cell, and the longest wins. A cell may be a list, or a range such as `010-067`. */
  prefix?: boolean | undefined;
}

/** `from <= fact < to`, or `from <= fact <= through`. With `from` alone, the highest threshold reached wins. */
export interface RangeCondition {
  name: string;
  from?: string | undefined;
  /** In place of `from`: a lower end that is excluded. */
  above?: string | undefined;
  to?: string | undefined;
  through?: string | undefined;
  /** Stands alone: `fact <= upTo`, and the lowest such limit wins. A blank, `*` or `Inf` is no limit. */
  upTo?: string | undefined;
  /** The ends are times of day, or days of the year. A range may then wrap: 22:00 to 06:00. */
  cycle?: 'day' | 'year' | undefined;
  /** The cells that mean no limit, such as `[0, -1]`. */
  open?: readonly (string | number)[] | undefined;
}

/** What a price depends on. A bare column name is an equals condition. */
export type Condition = string | ColumnCondition | RangeCondition;

/** The resource table. */
export interface ResourcesOptions {
  source: Source;
  /** Default: a column named `id`; with none, rows get the ids '1', '2', …, which a calendar's sources cannot name. */
  id?: string | undefined;
  fields?: FieldTypes | undefined;
}

/** A value of a condition. */
type Choice = string | number | boolean;

/** What prices, lookups and adjustments share: how a row is found. */
export interface MatchingOptions extends ResourcesOptions {
  /** Default: the one column named amount, price, value or rate. A lookup needs none. */
  amount?: string | undefined;
  /** Default: every column but id, amount, priority, `flat` and `gives`. */
  conditions?: readonly Condition[] | undefined;
  /** A column of numbers; the higher wins. */
  priority?: string | undefined;
  /** Default `['priority', 'specific']`. */
  prefer?: readonly PreferStep[] | undefined;
  /** The condition that holds the quantity. Default: one named `quantity`. */
  quantityCondition?: string | undefined;
  /** A column's name, or an ISO 4217 code for the whole table. */
  currency?: string | undefined;
  /** For rows whose amount is no number. `skip` leaves them out. `keep` keeps those with a word, such as POA. */
  noPrice?: 'skip' | 'keep' | undefined;
  /** By condition, the order in which `options` lists its choices. `source` is the order of the rows. */
  choices?: 'source' | Readonly<Record<string, 'source' | readonly Choice[]>> | undefined;
}

/** Multiplies an amount by a fact. */
export interface TimesOptions {
  fact: string;
  /** How much of the fact is free; default 0. */
  above?: DecimalInput | undefined;
  /** Counts the started packs of this size. */
  pack?: DecimalInput | undefined;
}

/** The price table. */
export interface PricesOptions extends MatchingOptions {
  /** What an amount is for. Default: `unit` for prices, `line` for an adjustment. */
  per?: Member<'Per'> | undefined;
  times?: TimesOptions | undefined;
  /** `volume`: the band reached prices every unit. `graduated`: each band prices the part in it. */
  tiers?: Member<'Tiers'> | undefined;
  /** A column that is added once for the band chosen, or for each band reached. */
  flat?: string | undefined;
  /** A fact. The band is chosen by the quantity of all lines that share its value. */
  pool?: string | undefined;
}

/** A table that works out facts from other facts, such as a zone from a country. */
export interface LookupOptions extends MatchingOptions {
  name: string;
  /** The columns that become facts. Default: those that `conditions` leaves. */
  gives?: readonly string[] | undefined;
  /** Whether finding no row is `NO_PRICE`; default true. */
  required?: boolean | undefined;
}

/** A step of a total after the base price. */
export interface AdjustmentOptions extends PricesOptions {
  name: string;
  /** `minimum` raises the running total to the amount, and `maximum` lowers it. Taxes come last. */
  kind: Exclude<Member<'StepKind'>, 'base' | 'lookup'>;
  /** `one` (default): the winner of `find`. `all`: every row that fits. `largest`: the one that is worth most. */
  match?: Member<'RowsTaken'> | undefined;
  /** Whether finding no row is `NO_PRICE`. Default: true for a tax. */
  required?: boolean | undefined;
  /** Whether every amount is a percentage, also without its sign. A tax's always is. */
  percent?: boolean | undefined;
  /** The earlier steps that a percentage is taken of; the first is `base`. Default: the running total. */
  of?: string | readonly string[] | undefined;
  /** For a tax: the prices hold it already. */
  included?: boolean | undefined;
}

/** Existing reservations. Each column's default name is its option's name. */
export interface ReservationsOptions {
  source?: Source | undefined;
  id?: string | undefined;
  resource?: string | undefined;
  from?: string | undefined;
  to?: string | undefined;
  seats?: string | undefined;
  /** The types of extra columns, also of those that only later reservations will fill. */
  fields?: FieldTypes | undefined;
}

/** A row a resource a day. A day that is not listed is not available. */
export interface DaysOptions {
  source: Source;
  /** Default `resource`, else `listing_id`. */
  resource?: string | undefined;
  /** Default `date`. */
  date?: string | undefined;
  /** Default `available`. */
  available?: string | undefined;
}

/** An iCalendar file whose events block one resource. */
export interface IcalFeed {
  resource: string | number;
  /** A file in any form that `readTable` takes, or the feed's text. */
  source: FileInput;
  /** Whether events that are marked as free time block too. Left out, they do not, and a feed with no others gets a warning. */
  includeTransparent?: boolean | undefined;
}

/** A value for all resources, or the resource column that holds it. */
export type PerResource<Value> = Value | { field: string } | undefined;

/** What a calendar accepts. */
export interface CalendarRules {
  /** Seats at any moment; default 1. */
  capacity?: PerResource<number>;
  /** The least gap between two reservations of one seat. */
  bufferMinutes?: PerResource<number>;
  minNights?: PerResource<number>;
  maxNights?: PerResource<number>;
  /** Such as `['sat', 'sun']`. */
  checkInDays?: PerResource<readonly string[] | string>;
  /** Such as `{ mon: ['09:00-12:00', '13:00-17:00'] }`, in local time. */
  hours?: PerResource<Readonly<Record<string, readonly string[]>> | string>;
}

/** The calendar. */
export interface CalendarOptions {
  /** The bounds, which may be left out where `days` gives them. */
  from?: TimeInput | undefined;
  to?: TimeInput | undefined;
  reservations?: ReservationsOptions | undefined;
  days?: DaysOptions | undefined;
  ical?: readonly IcalFeed[] | undefined;
  rules?: CalendarRules | undefined;
}

/** The facts that `stays` fills in for each night. The first two are conditions of the prices. */
export interface StaysOptions {
  resource: string;
  date: string;
  /** Gets 'mon' … 'sun'. Default: `weekday`, if a table reads that and it is no condition of the prices. */
  weekday?: string | undefined;
  /** Gets the length of the stay. Default: `nights`, likewise. */
  nights?: string | undefined;
}

/** How far a build is. */
export interface BuildProgress {
  phase: 'read' | 'index';
  /** One of these, or the name of a lookup or adjustment. */
  table: 'prices' | 'resources' | 'reservations' | 'days' | (string & {});
  /** The rows read so far, or being indexed. */
  rows: number;
  /** For a file, the bytes read so far, and how many there are when that is known. */
  loaded?: number | undefined;
  total?: number | undefined;
}

/** Something in the input that was accepted but deserves a look. */
export interface BuildWarning {
  message: string;
  file?: string;
  sheet?: string;
  line?: number;
  column?: string;
}

/** The options of `build`. */
export interface BuildOptions {
  /** The IANA zone that local times are read in; default UTC. */
  timeZone?: string | undefined;
  prices?: PricesOptions | undefined;
  /** Each sees the facts that the earlier ones give. */
  lookups?: readonly LookupOptions[] | undefined;
  /** Applied in this order. */
  adjustments?: readonly AdjustmentOptions[] | undefined;
  /** Default: the ids that the calendar names. */
  resources?: ResourcesOptions | undefined;
  calendar?: CalendarOptions | undefined;
  stays?: StaysOptions | undefined;
  onProgress?: ((progress: BuildProgress) => void) | undefined;
  /** Makes warnings errors: the build rejects with `INVALID_INPUT`, whose `faults` lists them. */
  strict?: boolean | undefined;
  /** Default: print each with `console.warn`. */
  onWarning?: ((warning: BuildWarning) => void) | undefined;
  /** Aborting rejects the build with `LOAD_FAILED`, whose `cause` is the signal's reason. */
  signal?: AbortSignal | undefined;
  wasm?: WasmSource | undefined;
  /** The most WebAssembly memory that the build may take, in bytes; default 4 GiB. */
  memoryLimit?: number | undefined;
}
