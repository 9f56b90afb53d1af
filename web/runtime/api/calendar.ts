import type { Request } from '../core/request.js';
import { type Field, lacks, type TableSchema } from '../core/schema.js';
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
import { minuteMs, type Zone } from '../values/zone.js';
import { removeRows, tableReads } from './table.js';
import type { View } from './view.js';

const bookingOptions = ['resource', 'from', 'to', 'seats'];

export function reservationsOf(view: View): TableSchema {
  view.assertAlive();
  if (view.schema.calendarId === undefined) throw lacks('calendar');
  return view.schema.table('reservations');
}

/** The first of a reservation's id, resource, from, to and seats that is empty. */
export function missingField(cells: readonly unknown[], table: TableSchema): Field | undefined {
  return table.fields.all.slice(0, 5).find(({ index }) => !isGiven(cells[index]) || cells[index] === '');
}

function requiredId(id: unknown, name: string): string {
  if (!isGiven(id) || id === '') throw invalid(`"${name}" is missing or empty. Pass an id.`);
  return idText(id, `"${name}"`);
}

function writeQuestion(request: Request, question: Given, zone: Zone): Request {
  writeAsk(request.text(requiredId(question.resource, 'resource')), question, zone);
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

export function reserve(view: View, given: unknown, operation: 'reserve' | 'tryReserve'): ReservationRecord {
  const request = view.request(operation);
  const table = reservationsOf(view);
  const { zone } = view.schema;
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

export function move(
  view: View,
  id: unknown,
  target: unknown,
  operation: 'move' | 'tryMove',
): ReservationRecord {
  const request = view.request(operation);
  const { zone } = view.schema;
  const { resource, from, to, seats } = options(
    record(target, 'The target of a move'),
    'move',
    bookingOptions,
  );
  request
    .text(requiredId(id, 'id'))
    .optional(resource, () => request.text(requiredId(resource, 'resource')))
    .optional(from, () => request.f64(instant(from, 'from', zone)))
    .optional(to, () => request.f64(instant(to, 'to', zone)))
    .optional(seats, () => request.f64(seatCount(seats)));
  return view.send(request);
}

function freeSlots(view: View, given: unknown): unknown {
  view.assertAlive();
  const query = options(given, 'freeSlots', [...bookingOptions, 'durationMinutes', 'stepMinutes']);
  const request = writeQuestion(view.request('freeSlots'), query, view.schema.zone);
  const minutes = (name: string) =>
    isGiven(query[name]) ? clampedCount(wholeNumber(query[name], name, 1)) : 0;
  const duration = minutes('durationMinutes');
  const step = minutes('stepMinutes');
  if (step > 0 && duration === 0)
    throw invalid('stepMinutes needs durationMinutes. Leave both out for the gaps.');
  return view.send(request.f64(duration * minuteMs).f64((step || duration) * minuteMs));
}

export function calendarOf(view: View) {
  return {
    reservations: tableReads(view, 'reservations'),
    isAvailable(booking: unknown) {
      // What `reserve` takes can be asked about as it is, with its id and extra columns.
      const known = reservationsOf(view).fields.all.map(({ name }) => name);
      return view.send(
        writeQuestion(view.request('isAvailable'), options(booking, 'isAvailable', known), view.schema.zone),
      );
    },
    freeSlots: (query: unknown) => freeSlots(view, query),
    clashes: () => view.send(view.request('clashes')),
    reserve: (reservation: unknown) => reserve(view, reservation, 'reserve').row,
    move: (id: unknown, target: unknown) => move(view, id, target, 'move').row,
    cancel(id: unknown) {
      reservationsOf(view);
      return removeRows(view, 'reservations', [id]) > 0;
    },
  };
}
