import type { CountOf, Filter, Operators, TableShape, Untyped, Value } from './values.js';

/** The name of a field of a table. */
export type FieldName<T extends TableShape> = keyof T['row'] & string;

/** A row with the selected fields only. */
export type Selected<T extends TableShape, F extends FieldName<T>> =
  FieldName<T> extends F ? T['row'] : Pick<T['row'], F>;

type Escaped<Name> = Name extends 'and' | 'or' | 'not' ? `.${Name}` : Name;

interface Combinators<W> {
  and?: readonly W[] | undefined;
  or?: readonly W[] | undefined;
  not?: W | undefined;
}

interface AnyWhere extends Combinators<AnyWhere> {
  [field: string]: unknown;
}

type KnownWhere<Input> = { [F in keyof Input as Escaped<F>]?: Filter<Input[F]> | undefined } & {
  and?: readonly KnownWhere<Input>[] | undefined;
  or?: readonly KnownWhere<Input>[] | undefined;
  not?: KnownWhere<Input> | undefined;
};

/** A filter on rows. A field named `and`, `or` or `not` is written with a leading dot. */
export type Where<T extends TableShape> = string extends keyof T['input']
  ? AnyWhere | object
  : KnownWhere<T['input']>;

/** One sort key. Nulls come last in both directions, and the id breaks ties. */
export interface Order<Field extends string> {
  field: Field;
  direction?: 'asc' | 'desc' | undefined;
}

/** Relay's paging arguments. With neither size, `first` is 50. */
export interface PageArguments {
  first?: number | null | undefined;
  after?: string | null | undefined;
  last?: number | null | undefined;
  before?: string | null | undefined;
  /** Put the cursor's own row on the page. */
  includeCursor?: boolean | undefined;
}

/** A page of results, as a Relay connection. */
export interface Connection<Node> {
  edges: { cursor: string; node: Node }[];
  pageInfo: {
    hasNextPage: boolean;
    hasPreviousPage: boolean;
    startCursor: string | null;
    endCursor: string | null;
  };
}

/** Which rows a read is about. */
export interface Filtered<T extends TableShape> {
  where?: Where<T> | undefined;
}

/** Which rows a read returns, in what order and with which fields. */
export interface Listed<T extends TableShape, F extends FieldName<T>> extends Filtered<T> {
  orderBy?: readonly Order<FieldName<T>>[] | undefined;
  select?: readonly F[] | undefined;
}

/** How many rows have a value. */
export interface FacetCount<Count = number> {
  value: Value | null | Operators<Value>;
  count: Count;
}

/** The reads that prices, resources and reservations share. `Scope` is what a table takes beside `where`. */
export interface Table<T extends TableShape, Scope = unknown> {
  /** One page of matching rows. */
  search<F extends FieldName<T> = FieldName<T>>(
    query?: Listed<T, F> & Scope & PageArguments,
  ): Connection<Selected<T, F>>;
  /** Matching rows by position. `limit` is 50 unless given. */
  list<F extends FieldName<T> = FieldName<T>>(
    query?: Listed<T, F> & Scope & { limit?: number | undefined; offset?: number | undefined },
  ): Selected<T, F>[];
  /** Every page to the end, all from the book as it is at this call. */
  pages<F extends FieldName<T> = FieldName<T>>(
    query?: Listed<T, F> & Scope & Pick<PageArguments, 'first' | 'after'>,
  ): IterableIterator<Connection<Selected<T, F>>>;
  /** How many rows match. */
  count(query?: Filtered<T> & Scope): number;
  /** For each field, its values in order with their counts, each without that field's own top-level filter. */
  facets<F extends FieldName<T>>(
    query?: Filtered<T> & Scope & { fields?: readonly F[] | undefined },
  ): Record<F, FacetCount<CountOf<T>>[]>;
  /** The row with this id. */
  get(id: string | number): T['row'] | undefined;
}

/** A whole row going in. A field left out is empty. */
export type RowInput<T extends TableShape> =
  | Untyped<T['input']>
  | {
      [F in keyof T['input']]?:
        | Filter<T['input'][F]>
        | readonly Filter<T['input'][F]>[]
        | readonly string[]
        | Record<string, readonly string[]>
        | undefined;
    };

/** The writes of prices and resources. Each call is all or nothing. */
export interface TableWrites<T extends TableShape> {
  /** Adds rows, replacing whole those with the same id. */
  upsert(rows: Iterable<RowInput<T>>): void;
  /** Removes rows. Unknown ids are ignored. */
  remove(ids: Iterable<string | number>): void;
}
