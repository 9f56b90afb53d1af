import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { matchingNames } from '../names.js';
import type { Report } from './faults.js';
import type { ReadOptions } from './options.js';

/** The columns that an option names. Only the end of a file tells that a name is no column's. */
export class ColumnPicks {
  readonly #unmet: Set<string>;
  readonly #known = new Set<string>();

  constructor(
    private readonly option: string,
    readonly names: readonly string[] = [],
  ) {
    this.#unmet = new Set(names);
  }

  /** Those of the columns that the option names. */
  among(columns: readonly string[]): Set<string> {
    if (this.#unmet.size > 0) for (const column of columns) this.#known.add(column);
    const picked = this.names.flatMap((name) => {
      const matches = matchingNames(name, columns);
      if (matches.length > 0) this.#unmet.delete(name);
      return matches;
    });
    return new Set(picked);
  }

  /** Throws for a name that matched nothing, unless there were no columns at all. */
  check(report: Report): void {
    const [name] = this.#unmet;
    if (name === undefined || this.#known.size === 0) return;
    const hint = didYouMean(name, [...this.#known]);
    throw report.invalid(`the option ${this.option} names ${show(name)}, which is not a column. ${hint}`);
  }
}

/** The options of one reading, with what the sheets of a file share. */
export interface ReadJob extends ReadOptions {
  skipped: ColumnPicks;
  filled: ColumnPicks;
  /** See `TableSource.batches`. */
  percentages: boolean;
  headings: boolean;
  namesSheet: boolean;
}

const formatsOf = { keyed: 'JSON', sheetColumn: 'the sheets of a workbook or the named arrays of JSON' };

/** Throws for an option that would add a column which this kind of file cannot fill. */
export function refuseOptions(
  job: ReadJob,
  file: string,
  options: (keyof typeof formatsOf)[],
  report: Report,
): void {
  const option = options.find((name) => job[name] !== undefined);
  if (option)
    throw report.invalid(
      `the option ${option} is for ${formatsOf[option]}, and this is ${file}; leave it out`,
    );
}
