import type { Operation } from '../core/engine.js';
import type { Request } from '../core/request.js';
import { lacks, type TableSchema } from '../core/schema.js';
import {
  clampedCount,
  type Given,
  invalid,
  isGiven,
  options,
  record,
  wholeNumber,
} from '../encode/arguments.js';
import { instant, seatCount, writeAsk } from '../encode/period.js';
import { cellsOf, idText, writeCells } from '../encode/rows.js';
import { RatebookError } from '../errors.js';
import type { ReservationRecord } from '../store-bridge.js';
import { randomId } from '../values/hex.js';
import { removeRows, tableReads } from './table.js';
import type { View } from './view.js';

const bookingOptions = ['resource', 'from', 'to', 'seats'];

export function reservationsOf(view: View): TableSchema {
  view.assertAlive();
  if (view.schema.calendarId === undefined) throw lacks('calendar');
  return view.schema.table('reservations');
}

function requiredId(id: unknown, name: string): string {
  if (!isGiven(id) || id === '') throw invalid(`"${name}" is missing or empty. Pass an id.`);
  return idText(id, `"${name}"`);
}

function startQuestion(view: View, operation: Operation, question: Given): Request {
  reservationsOf(view);
  const request = view.read(operation).value(requiredId(question.resource, 'resource'), true);
  writeAsk(request, question, view.schema.zone);
  return request;
}

function givenCells(given: unknown, table: TableSchema): unknown[] {
  try {
    return cellsOf(record(given, 'A reservation'), table);
  } catch (error) {
    if (error instanceof RatebookError && error.code === 'UNKNOWN_FIELD')
      error.message += ' To add a field, name it in calendar.reservations.fields in build().';
    throw error;
  }
}

export function reserve(view: View, given: unknown, dryRun: boolean): ReservationRecord {
  const table = reservationsOf(view);
  const { zone } = view.schema;
  const request = view.write('reserve').flag(dryRun);
  const [id, resource, from, to, seats, ...extras] = givenCells(given, table);
  const cells = [
    requiredId(id ?? randomId(), 'id'),
    requiredId(resource, 'resource'),
    new Date(instant(from, 'from', zone)),
    new Date(instant(to, 'to', zone)),
    seatCount(seats),
    ...extras,
  ];
  writeCells(request, cells, table, zone, 'The reservation', 'INVALID_QUERY');
  return view.send(request.flag(false));
}

export function move(view: View, id: unknown, target: unknown, dryRun: boolean): ReservationRecord {
  const table = reservationsOf(view);
  const request = view.write('move').flag(dryRun);
  const { resource, from, to, seats } = options(
    record(target, 'The target of a move'),
    'move',
    bookingOptions,
  );
  // An empty value would mean "stays as it is", which nobody who passes one intends.
  const time = (value: unknown, name: string) =>
    isGiven(value) ? new Date(instant(value, name, view.schema.zone)) : null;
  const cells = [
    requiredId(id, 'id'),
    isGiven(resource) ? requiredId(resource, 'resource') : null,
    time(from, 'from'),
    time(to, 'to'),
    isGiven(seats) ? seatCount(seats) : null,
  ];
  writeCells(request, cells, table, view.schema.zone, 'The move', 'INVALID_QUERY');
  return view.send(request);
}

function freeSlots(view: View, given: unknown): unknown {
  view.assertAlive();
  const query = options(given, 'freeSlots', [...bookingOptions, 'durationMinutes', 'stepMinutes']);
  const request = startQuestion(view, 'freeSlots', query);
  const minutes = (name: string) =>
    isGiven(query[name]) ? clampedCount(wholeNumber(query[name], name, 1)) : 0;
  const duration = minutes('durationMinutes');
  const step = minutes('stepMinutes');
  if (step > 0 && duration === 0)
    throw invalid('stepMinutes needs durationMinutes. Leave both out for the gaps.');
  return view.send(request.u32(duration).u32(step || duration));
}

export function calendarOf(view: View) {
  return {
    reservations: tableReads(view, 'reservations'),
    isAvailable(booking: unknown) {
      // What `reserve` takes can be asked about as it is, with its id and extra columns.
      const known = reservationsOf(view).fields.all.map(({ name }) => name);
      return view.send(startQuestion(view, 'isAvailable', options(booking, 'isAvailable', known)));
    },
    freeSlots: (query: unknown) => freeSlots(view, query),
    clashes() {
      reservationsOf(view);
      return view.send(view.read('clashes'));
    },
    reserve: (reservation: unknown) => reserve(view, reservation, false).row,
    move: (id: unknown, target: unknown) => move(view, id, target, false).row,
    cancel(id: unknown) {
      reservationsOf(view);
      return removeRows(view, 'reservations', [id]) > 0;
    },
  };
}
