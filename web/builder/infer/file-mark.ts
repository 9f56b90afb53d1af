import type { RawTable } from '../collect/raw-table.js';
import { parseMoney } from './known-number.js';
import { type Mark, parseNumber } from './number-text.js';
import { isPlainNumber } from './numbers.js';

/** A cell that shows how its table writes decimals. */
export interface Witness {
  mark: Mark;
  cell: unknown;
  column: string;
}

const sampledCells = 50;

/** The only decimal mark under which a cell is a number. */
export function provenMark(cell: unknown, parse = parseNumber): Mark | undefined {
  if (typeof cell === 'number') return Number.isInteger(cell) ? undefined : '.';
  const number = typeof cell === 'string' && /[.,]/.test(cell) ? parse(cell) : undefined;
  if (!number) return undefined;
  return number[','] === undefined ? '.' : number['.'] === undefined ? ',' : undefined;
}

/** Whether a cell such as `12,24` could as well be two whole numbers. */
export function mayBeList(cell: unknown): boolean {
  return typeof cell === 'string' && /^\d+,\d+$/.test(cell);
}

function witnessIn(column: string, cells: readonly unknown[], isAmount: boolean): Witness | undefined {
  const parse = isAmount ? parseMoney : parseNumber;
  const cell = cells.find((cell) => (isAmount || !mayBeList(cell)) && provenMark(cell, parse));
  const mark = provenMark(cell, parse);
  return mark && { mark, cell, column };
}

/** How the rest of a table writes decimals: as its amount does, or else as all its other numbers do. */
export function markBeside(table: RawTable, column: string, amount: string | undefined): Witness | undefined {
  const ofAmount = amount === undefined ? undefined : witnessIn(amount, table.column(amount).cells, true);
  if (ofAmount) return ofAmount;
  const witnesses = table
    .distinctCells()
    .filter(([name, cells]) => name !== column && cells.slice(1, sampledCells).every(isPlainNumber))
    .flatMap(([name, cells]) => witnessIn(name, cells, false) ?? []);
  return witnesses.every(({ mark }) => mark === witnesses[0]?.mark) ? witnesses[0] : undefined;
}
