import type { Member } from '../core/enums.js';
import type { FieldName, Selected, Table } from './table.js';
import type { Cell, CountOf, DecimalInput, Operators, PricesShape, Untyped, Value } from './values.js';

/** A step of the ranking that picks one price among those that apply. */
export type PreferStep = Member<'Step'>;

/** The name of a price condition. */
export type ConditionName<P extends PricesShape> = keyof P['facts'] & string;

/** A value, null, or a band that `options` lists. */
type Fact<V> = V | null | Operators<V>;

/** What is known of a purchase. An array means any of these, null means none, and left out means not known yet. */
export type Facts<P extends PricesShape> =
  | Untyped<P['facts']>
  | {
      [C in keyof P['facts']]?: Fact<P['facts'][C]> | readonly Fact<P['facts'][C]>[] | undefined;
    };

/** The options of `find`, `findMany` and `explain`. */
export interface FindOptions<Field> {
  /** The fields to return; default all. */
  select?: readonly Field[] | undefined;
  /** Read a fact that is left out as null. */
  complete?: boolean | undefined;
}

/** The answer to "what does it cost?". `candidates` holds the best 20, best first, then by id. */
export type FindResult<Price> =
  | { status: 'found'; price: Price; assumed: string[] }
  | { status: 'unpriced'; price: Price; note: string; assumed?: string[] }
  | { status: 'incomplete'; count: number; candidates: Price[]; missing: string[] }
  | { status: 'ambiguous'; count: number; candidates: Price[] }
  | { status: 'none' };

/** What `find` says, and why. */
export type Explanation<Price> = FindResult<Price> & {
  /** The best 20 rows that fit the facts and lost. For `specific`, `condition` names where they lost. */
  beaten: { price: Price; by: PreferStep; condition?: string }[];
  /** For `none`: up to 20 of the rows that fail the fewest conditions. */
  nearest: { price: Price; failed: string[] }[];
};

/** One choice of a condition: what it would leave. */
export interface PriceOption<Count = number> {
  /** A value, or a band as a filter object. */
  value: Value | Operators<Value>;
  /** The number of candidates that `find` would have. */
  count: Count;
  /** The lowest amount that a purchase can have. Null when nothing is left, or it is in several currencies. */
  minAmount: string | null;
  /** Only there if the rules were too tangled to search: no purchase costs less than `minAmount`, but all may cost more. */
  lowerBound?: true;
}

/** A line to quote. Its facts are complete, and `quantity` is the fact of the quantity condition if they lack it. */
export interface QuoteLineInput<P extends PricesShape> {
  facts?: Facts<P> | undefined;
  /** Default: the fact of the quantity condition, or else 1. */
  quantity?: DecimalInput | undefined;
}

/** The options of `quote`. */
export interface QuoteOptions {
  /** Default: as the table says, or `volume`, where the band reached prices every unit. `graduated`: each band prices the part in it. */
  tiers?: Member<'Tiers'> | undefined;
  /** Default: as the table says, or `quantity`, or else the bands with a name such as `Quantity`, `qty` or `min_qty`. */
  quantityCondition?: string | undefined;
  /** Round each line to this many decimals; default not rounded. */
  scale?: number | undefined;
  /** Default `half-even`. */
  rounding?: Member<'Rounding'> | undefined;
}

/** A quoted line. With graduated tiers, `price` is the last band reached and `tiers` has each band's unrounded part. */
export interface QuoteLine<Price> {
  price: Price;
  quantity: DecimalInput;
  total: string;
  tiers?: { price: Price; quantity: string; total: string }[];
}

/** A quote: its lines and their sum. */
export interface Quote<Price> {
  lines: QuoteLine<Price>[];
  total: string;
}

/** The faults of a price table. */
export interface CheckReport {
  /** `find(facts)` is `ambiguous` among these rows. */
  ties: { ids: string[]; facts: Record<string, Value | null> }[];
  /** `find(facts)` is `none` in `range`, which lies between the bands of these two rows. */
  gaps: { condition: string; range: Operators<Value>; ids: string[]; facts: Record<string, Value | null> }[];
  /** Only if there are any: with `facts`, the first row still wins, although the second is of a later date. */
  outlived?: { condition: string; ids: string[]; facts: Record<string, Value | null> }[];
  /** Only for the prices of a book with required tables: rows for which `table` has none, whatever else is known. */
  unpriced?: { table: string; ids: string[]; count: number; facts: Record<string, Cell> }[];
  /** Whether the search stopped early, so that there may be more. */
  truncated: boolean;
}

/** The price table. */
export interface Prices<P extends PricesShape> extends Table<P, { facts?: Facts<P> | undefined }> {
  /** The price for these facts. */
  find<F extends FieldName<P> = FieldName<P>>(
    facts?: Facts<P>,
    options?: FindOptions<F>,
  ): FindResult<Selected<P, F>>;
  /** `find` for each entry, in order, and much faster than a loop. */
  findMany<F extends FieldName<P> = FieldName<P>>(
    factsList: readonly Facts<P>[],
    options?: FindOptions<F>,
  ): FindResult<Selected<P, F>>[];
  /** For each condition, what each choice would leave, given the other facts. */
  options<C extends ConditionName<P> = ConditionName<P>>(
    facts?: Facts<P>,
    options?: { fields?: readonly C[] | undefined },
  ): Record<C, PriceOption<CountOf<P>>[]>;
  /** `find`, with the rows that lost or came nearest. */
  explain<F extends FieldName<P> = FieldName<P>>(
    facts?: Facts<P>,
    options?: FindOptions<F>,
  ): Explanation<Selected<P, F>>;
  /** Prices lines and adds them up, exactly. */
  quote(lines: readonly QuoteLineInput<P>[], options?: QuoteOptions): Quote<P['row']>;
  /** Ties, and gaps between bands or dates: up to `limit` (default 1,000) of each. */
  check(options?: { limit?: number | undefined }): CheckReport;
}
