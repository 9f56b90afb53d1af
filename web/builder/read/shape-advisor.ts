import type { Footnotes } from './footnotes.js';
import {
  filledCount,
  type Grid,
  isFilled,
  isLoneText,
  nameAt,
  nameOfCell,
  type Row,
  withoutRepeats,
} from './grid.js';
import { isAllText, namesFigures, searchedRows } from './header.js';
import { guessMatrix } from './matrix/guess.js';
import { optionHint } from './option-hint.js';
import type { Advisor } from './table-source.js';

/** One name for each column under two rows of names, where the upper may head several. */
function joinedNames(upper: Row, lower: Row): string[] {
  let group: unknown = null;
  const names = Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => {
    group = upper[at] ?? (isFilled(lower[at]) ? group : null);
    return [...new Set([group, lower[at]].filter(isFilled).map(nameOfCell))].join(' ') || nameAt(at);
  });
  return names.map((name, at) => (names.indexOf(name) < at ? `${name} ${at + 1}` : name));
}

/** The line of a second row of names, and the names that both rows give. */
function guessTwoHeaders({ rows, lines }: Grid): { headerRow: number; columns: string[] } | undefined {
  const data = rows.findIndex((row) => !isAllText(row) && filledCount(row) > 1);
  const [upper, lower] = [rows[data - 2], rows[data - 1]];
  if (!upper || !lower || !namesFigures(lower, rows.slice(data))) return undefined;
  if (isLoneText(upper) && isFilled(upper[0])) return undefined;
  const hasGroups = filledCount(withoutRepeats(upper)) < filledCount(lower);
  if (!hasGroups && isFilled(lower[0]) && lower[0] !== upper[0]) return undefined;
  return { headerRow: lines[data - 1] as number, columns: joinedNames(upper, lower) };
}

/** Tells, from its first and last rows, how a table that failed as plain rows could be read. */
export class ShapeAdvisor implements Advisor {
  /** Set once the header is known. */
  footnotes: Footnotes | undefined;
  readonly #sample: Grid;
  #hasAdvisedOnHeader = false;

  constructor({ rows, lines }: Grid) {
    // The options that follow change rows in place.
    this.#sample = { rows: rows.slice(0, searchedRows * 2).map((row) => [...row]), lines };
  }

  onColumns(): { advice: string; isSure: boolean } | undefined {
    const matrix = guessMatrix(this.#sample);
    const twoHeaders = guessTwoHeaders(this.#sample);
    if (twoHeaders && !matrix?.isSure)
      return {
        advice: `It seems to have two header rows; read it with ${optionHint(twoHeaders)}`,
        isSure: true,
      };
    if (!matrix) return undefined;
    const { options, isSure } = matrix;
    const height = options.grid?.across.length ?? 1;
    const shape = `a grid${height > 1 ? ` with ${height === 2 ? 'two' : height} header rows` : ''}, with an amount in each cell`;
    const opening = isSure ? `It seems to be ${shape};` : `If it is ${shape},`;
    return { advice: `${opening} read it with ${optionHint(options)}, under names of your choice`, isSure };
  }

  onLine(line: number): string | undefined {
    const isNearTop = line <= (this.#sample.lines[searchedRows] ?? Infinity);
    if (this.#hasAdvisedOnHeader || !isNearTop || line !== guessTwoHeaders(this.#sample)?.headerRow)
      return this.footnotes?.adviceAt(line);
    this.#hasAdvisedOnHeader = true;
    return this.onColumns()?.advice;
  }
}
