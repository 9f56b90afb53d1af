import type { Member } from '../core/enums.js';
import type { TimeRange } from './calendar.js';
import type { CheckReport, Facts } from './prices.js';
import type { BookShape, DecimalInput } from './values.js';

/** The facts of `total` and `stays`: those that any table reads. They are complete. */
export type OrderFacts<S extends BookShape> = Facts<
  S extends { facts: infer Names extends object } ? { row: object; input: object; facts: Names } : S['prices']
>;

/** A line of an order. Its facts beat the order's. */
export interface OrderLine<S extends BookShape> {
  facts?: OrderFacts<S> | undefined;
  /** Default: the line's or the order's fact of the quantity condition, or else 1. */
  quantity?: DecimalInput | undefined;
}

/** What is bought: some lines, or a stay. */
export type OrderInput<S extends BookShape> = { facts?: OrderFacts<S> | undefined } & (
  | { lines: readonly OrderLine<S>[]; stay?: undefined }
  | { stay: TimeRange & { resource: string | number }; lines?: undefined }
);

/** The options of `total`. */
export interface TotalOptions {
  /** The decimals that each step is rounded to; default the currency's, or 2. */
  scale?: number | undefined;
  /** Default `half-up`. */
  rounding?: Member<'Rounding'> | undefined;
}

/** What one table adds. A discount is negative. */
export interface BillStep {
  /** `base`, or the name of an adjustment. */
  name: string;
  amount: string;
  /** Only there for a tax that the other steps hold already. It is not added to the total. */
  included?: true;
}

/** A line of a bill. A stay is one line, whose quantity is its nights. */
export interface BillLine<Price> {
  /** The base row: of graduated tiers the last reached, and of a stay the first night's. */
  price: Price;
  quantity: DecimalInput;
  net: string;
  tax: string;
  total: string;
  /** `ids` are the rows of that step's table which the amount came from. */
  steps: (BillStep & { ids: string[] })[];
}

/** What the customer pays. Lines add up to steps, and steps to `total`; so do `net` and `tax`. */
export interface Bill<Price> {
  /** Null unless the rows name one. */
  currency: string | null;
  net: string;
  tax: string;
  total: string;
  steps: BillStep[];
  lines: BillLine<Price>[];
}

/** The faults of all the tables that a total reads. */
export interface BookReport {
  ties: (CheckReport['ties'][number] & { table: string })[];
  gaps: (CheckReport['gaps'][number] & { table: string })[];
  outlived: (NonNullable<CheckReport['outlived']>[number] & { table: string })[];
  unpriced: NonNullable<CheckReport['unpriced']>;
  truncated: boolean;
}

/** How a table counts in a total: the options of `build` that were set. */
export interface TermsInfo {
  kind?: Exclude<Member<'StepKind'>, 'base'>;
  per?: Member<'Per'>;
  match?: Member<'RowsTaken'>;
  required?: boolean;
  percent?: boolean;
  of?: string[];
  times?: { fact: string; above?: string; pack?: string };
  tiers?: Member<'Tiers'>;
  flat?: string;
  quantityCondition?: string;
  pool?: string;
  currency?: string;
  included?: boolean;
  gives?: string[];
}
