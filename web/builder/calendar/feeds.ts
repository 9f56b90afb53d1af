import { normalText } from '../../runtime/values/cell.js';
import { badOption, readOption } from '../check-options.js';
import { located } from '../collect/faults.js';
import type { BuildContext } from '../context.js';
import { readIcal } from '../ical/read-ical.js';
import { idText } from '../infer/text.js';
import type { WarningListener } from '../read/faults.js';
import type { IcalFeed } from '../types.js';
import type { Bounds } from './bounds.js';
import type { ReservationList } from './reservation-list.js';

/** Adds a whole-capacity reservation for each occurrence of each feed that comes within `margin` of the bounds. */
export async function importFeeds(
  feeds: readonly IcalFeed[],
  reach: { bounds: Bounds; margin: number },
  list: ReservationList,
  context: BuildContext,
): Promise<void> {
  const spansById = new Map<string, string[]>();
  // A stream can be read only once, though it may block several resources.
  const readings = [
    new Map<unknown, ReturnType<typeof readIcal>>(),
    new Map<unknown, ReturnType<typeof readIcal>>(),
  ] as const;
  for (const [index, { source, includeTransparent, ...feed }] of feeds.entries()) {
    const path = `calendar.ical[${index}]`;
    const name = readOption(`${path}.resource`, () => idText(feed.resource));
    const resource = list.resources.indexOf(name);
    if (resource < 0) throw badOption(`${path}.resource: ${list.resources.lacks(name)}.`);
    const read = readings[includeTransparent ? 1 : 0];
    const onWarning: WarningListener = (message, parts) => {
      const origin = { label: path, file: undefined, unit: 'line' } as const;
      context.onReaderWarning(parts.file === undefined ? located(origin, parts) : message, parts);
    };
    const reading =
      read.get(source) ??
      readIcal(source, {
        ...reach,
        zone: context.zone,
        includeTransparent,
        signal: context.signal,
        onWarning,
      });
    read.set(source, reading);
    for (const { uid, originalStart, from, to } of await reading) {
      if (from >= to) continue;
      const id = readOption(path, () => normalText(`ical:${name}:${uid}:${originalStart}`));
      // Feeds that copy each other repeat an event. Where the copies differ, both block.
      const spans = spansById.get(id) ?? [];
      if (spans.includes(`${from}/${to}`)) continue;
      spansById.set(id, [...spans, `${from}/${to}`]);
      const ownId = spans.length === 0 ? id : `${id}#${spans.length + 1}`;
      list.add(ownId, resource, list.timeCode(from), list.timeCode(to), 'whole');
    }
    await context.pause();
  }
}
