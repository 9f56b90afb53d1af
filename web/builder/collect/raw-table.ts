import { RatebookError, show, type ValueFault } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { unknownField } from '../../runtime/suggest.js';
import { badOption } from '../check-options.js';
import type { BuildContext } from '../context.js';
import type { TextList } from '../core-builder.js';
import { matchingNames } from '../names.js';
import { withAdvice } from '../read/faults.js';
import { optionHint } from '../read/option-hint.js';
import { type CellPlaces, Percentage, type TableSource } from '../read/table-source.js';
import type { CodeArray } from './codes.js';
import { FaultList, type Origin, shownFaults, titleOf } from './faults.js';
import { IdColumn, RawColumn } from './raw-column.js';
import { type Part, RowPlaces } from './row-places.js';
import { RowWarner } from './row-warner.js';

/** How the files of a table write their numbers and dates. */
export type FileStyle = Pick<TableSource, 'decimal' | 'dateOrder' | 'delimiter'>;

/** How a fault speaks of decimals that do not fit. */
const tooManyDecimals = / decimals(?:; round it first|, which holds \d+ digits in all)$/;

/** A source that has been read: its cells by column, still untyped, and the faults found so far. */
export class RawTable {
  rows = 0;
  /** Every column's name, also of those whose cells were not kept. */
  readonly names: string[] = [];
  readonly warner: RowWarner;
  /** Where its rows come from, in order. */
  readonly parts: Part[] = [];
  /** Undefined where no row is from a file. */
  file: FileStyle | undefined;
  readonly #places: RowPlaces;
  /** The cells that have a fault, since one cell of a matrix may be in many rows. */
  readonly #faulted = new Set<string>();
  readonly #columns = new Map<string, RawColumn | IdColumn>();
  #open = false;

  constructor(
    readonly origin: Origin,
    readonly context: BuildContext,
    readonly faults = new FaultList(origin),
  ) {
    this.#places = new RowPlaces(origin);
    this.warner = new RowWarner(origin, this.#places, context);
  }

  addColumn(name: string, column: RawColumn | IdColumn | undefined): void {
    if (this.names.push(name) > limits.fields) this.#pastLimit(`${limits.fields} columns`);
    if (column) this.#columns.set(name, column);
  }

  /** Returns the new row's index. */
  addRow(line: number, part: Part, cells?: CellPlaces): number {
    if (this.rows === limits.rows) this.#pastLimit(`${limits.rows} rows`);
    this.#places.addRow(this.rows, line, part, cells);
    return this.rows++;
  }

  /** Ends the reading. A source with neither rows nor header then has whatever columns are asked of it. */
  seal(): void {
    this.#open = this.rows === 0 && this.names.length === 0;
    for (const column of this.#columns.values()) {
      if (column instanceof RawColumn) column.seal();
      else column.fill(this.rows);
    }
  }

  /** A table of just these rows, each still at its line. Other tables may be reading this one, so it stays as it is. */
  only(rows: Uint32Array): RawTable {
    const table = new RawTable(this.origin, this.context, this.faults);
    table.rows = rows.length;
    table.file = this.file;
    table.parts.push(...this.parts);
    table.#places.borrow(this.#places, rows);
    for (const name of this.names) {
      const { cells, codes, percentages } = this.column(name);
      const all = cells.map((cell, code) =>
        percentages.has(code) ? new Percentage(cell as number, percentages.get(code) as number) : cell,
      );
      const column = new RawColumn();
      for (const [at, row] of rows.entries()) column.set(at, all[codes[row] as number]);
      table.addColumn(name, column);
    }
    table.seal();
    return table;
  }

  get isOpen(): boolean {
    return this.#open;
  }

  /** The source's spelling of a column's name, if it has that column. */
  find(name: string): string | undefined {
    const [first, second] = matchingNames(name, this.names);
    if (second === undefined) return first;
    throw badOption(
      `${this.origin.label} has the columns ${show(first)} and ${show(second)}. Name one of them exactly.`,
    );
  }

  /** The source's spelling of the column that an option names. */
  require(name: string, option: string): string {
    const found = this.find(name);
    if (found !== undefined) return found;
    if (!this.#open) {
      this.faults.throwIfAny();
      const error = unknownField(name, `a column of ${this.origin.label} (see ${option})`, this.names);
      const shape = this.#shape();
      if (shape?.isSure) error.message += ` ${shape.advice}.`;
      throw error;
    }
    this.addColumn(name, new RawColumn());
    return name;
  }

  /** The source's spelling of a column that it must have, under the option's name or else a default one. */
  requireOr(name: string | undefined, option: string, defaults: readonly [string, ...string[]]): string {
    if (name !== undefined) return this.require(name, option);
    const found = defaults.map((candidate) => this.find(candidate)).find((match) => match !== undefined);
    if (found !== undefined || this.#open) return found ?? this.require(defaults[0], option);
    this.faults.throwIfAny();
    const { label, file } = this.origin;
    const shape = this.#shape();
    const choose = `Set ${option} to one of its columns: ${this.names.map(show).join(', ')}`;
    const fix = shape?.isSure ? shape.advice : withAdvice(choose, shape?.advice);
    const message = `${label} has no column named ${defaults.map(show).join(' or ')}. ${fix}.`;
    throw new RatebookError('INVALID_INPUT', message, file === undefined ? {} : { file });
  }

  column(name: string): {
    cells: readonly unknown[];
    codes: CodeArray;
    percentages: ReadonlyMap<number, number>;
  } {
    let column = this.#columns.get(name) ?? new RawColumn();
    if (column instanceof IdColumn) {
      const { texts } = column;
      column = new RawColumn();
      for (let row = 0; row < this.rows; row++) column.set(row, texts.at(row));
    }
    return { cells: column.cells, codes: column.codes.view(this.rows), percentages: column.percentages };
  }

  /** A column read as ids, one a row. Those that cannot be read are faults. */
  ids(name: string): TextList {
    let column = this.#columns.get(name);
    if (!(column instanceof IdColumn)) {
      const { cells, codes } = this.column(name);
      column = new IdColumn();
      for (let row = 0; row < this.rows; row++) column.set(row, cells[codes[row] as number]);
    }
    for (const { row, fault } of column.faults) this.fault(row, name, fault);
    return column.texts;
  }

  /** The distinct cells of each column that is not read as ids. The first is the empty cell. */
  distinctCells(): [name: string, cells: readonly unknown[]][] {
    return [...this.#columns].flatMap(([name, column]) =>
      column instanceof RawColumn ? [[name, column.cells]] : [],
    );
  }

  /** `line 7`, or `row 7` where the rows were objects. Where several sources were joined, it says of which. */
  place(row: number): string {
    const { part, line } = this.#places.of(row);
    return `${part.unit} ${line}${this.parts.length > 1 ? ` of ${titleOf(part)}` : ''}`;
  }

  /** Returns false if that cell has this fault already. */
  fault(row: number, name: string, fault: string | ValueFault): boolean {
    const { message, pastLimit } = typeof fault === 'string' ? { message: fault, pastLimit: false } : fault;
    const { part, line, column } = this.#places.of(row, name);
    const key = `${part.order} ${line} ${column} ${message}`;
    if (this.#faulted.has(key)) return false;
    if (this.#places.holdsMatrix && this.#faulted.size < 50 * shownFaults) this.#faulted.add(key);
    const advice =
      part.unit === 'line' && tooManyDecimals.test(message)
        ? `To round the file's numbers, read it with ${optionHint({ round: 6 })}`
        : part.advisor?.onLine(line);
    this.faults.add({ message: withAdvice(message, advice), line, column }, pastLimit, part);
    return true;
  }

  /** Asks about each row in turn, until there are more faults than will be shown. */
  faultRows(column: string, faultOf: (row: number) => string | ValueFault | undefined): void {
    for (let row = 0, found = 0; row < this.rows && found <= shownFaults; row++) {
      const fault = faultOf(row);
      if (fault !== undefined && this.fault(row, column, fault)) found++;
    }
  }

  warn(message: string, at?: { row: number; column: string }): void {
    this.warner.warn(message, at);
  }

  #shape() {
    return this.parts.find(({ advisor }) => advisor)?.advisor?.onColumns();
  }

  #pastLimit(limit: string): never {
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `${this.origin.label} has more than the limit of ${limit}. Split it up.`,
    );
  }
}
