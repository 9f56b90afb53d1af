import { show } from '../../runtime/errors.js';
import type { FieldType } from '../../runtime/types.js';
import { badOption, fieldsOption } from '../check-options.js';
import { widen } from '../collect/codes.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ColumnData } from '../core-builder.js';
import { withAdvice } from '../read/faults.js';
import { CellColumn, type ColumnRequest, type TypedColumn } from './cell-column.js';
import { chooseReading, type WantedType, warnOfStrays } from './choose-reading.js';
import { checkKeyMark, holdsKeys, warnOfMergedKeys } from './key-numbers.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';
import { warnOfRuleLookalikes } from './rule-lookalikes.js';
import { warnOfSerialDates } from './serial-dates.js';
import { writtenAs } from './text.js';

const decimalComma = /^\D{0,4}[\d. ]*\d,\d\d?\D{0,4}$/;

function hasDecimalComma(cell: unknown): boolean {
  return typeof cell === 'string' && cell.length < 40 && decimalComma.test(cell);
}

/** Whether a type is the wanted one, or of the wanted family. */
export function fitsWanted(type: WantedType, wanted: WantedType): boolean {
  if (wanted === 'number') return type === wanted || type === 'integer' || type === 'decimal';
  return type === wanted || (wanted === 'dated' && (type === 'date' || type === 'datetime'));
}

function sharedType(requests: readonly ColumnRequest[]): WantedType | undefined {
  const [one, other] = requests.map(({ type }) => type).filter((type) => type !== undefined);
  if (one === undefined || other === undefined || one === other) return one;
  if (fitsWanted(one, other)) return one;
  if (fitsWanted(other, one)) return other;
  if (fitsWanted(one, 'number') && fitsWanted(other, 'number')) return 'decimal';
  const names = requests.map(({ name }) => show(name)).join(' and ');
  throw badOption(
    `${names} are the ends of one range, but fields makes them ${one} and ${other}. Give them one type.`,
  );
}

function placeOf(columns: readonly CellColumn[], example: unknown): { row: number; column: string } {
  const places = columns.map((column) => ({ row: column.rowOf(example), column: column.request.name }));
  return places.find(({ row }) => row >= 0) as { row: number; column: string };
}

/** What the table says about these columns. */
export function cluesFor(table: RawTable, columns: readonly CellColumn[]): Clues {
  const { file } = table;
  const declare = (type: FieldType) => fieldsOption(columns.map(({ request }) => [request.name, type]));
  const typeIsOpen = columns.every(({ request }) => request.type === undefined);
  return {
    decimal: file?.decimal,
    dateOrder: file?.dateOrder,
    fromFile: file !== undefined,
    continental: () =>
      file?.delimiter === ';' ||
      (file !== undefined &&
        table.distinctCells().some(([, cells]) => cells.slice(1, 50).some(hasDecimalComma))),
    declare,
    keepAsText: typeIsOpen ? `, or keep the column as text with ${declare('string')}` : '',
    warn: (example, message) =>
      table.warn(withAdvice(message, columns[0]?.request.advice), placeOf(columns, example)),
  };
}

function warnOfDroppedDigits(columns: readonly CellColumn[], clues: Clues): void {
  const isAccepted = ({ type, ofRole }: ColumnRequest) => type === 'decimal' && !ofRole;
  const rounded = columns.find(({ rounded, request }) => rounded && !isAccepted(request))?.rounded;
  if (!rounded) return;
  const problem = `${show(writtenAs(rounded.cell))} has more digits than can be kept, and is read as ${rounded.value}`;
  const fix = `round it, or accept that with ${clues.declare('decimal')}${clues.keepAsText}`;
  clues.warn(rounded.cell, `${problem}; ${fix}`);
}

/**
 * Types one column, or the two ends of a range, which are written alike and so are decided together.
 * What cannot be read is added to the table's faults. `amount` names the table's amount column, if any.
 */
export function typeColumns(
  table: RawTable,
  requests: readonly ColumnRequest[],
  amount?: string,
): TypedColumn[] {
  const columns = requests.map((request) => new CellColumn(table, request));
  const cells = columns.flatMap((column) => column.values());
  const compared = columns.flatMap((column) => column.compared());
  const clues = cluesFor(table, columns);
  const keys = columns.find(holdsKeys);
  let reading: Reading | undefined;
  try {
    reading = chooseReading(cells, compared, sharedType(requests), clues);
    if (keys && reading.type === 'number') checkKeyMark(keys, amount, clues);
  } catch (doubt) {
    if (!(doubt instanceof ColumnDoubt)) throw doubt;
    const { row, column } = placeOf(columns, doubt.example);
    table.fault(row, column, withAdvice(doubt.message, requests[0]?.advice));
  }
  if (reading?.type === 'string') {
    const warned = columns.some((column) => warnOfRuleLookalikes(column, clues));
    if (!warned && compared.length === 0 && sharedType(requests) === undefined) warnOfStrays(cells, clues);
  }
  const typed = columns.map((column) => {
    const { type } = column.request;
    const ownNumberType =
      type === 'integer' || type === 'decimal' ? type : reading?.type === 'integer' ? 'number' : undefined;
    return column.read(reading && { ...reading, type: ownNumberType ?? reading.type });
  });
  if (keys && reading?.type === 'number' && !table.faults.any) warnOfMergedKeys(keys, reading, clues);
  const filled = typed.find(({ values }) => values.some((value) => value !== null));
  for (const [index, column] of typed.entries()) {
    const isOpen = requests[index]?.type === undefined || requests[index]?.type === 'number';
    if (filled && isOpen && column.values.every((value) => value === null))
      column.type = filled.type as FieldType;
    // Tells the runtime, after `save` too, that text is only a guess: it takes any fact, and no numeric bound.
    const isCondition = requests[index]?.condition !== undefined;
    if (isCondition && cells.length === 0 && sharedType(requests) === undefined) column.ids = true;
    if (requests[index]?.type === undefined) warnOfSerialDates(table, column);
  }
  warnOfDroppedDigits(columns, clues);
  return typed;
}

/** Types a column that stands alone. */
export function typeColumn(table: RawTable, request: ColumnRequest, amount?: string): TypedColumn {
  return typeColumns(table, [request], amount)[0] as TypedColumn;
}

/** A typed column as the core takes it. */
export function columnData(column: TypedColumn): ColumnData {
  return { ...column, codes: widen(column.codes) };
}
