import type { AnyBook, Book, BookShape, InputValue, OpenOptions, ShelfShape } from '../runtime/types.js';
import type { ShelfValue } from './shelf-index.js';

export type { ShelfValue };

/** What a shelf's index says. */
export interface ShelfInfo {
  /** Names the data. It is also `info.version` of the books that are opened from it. */
  version: string;
  split: string | null;
  /** `null` when there are more than 1,000. */
  values: ShelfValue[] | null;
  /** How many parts there are, and their size together. */
  parts: number;
  bytes: number;
  /** Whether the host could not be reached when it was last asked for the index. */
  offline: boolean;
}

/** Which parts to load, and how. */
export interface PartOptions extends Pick<OpenOptions, 'onProgress' | 'signal'> {
  /** Values of the split field; default all. For a band, name values within it. */
  only?: readonly (InputValue | ShelfValue['value'])[] | undefined;
}

/** A published catalogue that loads in parts. */
export interface Shelf<S extends BookShape = AnyBook> {
  readonly info: ShelfInfo;
  /** A new book of everything. */
  open(options?: PartOptions & { only?: undefined }): Promise<Book<S>>;
  /** A new book of these values. It gives the answer of the whole book, or throws `NOT_LOADED`. */
  open(options: PartOptions): Promise<Book<ShelfShape<S>>>;
  /** Whether another version was published. Later opens use it; books that are open stay as they are. */
  refresh(): Promise<boolean>;
  /**
   * Stores these values for use offline, in this version and in later ones.
   * Gives false on a host with no Cache API, where they last only as long as this shelf.
   */
  keep(options?: PartOptions): Promise<boolean>;
}
