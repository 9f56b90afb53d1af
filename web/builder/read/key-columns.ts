import { show, ValueFault } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';

/**
 * Finds the column of each key in rows that are objects. Keys that differ only in letter case or padding share
 * a column, unless a row holds both.
 */
export class KeyColumns {
  /** For each column, the keys that have filled it, in the order met. */
  readonly #spellings: string[][] = [];
  readonly #positions = new Map<string, number>();
  readonly #positionsByFold = new Map<string, number[]>();

  /** How many different keys have been met. */
  get size(): number {
    return this.#positions.size;
  }

  /** The position of a key that was the first of its column. No row can put that in doubt. */
  settled(key: string): number | undefined {
    const position = this.#positions.get(key);
    return position !== undefined && this.#spellings[position]?.[0] === key ? position : undefined;
  }

  /** The position of one of a row's keys; a new column takes the next. Throws a ValueFault. */
  positionOf(key: string, row: object): number {
    const position = this.#positions.get(key) ?? this.#add(key, row);
    const rival = this.#rivalOf(key, position, row);
    if (rival === undefined) return position;
    throw new ValueFault(
      `the row has both ${show(rival)} and ${show(key)}, which earlier rows use for one column; rename or remove one`,
    );
  }

  #rivalOf(key: string, position: number, row: object): string | undefined {
    return this.#spellings[position]?.find((other) => other !== key && Object.hasOwn(row, other));
  }

  #add(key: string, row: object): number {
    const alike = this.#positionsByFold.get(foldName(key)) ?? [];
    // Where letter case already tells columns apart, only padding may differ.
    const [shared] =
      alike.length > 1 ? alike.filter((at) => this.#spellings[at]?.[0]?.trim() === key.trim()) : alike;
    const isNew = shared === undefined || this.#rivalOf(key, shared, row) !== undefined;
    const position = isNew ? this.#spellings.push([]) - 1 : shared;
    if (isNew) this.#positionsByFold.set(foldName(key), [...alike, position]);
    this.#spellings[position]?.push(key);
    this.#positions.set(key, position);
    return position;
  }
}
