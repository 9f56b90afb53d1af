import { show } from '../../runtime/errors.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { type ListedResources, requireResourceIds } from '../tables/resources.js';

/** Numbers the resources: the rows of the resource table or, with none, the ids as the calendar names them. */
export class ResourceIndex {
  readonly ids: string[] = [];
  readonly #indexes = new Map<string, number>();

  constructor(readonly listed: ListedResources | undefined) {
    for (let row = 0; listed && row < listed.ids.length; row++) this.#add(listed.ids.at(row));
  }

  /** -1 for an id that the resource table lacks. */
  indexOf(id: string): number {
    if (this.listed) requireResourceIds(this.listed, 'the calendar');
    return this.#indexes.get(id) ?? (this.listed ? -1 : this.#add(id));
  }

  /** For each value of a column of resource ids, its index; -1 for an empty or unknown one. */
  indexesOf(column: TypedColumn): Int32Array {
    return Int32Array.from(column.values, (id) => (id === null ? -1 : this.indexOf(id as string)));
  }

  /** The fault of an id that the resource table lacks. */
  lacks(id: unknown): string {
    return `${show(id)} is not a resource of ${this.listed?.label}; add it there, or correct it here`;
  }

  #add(id: string): number {
    this.#indexes.set(id, this.ids.length);
    return this.ids.push(id) - 1;
  }
}
