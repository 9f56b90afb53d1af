import type { Member } from '../core/enums.js';
import { instant } from '../encode/period.js';
import { idText, writeCells, writeIds } from '../encode/rows.js';
import { RatebookError, show } from '../errors.js';
import type { ReservationRecord, StoreBridge } from '../store-bridge.js';
import { missingField, move, reservationsOf, reserve } from './calendar.js';
import type { View } from './view.js';

export function bridgeOf(view: View, calendarId: string): StoreBridge {
  const { zone, isPartial } = view.schema;
  const recordOf = (id: string, whose: Member<'Whose'>) =>
    view.send<ReservationRecord | null>(
      view.request('reservation').text(idText(id)).member('Whose', whose),
    ) ?? undefined;
  return {
    calendarId,
    isPartial,
    idOf: (value) => idText(value),
    instantOf: (value) => instant(value, 'time', zone),
    idsDuring: (resource, from, to) =>
      view.send(view.request('idsDuring').text(idText(resource)).f64(from).f64(to)),
    resourceIds: () => view.send(view.request('resourceIds')),
    bufferOf: (resource) => view.send(view.request('bufferOf').text(idText(resource))),
    current: (id) => recordOf(id, 'book'),
    original: (id) => recordOf(id, 'snapshot'),
    sourceBlock: (id) => recordOf(id, 'source'),
    tryReserve: (reservation) => reserve(view, reservation, 'tryReserve'),
    tryMove: (id, to) => move(view, id, to, 'tryMove'),
    overwrite(records, removedIds) {
      const table = reservationsOf(view);
      const request = view.request('overwrite');
      writeIds(request, removedIds);
      request.list(records, ({ row, whole }) => {
        const cells = table.fields.all.map(({ name }) => (Object.hasOwn(row, name) ? row[name] : null));
        const missing = missingField(cells, table);
        if (missing) {
          const message = `The store is damaged: a reservation in it has no ${show(missing.name)}. Restore the store from a backup.`;
          throw new RatebookError('CORRUPT_SNAPSHOT', message);
        }
        writeCells(request, cells, table, zone, 'A stored reservation', 'INVALID_INPUT');
        request.flag(whole);
      });
      view.send(request);
    },
  };
}
