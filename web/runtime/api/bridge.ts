import { writeWhere } from '../encode/filter.js';
import { writeIndexes } from '../encode/page.js';
import { instant } from '../encode/period.js';
import { idText, writeCells, writeIds } from '../encode/rows.js';
import { limits } from '../limits.js';
import type { ReservationRecord, StoreBridge } from '../store-bridge.js';
import { move, reservationsOf, reserve } from './calendar.js';
import type { View } from './view.js';

const versions = ['book', 'snapshot', 'source'] as const;

export function bridgeOf(view: View, calendarId: string): StoreBridge {
  const { zone } = view.schema;
  const recordOf = (id: string, whose: (typeof versions)[number]) =>
    view.send<ReservationRecord | null>(
      view.read('record').u8(versions.indexOf(whose)).value(idText(id), true),
    ) ?? undefined;
  return {
    calendarId,
    idOf: (value) => idText(value),
    instantOf: (value) => instant(value, 'time', zone),
    idsDuring(resource, from, to) {
      const request = view.read('idsDuring').value(idText(resource), true).f64(from).f64(to).f64(1);
      return view.send<string[][]>(request).flat();
    },
    resourceIds() {
      const { code, id } = view.schema.table('resources');
      const request = view.read('list').u8(code);
      writeWhere(request, {}, view.schema.table('resources'), zone);
      writeIndexes(request.flag(false).u32(0), [id]);
      const rows = view.send<Record<string, string>[]>(request.u32(limits.rows).u32(0));
      return rows.map((row) => row[id.name] as string);
    },
    bufferOf: (resource) => view.send(view.read('bufferOf').value(idText(resource), true)),
    current: (id) => recordOf(id, 'book'),
    original: (id) => recordOf(id, 'snapshot'),
    sourceBlock: (id) => recordOf(id, 'source'),
    tryReserve: (reservation) => reserve(view, reservation, true),
    tryMove: (id, to) => move(view, id, to, true),
    overwrite(records, removedIds) {
      const table = reservationsOf(view);
      const request = view.write('overwrite');
      writeIds(request, removedIds);
      request.list(records, ({ row, whole }) => {
        const cells = table.fields.all.map(({ name }) => (Object.hasOwn(row, name) ? row[name] : null));
        writeCells(request, cells, table, zone, 'A stored reservation', 'INVALID_INPUT');
        request.flag(whole);
      });
      view.send(request);
    },
  };
}
