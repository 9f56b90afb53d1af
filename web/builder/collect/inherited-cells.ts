import { show } from '../../runtime/errors.js';
import { isError } from '../../runtime/values/kinds.js';
import { inheritedNames } from '../../runtime/values/record.js';

/** Reads the cells that rows inherit: the getters of their classes, and the defaults of `Object.create`. */
export class InheritedCells {
  readonly #names = new WeakMap<object, string[]>();

  constructor(readonly onFault: (column: string, message: string) => void) {}

  /** The row with every cell as its own property. */
  flatten(row: Record<string, unknown>): Record<string, unknown> {
    const prototype: object | null = Object.getPrototypeOf(row);
    if (prototype === null) return row;
    let names = this.#names.get(prototype);
    if (!names) {
      names = inheritedNames(prototype);
      this.#names.set(prototype, names);
    }
    if (names.length === 0) return row;
    const flat = { ...row };
    for (const name of names) {
      try {
        const cell = row[name];
        if (typeof cell !== 'function') flat[name] = cell;
      } catch (cause) {
        const reason = show(isError(cause) ? cause.message : cause);
        this.onFault(
          name,
          `its getter threw ${reason}; map the rows to plain objects with the columns wanted`,
        );
      }
    }
    return flat;
  }
}
