import type { Request } from '../core/request.js';
import { lacks, type Named } from '../core/schema.js';
import {
  clampedCount,
  type Given,
  invalid,
  isGiven,
  options,
  record,
  wholeNumber,
} from '../encode/arguments.js';
import { withoutWeekday } from '../encode/facts.js';
import { writeStatedFacts, writeValueSet, writeWhere } from '../encode/filter.js';
import { chosen, pageOptions, writeIndexes, writeOrder, writePage } from '../encode/page.js';
import { writeAsk } from '../encode/period.js';
import type { Zone } from '../values/zone.js';
import { reservationsOf } from './calendar.js';
import type { View } from './view.js';

const stayOptions = [
  'from',
  'to',
  'within',
  'nights',
  'seats',
  'where',
  'facts',
  'total',
  'orderBy',
  'select',
  ...pageOptions,
];
/** In the order of `StayKey::Kind` in src/book/ordered_stays.h; a field of the resource comes next. */
const ownKeys: readonly unknown[] = ['total', 'from'];
const total: Named = { name: 'total', index: 0, type: 'decimal' };

function writeDates(request: Request, query: Given, zone: Zone): void {
  const flexible = isGiven(query.within) || isGiven(query.nights);
  if (flexible && (isGiven(query.from) || isGiven(query.to) || !isGiven(query.within))) {
    throw invalid('stays takes from and to, or within and nights, but no mix of them.');
  }
  const { from, to } = flexible ? options(query.within, 'within', ['from', 'to']) : query;
  writeAsk(request, { from, to, seats: query.seats }, zone);
  request.u32(flexible ? clampedCount(wholeNumber(query.nights, 'nights', 1)) : 0);
}

export function stays(view: View, given: unknown): unknown {
  reservationsOf(view);
  const { schema } = view;
  if (!schema.hasStays) throw lacks('stays');
  const resources = schema.table('resources');
  const query = options(given, 'stays', stayOptions);
  const request = view.read('stays');
  writeDates(request, query, schema.zone);
  writeWhere(request, query.where, resources, schema.zone);
  writeStatedFacts(request, withoutWeekday(record(query.facts ?? {}, 'The facts'), schema), schema);
  writeValueSet(request, query.total ?? {}, total, schema.zone);
  writeOrder(request, query.orderBy, (name) => {
    const own = ownKeys.indexOf(name);
    request
      .u8(own < 0 ? ownKeys.length : own)
      .u32((own < 0 ? resources.fields.get(name) : resources.id).index);
  });
  writeIndexes(request, chosen(query.select, 'select', resources.fields));
  return view.send(request, writePage(request, query, view.session.recordLimit));
}
