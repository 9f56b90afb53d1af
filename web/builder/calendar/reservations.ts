import { show } from '../../runtime/errors.js';
import { didYouMean, nearMiss } from '../../runtime/suggest.js';
import type { FieldType } from '../../runtime/types.js';
import type { RawTable } from '../collect/raw-table.js';
import type { DuplicateId } from '../core-builder.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { typeColumn, typeColumns } from '../infer/type-columns.js';
import { faultDuplicates, refuseFaults } from '../tables/duplicates.js';
import { checkRanges, theseRows } from '../tables/ranges.js';
import type { ReservationsOptions } from '../types.js';
import { warnOfCancelledRows, warnOfSeatColumns } from './reservation-doubts.js';
import { ownColumns, type ReservationList } from './reservation-list.js';
import { readCount } from './rules.js';

type OwnColumns = Record<'id' | 'resource' | 'from' | 'to', string> & { seats: string | undefined };

const path = 'calendar.reservations';

function findOwnColumns(table: RawTable, options: ReservationsOptions): OwnColumns {
  const named = (role: 'id' | 'resource' | 'from' | 'to') =>
    table.requireOr(options[role], `${path}.${role}`, [role]);
  const seats =
    options.seats === undefined ? table.find('seats') : table.require(options.seats, `${path}.seats`);
  return { id: named('id'), resource: named('resource'), from: named('from'), to: named('to'), seats };
}

/** The source's other columns, then those that only `fields` names. */
function extraColumns(table: RawTable, own: OwnColumns, options: ReservationsOptions): TypedColumn[] {
  const used: readonly unknown[] = Object.values(own);
  const types = new Map<string, FieldType | undefined>(table.names.map((name) => [name, undefined]));
  for (const [given, type] of Object.entries(options.fields ?? {})) {
    const name = table.find(given);
    if (name === undefined && ownColumns.includes(given)) continue;
    if (name === undefined && table.rows > 0 && nearMiss(given, table.names) !== undefined) {
      table.warn(
        `fields names ${show(given)}, which is not a column, so it starts out empty. ${didYouMean(given, table.names)}`,
      );
    }
    types.set(name ?? given, type);
  }
  const extras = [...types].filter(([name]) => !used.includes(name));
  return extras.map(([name, type]) => {
    const column = typeColumn(table, { name, type, rounds: true });
    if (!ownColumns.includes(name)) return column;
    do column.name = `source_${column.name}`;
    while (types.has(column.name));
    table.warn(
      `the column ${show(name)} is kept as ${show(column.name)}, since a reservation has its own ${show(name)}`,
    );
    return column;
  });
}

/** The columns of which the options say nothing. */
function undeclaredColumns(table: RawTable, own: OwnColumns, options: ReservationsOptions): string[] {
  const declared = Object.keys(options.fields ?? {}).map((name) => table.find(name));
  const known = new Set([...Object.values(own), ...declared]);
  return table.names.filter((name) => !known.has(name));
}

/** Adds a table's rows to an empty list. Returns the function that throws for duplicate ids among them. */
export function importReservations(
  table: RawTable,
  options: ReservationsOptions,
  list: ReservationList,
): (duplicates: readonly DuplicateId[]) => void {
  const own = findOwnColumns(table, options);
  const ids = table.ids(own.id);
  const ifEmpty = 'the cell is empty; a reservation needs a resource, a start and an end';
  const resource = typeColumn(table, { name: own.resource, type: 'string', ids: true, ifEmpty });
  const ends = [own.from, own.to].map((name) => ({ name, type: 'datetime' as const, ifEmpty }));
  const [from, to] = typeColumns(table, ends) as [TypedColumn, TypedColumn];
  const check = (value: unknown) => readCount(value, 1);
  const seats =
    own.seats === undefined ? undefined : typeColumn(table, { name: own.seats, type: 'integer', check });
  const extras = extraColumns(table, own, options);
  const instants = checkRanges(table, from, to);
  const indexes = list.resources.indexesOf(resource);
  table.faultRows(own.resource, (row) => {
    const code = resource.codes[row] as number;
    return indexes[code] === -1 && resource.values[code] !== null
      ? list.resources.lacks(resource.values[code])
      : undefined;
  });
  refuseFaults(table, own.id, ids);

  if (instants[0] !== undefined) {
    const message = `a reservation that ends when it starts blocks nothing; left out ${theseRows(instants.length)}`;
    table.warn(message, { row: instants[0], column: own.to });
  }
  const dropped = new Set(instants);
  const kept = Uint32Array.from({ length: table.rows }, (_, row) => row).filter((row) => !dropped.has(row));
  const timeCodes = ({ values }: TypedColumn) =>
    values.map((value) => (value === null ? 0 : list.timeCode(value as number)));
  const [starts, finishes] = [timeCodes(from), timeCodes(to)];
  const cell = (values: ArrayLike<unknown>, { codes }: TypedColumn, row: number) =>
    values[codes[row] as number] as number;
  for (const row of kept) {
    const taken = (seats && cell(seats.values, seats, row)) ?? 1;
    list.add(
      ids.at(row),
      cell(indexes, resource, row),
      cell(starts, from, row),
      cell(finishes, to, row),
      taken,
    );
  }
  const undeclared = undeclaredColumns(table, own, options);
  if (!seats) warnOfSeatColumns(table, undeclared, (row) => list.capacityOf(cell(indexes, resource, row)));
  warnOfCancelledRows(table, undeclared);
  for (const extra of extras)
    list.addExtra({ ...extra, codes: kept.map((row) => extra.codes[row] as number) });

  return (duplicates) => {
    const imported = duplicates.filter(({ first, second }) => Math.max(first, second) < kept.length);
    const rows = imported.map(({ first, second }) => ({
      first: kept[first] as number,
      second: kept[second] as number,
    }));
    faultDuplicates(table, own.id, ids, rows);
    table.faults.throwIfAny();
  };
}
