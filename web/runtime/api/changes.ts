import { constants } from '../core/boundary.js';
import type { Request } from '../core/request.js';
import { type Field, Names, type TableSchema, tableNames } from '../core/schema.js';
import type { Given } from '../encode/arguments.js';
import { writeIds, writeRows } from '../encode/rows.js';
import { RatebookError, show } from '../errors.js';
import { isRecord } from '../values/record.js';
import type { Zone } from '../values/zone.js';
import { missingField } from './calendar.js';
import type { View } from './view.js';

const { changeSetFormat } = constants;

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
  const checkComplete = (cells: unknown[], id: string) => {
    const missing = missingField(cells, table);
    if (missing) throw malformed(`reservation ${show(id)} has no ${show(missing.name)}`);
  };
  const { origin } = changes;
  if (origin !== undefined && !(typeof origin === 'string' && /^\d{1,19}$/.test(origin)))
    throw malformed(`${table.name}.origin is ${show(origin)}`);
  request.text(table.name).text(origin ?? '');
  writeIds(request, listed('remove'), 'INVALID_INPUT');
  writeRows(request, listed('upsert'), forReplay(table), zone, isCalendar ? checkComplete : undefined);
  for (const marked of ['moved', 'whole']) writeIds(request, listed(marked), 'INVALID_INPUT');
}

export function apply(view: View, given: unknown): void {
  const request = view.request('apply');
  const format = isRecord(given) ? given.format : undefined;
  if (Number.isInteger(format) && (format as number) > changeSetFormat) {
    const message = `The change set has format ${format}, which this version of Ratebook cannot read. Upgrade the ratebook package.`;
    throw new RatebookError('UNSUPPORTED_VERSION', message);
  }
  const names = [...new Set([...tableNames, ...view.schema.tableNames])];
  const changes = checked(given, 'it', ['format', ...names]);
  if (format !== changeSetFormat) throw malformed(`its format is ${show(format)}`);
  // A table may be named as something that every object inherits.
  const changed = names
    .filter((name) => changes[name] !== undefined && changes[name] !== ({} as Given)[name])
    .map((name) => view.schema.table(name));
  request.list(changed, (table) => writeTableChanges(request, changes[table.name], table, view.schema.zone));
  view.send(request);
  // Bounds with a time of day change how a range reads its facts.
  const written = changed.flatMap(({ fields }) => fields.all);
  if (written.some((field) => field.role === 'range' && takesAnyBound(field))) view.session.describeAgain();
}
