import type { Request } from '../core/request.js';
import { lacks, type Named } from '../core/schema.js';
import { clampedCount, type Given, invalid, isGiven, options, wholeNumber } from '../encode/arguments.js';
import { writeValueSet, writeWhere } from '../encode/filter.js';
import { chosen, pageOptions, writeIndexes, writeOrder, writePage } from '../encode/page.js';
import { writeAsk } from '../encode/period.js';
import type { Zone } from '../values/zone.js';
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
  const request = view.request('stays');
  const { schema } = view;
  if (!schema.hasStays) throw lacks('stays');
  const resources = schema.table('resources');
  const query = options(given, 'stays', stayOptions);
  writeDates(request, query, schema.zone);
  writeWhere(request, query.where, resources, schema.zone);
  writeValueSet(request, query.total ?? {}, total, schema.zone);
  writeOrder(request, query.orderBy, (name) => {
    const kind = name === 'total' || name === 'from' ? name : 'field';
    request.member('StayOrderKind', kind).u32(kind === 'field' ? resources.fields.get(name).index : 0);
  });
  writeIndexes(request, chosen(query.select, 'select', resources.fields));
  const records = writePage(request, query, view.session.recordLimit);
  const { orderFacts } = view.session;
  return orderFacts.during('total', () =>
    view.send(request.numbers(orderFacts.write(request, [query.facts ?? {}], 0, 1)), records),
  );
}
