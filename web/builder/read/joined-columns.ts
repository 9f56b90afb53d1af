import { show } from '../../runtime/errors.js';
import { matchingNames } from '../names.js';

/** The columns of tables that are read one after another. Names that differ only in letter case are one column. */
export class JoinedColumns {
  /** For each column of the part being read, its position among all. */
  #positions: number[] = [];
  #earlier: number;

  constructor(public names: readonly string[] = []) {
    this.#earlier = names.length;
  }

  /** The positions of a part's columns so far, which may only grow. */
  positionsOf(columns: readonly string[]): readonly number[] {
    for (const name of columns.slice(this.#positions.length)) {
      const [match] = matchingNames(name, this.names).filter(
        (known) => known === name || !columns.includes(known),
      );
      const known = match === undefined ? -1 : this.names.indexOf(match);
      const isNew = known < 0 || this.#positions.includes(known);
      if (isNew) this.names = [...this.names, name];
      this.#positions.push(isNew ? this.names.length - 1 : known);
    }
    return this.#positions;
  }

  /** Ends a part. Gives a warning if it both lacks a column and adds one, which may be the same by another name. */
  endPart(): string | undefined {
    const lacking = this.names.find((_, at) => !this.#positions.includes(at));
    const added = this.names[this.#earlier];
    [this.#positions, this.#earlier] = [[], this.names.length];
    if (lacking === undefined || added === undefined) return undefined;
    return `this table has the column ${show(added)} and those before it have ${show(lacking)}; each is blank in the other's rows, so if they are one column, name them alike`;
  }
}
