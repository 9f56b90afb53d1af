import type { Request } from '../core/request.js';
import type { Field, TableSchema } from '../core/schema.js';
import { type ErrorCode, RatebookError, show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import { bandTerms, sameUnit } from '../values/bands.js';
import { type Scalar, storedScalar } from '../values/cell.js';
import { isRecord, withGetters } from '../values/record.js';
import { mapRule, meansAny, orderedOperators, type Rule, ruleTerms } from '../values/rule.js';
import { ruleText } from '../values/schedule.js';
import { Zone } from '../values/zone.js';
import { type Given, invalid, isGiven, pastLimit, reading } from './arguments.js';

const noZone = new Zone('UTC');

/** An id as it is stored. */
export function idText(id: unknown, name: string | (() => string) = 'The id', code?: ErrorCode): string {
  return reading(name, () => storedScalar(id, { type: 'string', ids: true }, noZone) as string, code);
}

export function writeIds(request: Request, ids: readonly unknown[], code?: ErrorCode): void {
  request.list(ids, (id) => request.text(idText(id, 'An id', code)));
}

/** The items of an array or another iterable, but not the letters of a string. */
export function itemsOf(items: unknown, of: string): readonly unknown[] {
  if (typeof items !== 'object' || items === null || !(Symbol.iterator in items))
    throw invalid(`${of} takes an array, not ${show(items)}.`);
  const list: unknown[] = [];
  for (const item of items as Iterable<unknown>) {
    // An array says its length at once; an iterable may never end.
    if (Math.max(list.push(item), (items as unknown[]).length || 0) > limits.rows)
      throw pastLimit(`The number of rows in ${of}`, limits.rows);
  }
  return list;
}

/** As text, 100 comes before 20. Of what starts with a digit, only ISO dates keep their order. */
function checkBound(value: unknown, field: Field): void {
  if (!field.untyped || (typeof value === 'string' && !/^(?!\d{4}-\d\d-\d\d$)[-+.]?\d/.test(value))) return;
  throw new ValueFault(
    `${show(value)} would be compared as text, since the column was empty at build; give it a type in fields and build again`,
  );
}

function storable(value: unknown, field: Field, zone: Zone): Scalar {
  if (field.role === 'range') checkBound(value, field);
  return storedScalar(value, field, zone);
}

function meansNoLimit(cell: unknown, { open }: Field): boolean {
  if (open.length === 0 || typeof cell === 'object') return false;
  const text = String(cell).trim();
  return open.some(
    (each) => each.toLowerCase() === text.toLowerCase() || (text !== '' && Number(each) === Number(text)),
  );
}

/** Where a row may have no price, a word in place of the amount is its note. */
function moveNote(cells: unknown[], { unpriced }: TableSchema): void {
  const word = unpriced && cells[unpriced.amount.index];
  if (!unpriced || typeof word !== 'string' || !/^\D*\p{L}\D*$/u.test(word)) return;
  cells[unpriced.note.index] = word.trim();
  cells[unpriced.amount.index] = null;
}

function bandRule(cell: unknown, field: Field): Rule<unknown> | null {
  const { rule, unit } = bandTerms(cell);
  sameUnit(field.unit, unit);
  return rule;
}

function writeCell(request: Request, cell: unknown, field: Field, zone: Zone): Request {
  const isText = field.type === 'string';
  if (field.rules) {
    const rule = (field.bands ? bandRule(cell, field) : ruleTerms(cell)) ?? [];
    for (const { operator, values } of rule)
      if (orderedOperators.includes(operator)) for (const value of values) checkBound(value, field);
    return request.input(
      mapRule(rule, (value) => storable(value, field, zone)),
      isText,
    );
  }
  if (field.percent && typeof cell === 'string' && cell.endsWith('%'))
    return request.percentage(storedScalar(cell.slice(0, -1).trimEnd(), field, zone) as string);
  if (
    field.role
      ? meansAny(cell, field.role === 'range') || meansNoLimit(cell, field)
      : !isGiven(cell) || cell === ''
  )
    return request.value(null, isText);
  return request.value(field.textRule ? ruleText(field.textRule, cell) : storable(cell, field, zone), isText);
}

/** A row's cells by field. A name that is no field is an error, so that a misspelt one cannot become an empty cell. */
export function cellsOf(row: Given, table: TableSchema): unknown[] {
  const cells = new Array<unknown>(table.fields.all.length);
  for (const name of Object.keys(row)) {
    if (row[name] !== undefined) cells[table.fields.get(name).index] = row[name];
  }
  return cells;
}

/** `label` names the row in errors, which have the code `code`. */
export function writeCells(
  request: Request,
  cells: readonly unknown[],
  table: TableSchema,
  zone: Zone,
  label: string,
  code: ErrorCode,
): void {
  let current = table.id;
  const write = () => {
    request.u32(table.fields.all.length);
    for (current of table.fields.all) writeCell(request, cells[current.index], current, zone);
  };
  reading(() => `${label}, ${show(current.name)}`, write, code);
}

/** Whole rows, each with an id of its own. `checkRow` may refuse one. */
export function writeRows(
  request: Request,
  rows: readonly unknown[],
  table: TableSchema,
  zone: Zone,
  checkRow?: (cells: unknown[], id: string) => void,
): void {
  const seen = new Map<string, number>();
  request.list(rows, (row, index) => {
    const line = index + 1;
    const refuse = (fault: string) => new RatebookError('INVALID_INPUT', `Row ${line} ${fault}.`, { line });
    if (!isRecord(row)) throw refuse(`must be an object, not ${show(row)}`);
    const cells = cellsOf(withGetters(row), table);
    const given = cells[table.id.index];
    if (!isGiven(given) || given === '') throw refuse(`has no ${show(table.id.name)}; every row needs an id`);
    const id = idText(given, () => `Row ${line}, ${show(table.id.name)}`, 'INVALID_INPUT');
    if (seen.has(id)) throw refuse(`has the id ${show(id)}, as row ${seen.get(id)} does; give each row once`);
    seen.set(id, line);
    moveNote(cells, table);
    writeCells(request, cells, table, zone, `Row ${line}`, 'INVALID_INPUT');
    checkRow?.(cells, id);
  });
}
