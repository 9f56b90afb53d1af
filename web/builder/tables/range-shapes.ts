// Ranges that need an option: those that wrap round a day or a year, and those with a value that means no limit.
import { show, ValueFault } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { meansAny } from '../../runtime/values/rule.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import { cycleShownBy } from '../infer/cycles.js';
import { isPlainDate } from '../infer/dates.js';
import { parseNumber } from '../infer/number-text.js';
import { isPlainNumber } from '../infer/numbers.js';
import { writtenAs } from '../infer/text.js';
import { columnsOf, type ResolvedCondition } from './conditions.js';
import { conditionHint } from './hints.js';
import type { Roles } from './roles.js';

const noLimitWords =
  /^(?:[-–—+]+|n\/?a|none|null|unlimited|no (?:limit|max(?:imum)?|end)|max|open|(?:and|or) (?:above|over|more|up))$/i;
const hourWord = /hour|time|stunde|uhr|heure|hora/i;

/** `0`, `0.00` and `0,00` are one value, and so are `None` and `none`. */
function openKey(cell: unknown): string {
  const text = writtenAs(cell);
  const number = parseNumber(text);
  return number ? String(Number(number['.'] ?? number[','])) : foldName(text);
}

/** What a condition's options would have to be, for the messages about its range. */
export class RangeShapes {
  readonly #open: ReadonlySet<string>;
  /** The cells of its columns that are limits. */
  readonly #limits: unknown[];

  constructor(
    readonly roles: Roles,
    readonly condition: ResolvedCondition,
  ) {
    this.#open = new Set(condition.open?.map(openKey));
    this.#limits = columnsOf(condition)
      .flatMap((name) => roles.columns.table.column(name).cells)
      .filter((cell) => !meansAny(cell, true) && !this.#isOpen(cell));
  }

  /** What its columns do with cells that mean no limit, and what is said where they cannot be typed. */
  get request(): Pick<ColumnRequest, 'isEmpty' | 'advice'> {
    const isText = columnsOf(this.condition).some((name) => this.roles.columns.isDeclared(name, 'string'));
    const words = this.#limits.filter((cell) => typeof cell === 'string' && noLimitWords.test(cell));
    const isOrdered = (cell: unknown) => isPlainNumber(cell) || isPlainDate(cell);
    const refused = words.length > 0 && !isText && this.#limits.some(isOrdered) ? words : [];
    const isEmpty = (cell: unknown) => {
      if (refused.includes(cell))
        throw new ValueFault(`${show(cell)} is not a number or date; correct it, or ${this.#asOpen(cell)}`);
      return this.#isOpen(cell);
    };
    const cycle = this.#mayCycle() ? cycleShownBy(this.#limits) : undefined;
    const what = cycle === 'day' ? 'times of day' : 'days of every year';
    return { isEmpty, advice: cycle && `For ${what}, write the condition as ${this.#with({ cycle })}` };
  }

  /** What to do about a range that ends before it starts. */
  fixOfReversed(start: unknown, end: unknown): string {
    if (isSentinel(end) || isSentinel(start))
      return `correct it, or ${this.#asOpen(isSentinel(end) ? end : start)}`;
    const cycle = this.#mayCycle() ? cycleShownBy([start, end]) : undefined;
    if (cycle)
      return `if it wraps round ${cycle === 'day' ? 'midnight' : 'the new year'}, write the condition as ${this.#with({ cycle })}`;
    const isHour = (cell: unknown) => /^(?:1?\d|2[0-4])(?:\.00)?$/.test(writtenAs(cell));
    const names = [this.condition.name, ...columnsOf(this.condition)];
    const areHours = this.#limits.every(isHour) && names.some((name) => hourWord.test(name));
    // A spreadsheet adds this year to 10-01 and 05-31.
    const years = new Set(this.#limits.map((cell) => /^\d{4}(?=-\d\d-\d\d$)/.exec(writtenAs(cell))?.[0]));
    const other = areHours ? 'day' : years.size === 1 && !years.has(undefined) ? 'year' : undefined;
    if (!other || !this.#mayCycle()) return 'correct or swap them';
    const what = other === 'day' ? 'hours that wrap round midnight' : 'days of every year';
    return `correct or swap them, or for ${what}, write the condition as ${this.#with({ cycle: other })}`;
  }

  /** For a range that ends where it starts: the fix, if that value may mean no limit. */
  fixOfEmpty(end: unknown): string {
    return isSentinel(end) ? `, or ${this.#asOpen(end)}` : '';
  }

  /** With no start to contradict it, a 0 or -1 that follows real limits would quietly be the lowest. */
  warnOfLastLimit({ name, codes }: TypedColumn): void {
    const { table } = this.roles.columns;
    if (this.roles.columns.isDeclared(name)) return;
    const { cells } = table.column(name);
    const sizes = cells.map((cell) =>
      cell === null || this.#isOpen(cell) ? Number.NaN : Number(openKey(cell)),
    );
    const sizeAt = (row: number) => sizes[codes[row] as number] as number;
    if (sizes.filter((size) => size <= 0).length !== 1 || !(sizeAt(0) > 0)) return;
    const row = codes.findIndex((code) => (sizes[code] as number) <= 0);
    const cell = cells[codes[row] as number];
    if (!isSentinel(cell) || (sizeAt(row) === 0 && sizeAt(row - 2) > sizeAt(row - 1))) return;
    table.warn(
      `${show(cell)} is read as the lowest limit, though it follows higher ones; ${this.#asOpen(cell)}, or else set ${this.roles.columns.declaration([name])}`,
      { row, column: name },
    );
  }

  #isOpen(cell: unknown): boolean {
    return this.#open.size > 0 && this.#open.has(openKey(cell));
  }

  #mayCycle(): boolean {
    const { from, to, through, cycle } = this.condition;
    return cycle === undefined && from !== undefined && (to ?? through) !== undefined;
  }

  #with(changes: Partial<ResolvedCondition>): string {
    return conditionHint(this.roles, { ...this.condition, ...changes });
  }

  #asOpen(cell: unknown): string {
    const value = isSentinel(cell) ? Number(openKey(cell)) : writtenAs(cell);
    const open = [...(this.condition.open ?? []), value];
    return `if ${show(value)} means no limit, write the condition as ${this.#with({ open })}`;
  }
}

function isSentinel(cell: unknown): boolean {
  return ['0', '-1'].includes(openKey(cell));
}
