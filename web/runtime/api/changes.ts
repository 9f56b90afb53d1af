import type { Request } from '../core/request.js';
import { type Field, Names, type TableSchema, tableNames } from '../core/schema.js';
import { type Given, isGiven } from '../encode/arguments.js';
import { idText, writeIds, writeRows } from '../encode/rows.js';
import { RatebookError, show } from '../errors.js';
import { isRecord } from '../values/record.js';
import type { Zone } from '../values/zone.js';
import type { View } from './view.js';

const changeSetFormat = 1;
/** id, resource, from, to and seats. */
const ownReservationFields = 5;

function malformed(fault: string): RatebookError {
  return new RatebookError('INVALID_INPUT', `This is not a change set: ${fault}. Pass what changes() gave.`);
}

function checked(value: unknown, name: string, known: readonly string[]): Given {
  if (!isRecord(value)) throw malformed(`${name} is ${show(value)}`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw malformed(`${name} has an entry ${show(unknown)}`);
  return value;
}

/** Release 0.1.0 took any text as a bound of such a column, so its change sets may hold what `upsert` refuses. */
const takesAnyBound = ({ untyped, empty }: Field) => untyped && !empty;

function forReplay(table: TableSchema): TableSchema {
  const { all, what } = table.fields;
  if (!all.some(takesAnyBound)) return table;
  const relaxed = all.map((field) => (takesAnyBound(field) ? { ...field, untyped: false } : field));
  return { ...table, fields: new Names(relaxed, what) };
}

function writeTableChanges(request: Request, given: unknown, table: TableSchema, zone: Zone): void {
  const isCalendar = table.name === 'reservations';
  const changes = checked(given, table.name, [
    'upsert',
    'remove',
    'origin',
    ...(isCalendar ? ['moved', 'whole'] : []),
  ]);
  const listed = (key: string): readonly unknown[] => {
    const items = changes[key] ?? [];
    if (!Array.isArray(items)) throw malformed(`${table.name}.${key} is ${show(items)}`);
    return items;
  };
  const whole = new Set(listed('whole').map((id) => idText(id, 'An id', 'INVALID_INPUT')));
  const markBlock = (cells: unknown[], id: string) => {
    const missing = table.fields.all
      .slice(0, ownReservationFields)
      .find(({ index }) => !isGiven(cells[index]) || cells[index] === '');
    if (missing) throw malformed(`reservation ${show(id)} has no ${show(missing.name)}`);
    request.flag(whole.has(id));
  };
  const { origin } = changes;
  if (origin !== undefined && !(typeof origin === 'string' && /^\d{1,19}$/.test(origin)))
    throw malformed(`${table.name}.origin is ${show(origin)}`);
  request.text(origin ?? '');
  writeIds(request, listed('remove'), 'INVALID_INPUT');
  writeRows(request, listed('upsert'), forReplay(table), zone, isCalendar ? markBlock : undefined);
  if (isCalendar) writeIds(request, listed('moved'), 'INVALID_INPUT');
}

export function apply(view: View, given: unknown): void {
  const request = view.write('apply');
  const format = isRecord(given) ? given.format : undefined;
  if (Number.isInteger(format) && (format as number) > changeSetFormat) {
    const message = `The change set has format ${format}, which this version of Ratebook cannot read. Upgrade the ratebook package.`;
    throw new RatebookError('UNSUPPORTED_VERSION', message);
  }
  const changes = checked(given, 'it', ['format', ...tableNames]);
  if (format !== changeSetFormat) throw malformed(`its format is ${show(format)}`);
  for (const name of tableNames) {
    request.flag(changes[name] !== undefined);
    if (changes[name] !== undefined)
      writeTableChanges(request, changes[name], view.schema.table(name), view.schema.zone);
  }
  view.send(request);
  // Bounds with a time of day change how a range reads its facts.
  const written = changes.prices === undefined ? [] : view.schema.table('prices').fields.all;
  if (written.some((field) => field.role === 'range' && takesAnyBound(field))) view.session.describeAgain();
}
