import type { Member } from '../core/enums.js';

/** The type of a field. */
export type FieldType = Member<'FieldType'>;

/** A value in a result. Decimals, dates and times are strings. */
export type Value = string | number | boolean;

/** A value in a fact, a filter or a written row. */
export type InputValue = Value | bigint | Date;

/** A decimal going in: text is exact, a number is read by its shortest digits. */
export type DecimalInput = string | number;

/** A date or time going in. Text with no offset is read in the book's time zone. */
export type TimeInput = string | Date;

/** A filter object. All the operators given must hold. */
export interface Operators<V> {
  eq?: V | null | undefined;
  ne?: V | null | undefined;
  in?: readonly (V | null)[] | undefined;
  notIn?: readonly (V | null)[] | undefined;
  /** Both ends are included. */
  between?: readonly [V, V] | undefined;
  gt?: V | undefined;
  gte?: V | undefined;
  lt?: V | undefined;
  lte?: V | undefined;
}

/** One field's filter. A bare value means `eq`. */
export type Filter<V> = V | null | Operators<V>;

/** A cell in a result: a value, null, in a rule column a filter object, or a list of bands. */
export type Cell = Value | null | Operators<Value> | (Value | Operators<Value>)[];

/** The types of one table. `ratebook types` writes them from a snapshot. */
export interface TableShape {
  /** A row as it is returned. */
  row: object;
  /** For each field, the values that a filter or a write takes. */
  input: object;
}

/** The types of the price table. */
export interface PricesShape extends TableShape {
  /** For each condition, the values that a fact takes. */
  facts: object;
}

/** The types of a book, for `open<Shop>(…)`. `ratebook types` writes them from a snapshot. */
export interface BookShape {
  prices: PricesShape;
  resources: TableShape;
  reservations: TableShape;
  /** The lookups and adjustments. */
  tables?: object;
  /** For each fact of `total` and `stays`, the values that it takes. Default: those of the prices. */
  facts?: object;
}

/** Any object if the names are not known when compiling. An index signature would refuse interfaces. */
export type Untyped<Names> = string extends keyof Names ? object : never;

/** A table whose fields are not known when compiling. */
export interface AnyTable<Known = unknown> {
  row: Record<string, Cell> & Known;
  input: Record<string, InputValue>;
}

/** A table of prices whose fields are not known when compiling. */
export type AnyPrices = AnyTable & { facts: Record<string, InputValue> };

/** A book whose fields are not known when compiling. */
export interface AnyBook {
  prices: AnyPrices;
  tables: Record<string, AnyPrices>;
  resources: AnyTable;
  reservations: AnyTable<{ id: string; resource: string; from: string; to: string; seats: number }>;
}

/** The shape of a book of a shelf. It may lack values, and then their counts are null. */
export type ShelfShape<S extends BookShape> = {
  [Name in 'prices' | 'resources' | 'reservations']: S[Name] & { partial: true };
} & Pick<S, keyof S & ('tables' | 'facts')>;

/** The type of a count in `facets` and `options`. */
export type CountOf<T> = T extends { partial: true } ? number | null : number;
