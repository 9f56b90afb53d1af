import type { Member } from '../../runtime/core/enums.js';
import { show, ValueFault } from '../../runtime/errors.js';
import { type Scalar, storedScalar, type ValueKind } from '../../runtime/values/cell.js';
import { decimalsOf, dropsWrittenDigits } from '../../runtime/values/decimal.js';
import { mapRule, meansAny, orderedOperators, type Rule, ruleTerms } from '../../runtime/values/rule.js';
import type { CodeArray } from '../collect/codes.js';
import type { RawTable } from '../collect/raw-table.js';
import { roundDigits } from '../read/rounding.js';
import { ExactNumber } from '../read/table-source.js';
import type { WantedType } from './choose-reading.js';
import { differsMuch, roomForDecimals, withinDecimals } from './fit-decimals.js';
import type { Reading } from './reading.js';
import { isComposite } from './text.js';

/** What the options ask of a column. */
export interface ColumnRequest {
  name: string;
  /** A type that the user declared or that the column's role sets. */
  type?: WantedType | undefined;
  /** Whether only the role sets the type, and not the user. */
  ofRole?: boolean;
  /** The kind of condition that reads it. */
  condition?: 'equals' | 'rules' | 'range';
  ids?: boolean;
  through?: boolean;
  /** What its text must be: the weekdays that `stays` gives, or prefixes. */
  cellRole?: Member<'CellRole'>;
  /** Whether a cell counts as an empty one. Throws a ValueFault. */
  isEmpty?: (cell: unknown) => boolean;
  /** A sentence to add where its type is in doubt. */
  advice?: string | undefined;
  /** Its condition with another way to read the cells, ready to paste. */
  asCondition?: (option: 'rules' | 'bands' | 'prefix') => string;
  /** Whether decimals that do not fit are rounded away, rather than faults. */
  rounds?: boolean;
  /** The fault of an empty cell, where that is one. */
  ifEmpty?: string;
  /** Turns any non-empty cell into a value. Throws a ValueFault. */
  prepare?: (cell: unknown, code: number) => unknown;
  /** Throws a ValueFault for a value or rule that the role refuses. */
  check?: (value: Scalar | Rule<Scalar>) => void;
}

/** A column with its type decided and its distinct cells read. A faulty cell is null. */
export interface TypedColumn extends ValueKind {
  name: string;
  rules?: boolean;
  /** Of a column of bands. */
  unit?: string | undefined;
  values: (Scalar | Rule<Scalar> | null)[];
  codes: CodeArray;
}

function valuesIn<Value>(cell: Value | Rule<Value> | null): Value[] {
  if (cell === null) return [];
  return Array.isArray(cell) ? (cell as Rule<Value>).flatMap((term) => term.values) : [cell];
}

function mostDecimals(numbers: readonly string[]): number {
  return numbers.reduce((most, text) => Math.max(most, decimalsOf(text)), 0);
}

/** Takes one column from raw cells to typed values, and remembers which cells fail on the way. */
export class CellColumn {
  /** Once read: the first number that lost digits which someone wrote. */
  rounded: { cell: unknown; value: Scalar } | undefined;
  readonly #codes: CodeArray;
  readonly #raw: readonly unknown[];
  /** By code: null, a value, or (always as an array) a rule whose values are unread. */
  readonly #cells: unknown[];
  readonly #faults = new Map<number, ValueFault>();

  constructor(
    readonly table: RawTable,
    readonly request: ColumnRequest,
  ) {
    const { cells, codes } = table.column(request.name);
    this.#codes = codes;
    this.#raw = cells;
    this.#cells = this.#mapCells(cells, (cell, code) => this.#unwrap(cell, code));
    if (request.ifEmpty) this.#faults.set(0, new ValueFault(request.ifEmpty));
  }

  /** The values in its cells, those inside rules included. */
  values(): unknown[] {
    return this.request.condition === 'rules'
      ? this.#cells.flatMap(valuesIn)
      : this.#cells.filter((cell) => cell !== null);
  }

  /** The values that bound a range. */
  compared(): unknown[] {
    if (this.request.condition !== 'rules') return this.request.condition === 'range' ? this.values() : [];
    const terms = this.#cells.filter(Array.isArray).flat() as Rule<unknown>;
    return terms
      .filter(({ operator }) => orderedOperators.includes(operator))
      .flatMap(({ values }) => values);
  }

  /** The first row that holds a value, or -1. */
  rowOf(value: unknown): number {
    const code = this.#cells.findIndex((cell) => valuesIn(cell).includes(value));
    return code < 0 ? -1 : this.#codes.indexOf(code);
  }

  /** Reads every cell, and reports the rows of those that fail. Without a reading, all cells are left empty. */
  read(reading: Reading | undefined): TypedColumn {
    const { name, condition, ids, through, check, cellRole = 'plain' } = this.request;
    const kind: ValueKind = { type: reading?.type === 'number' ? 'decimal' : (reading?.type ?? 'string') };
    if (ids) kind.ids = true;
    if (through) kind.through = true;
    const isNumeric = kind.type === 'decimal' || kind.type === 'integer';
    const rounds = this.request.rounds && kind.type === 'decimal';
    const scalar = (cell: unknown) => {
      const plain = reading?.plain(cell, through);
      const fitted = rounds ? withinDecimals(plain as string) : plain;
      const value = storedScalar(fitted, kind, this.table.context.zone);
      if (fitted !== plain && differsMuch(plain as string, value as string)) this.rounded ??= { cell, value };
      if (isNumeric && !this.rounded && dropsWrittenDigits(plain as string)) this.rounded = { cell, value };
      return value;
    };
    let values = this.#mapCells(this.#cells, (cell) => {
      if (!reading) return null;
      const value = Array.isArray(cell) ? mapRule(cell as Rule<unknown>, scalar) : scalar(cell);
      check?.(value);
      return value;
    });
    if (rounds) values = this.#atOneScale(values as (string | null)[]);
    const numbers = kind.type === 'decimal' ? (values.flatMap(valuesIn) as string[]) : [];
    const decimals = mostDecimals(numbers);
    if (
      reading?.type === 'number' &&
      decimals === 0 &&
      numbers.every((text) => Number.isSafeInteger(Number(text)))
    ) {
      kind.type = 'integer';
      values = this.#mapCells(values, (value) =>
        Array.isArray(value) ? mapRule(value, Number) : Number(value),
      );
    }
    const [codes, faults] = [this.#codes, this.#faults];
    const column: TypedColumn = {
      name,
      ...kind,
      ...(condition === 'rules' && { rules: true }),
      values,
      codes,
    };
    if (kind.type === 'decimal' || column.rules || cellRole !== 'plain')
      this.#dropRefused(column, decimals, cellRole);
    if (faults.size > 0) this.table.faultRows(name, (row) => faults.get(codes[row] as number));
    return column;
  }

  #unwrap(cell: unknown, code: number): unknown {
    const { name, condition, prepare, isEmpty } = this.request;
    if (isEmpty?.(cell)) return null;
    if (prepare) return prepare(cell, code);
    if (condition === 'rules' && !(cell instanceof ExactNumber)) {
      const rule = ruleTerms(cell);
      if (valuesIn(rule).some(isComposite))
        throw new ValueFault('a rule holds values, not objects or arrays');
      return rule?.[0]?.operator === 'is' ? rule[0].values[0] : rule;
    }
    if (isComposite(cell)) {
      const fix = `if it is a rule, declare the condition as { name: ${show(name)}, rules: true }`;
      throw new ValueFault(`${show(cell)} is not a single value; ${fix}`);
    }
    return condition && meansAny(cell, condition === 'range') ? null : cell;
  }

  /** A column's numbers share a scale, so the decimals of one can leave no room for the whole digits of another. */
  #atOneScale(values: (string | null)[]): (string | null)[] {
    const numbers = values.filter((value) => value !== null);
    const [decimals, room] = [mostDecimals(numbers), roomForDecimals(numbers)];
    const column = { name: this.request.name, type: 'decimal' as const, values };
    if (decimals <= room || this.table.context.core.checkCells(column, decimals, 'plain').length === 0)
      return values;
    return this.#mapCells(values, (text, code) => {
      const value = roundDigits(text, room) ?? text;
      if (differsMuch(text, value)) this.rounded ??= { cell: this.#cells[code], value };
      return value;
    });
  }

  /** The core knows what fits 64 bits, which rules admit a value, what the weekdays are called, and what a prefix is. */
  #dropRefused(column: TypedColumn, decimals: number, role: Member<'CellRole'>): void {
    for (const [code, problem, lacksSubject] of this.table.context.core.checkCells(column, decimals, role)) {
      this.#faults.set(code, new ValueFault(lacksSubject ? `${show(this.#raw[code])} ${problem}` : problem));
      column.values[code] = null;
    }
  }

  #mapCells<From, To>(
    cells: readonly (From | null)[],
    step: (cell: From, code: number) => To,
  ): (To | null)[] {
    return cells.map((cell, code) => {
      try {
        return cell === null ? null : step(cell, code);
      } catch (fault) {
        if (!(fault instanceof ValueFault)) throw fault;
        this.#faults.set(code, fault);
        return null;
      }
    });
  }
}
