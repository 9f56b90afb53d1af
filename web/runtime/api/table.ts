import type { Operation } from '../core/engine.js';
import type { TableName } from '../core/schema.js';
import { clampedCount, type Given, invalid, isGiven, options, wholeNumber } from '../encode/arguments.js';
import { writeFacts, writeWhere } from '../encode/filter.js';
import { chosen, pageOptions, pageSize, writeIndexes, writeOrder, writePage } from '../encode/page.js';
import { writeAsk } from '../encode/period.js';
import { idText, itemsOf, writeIds, writeRows } from '../encode/rows.js';
import type { Connection } from '../types.js';
import { disposeSymbol, type View } from './view.js';

const scopes = { prices: ['where', 'facts'], resources: ['where', 'free'], reservations: ['where'] };
const listing = ['orderBy', 'select'];

/** Starts a read with which rows it is about. */
function startRead(
  view: View,
  name: TableName,
  operation: Operation,
  given: unknown,
  known: readonly string[],
) {
  const request = view.read(operation);
  const { schema } = view;
  const table = schema.table(name);
  const query = options(given, operation, [...scopes[name], ...known]);
  writeWhere(request.u8(table.code), query.where, table, schema.zone);
  request.flag(isGiven(query.facts) || isGiven(query.free));
  if (isGiven(query.facts)) writeFacts(request, query.facts, schema);
  if (isGiven(query.free))
    writeAsk(request, options(query.free, 'free', ['from', 'to', 'seats']), schema.zone);
  if (known.includes('orderBy')) {
    writeOrder(request, query.orderBy, (field) => request.u32(table.fields.get(field).index));
    writeIndexes(request, chosen(query.select, 'select', table.fields));
  }
  return { request, table, query };
}

function search(view: View, name: TableName, given: unknown): Connection<unknown> {
  const { request, query } = startRead(view, name, 'search', given, [...listing, ...pageOptions]);
  return view.send(request, writePage(request, query, view.session.recordLimit));
}

/** Not a generator: one that is never started would never release its version. */
function pages(view: View, name: TableName, given: unknown): IterableIterator<Connection<unknown>> {
  view.assertAlive();
  let query: Given | undefined = {
    ...options(given, 'pages', [...scopes[name], ...listing, 'first', 'after']),
  };
  if (query.first === 0) throw invalid('pages would never end with first: 0. Pass 1 or more.');
  const pinned = view.pin();
  const end = () => {
    query = undefined;
    pinned.dispose();
    return { done: true, value: undefined } as const;
  };
  return {
    next() {
      if (!query) return end();
      try {
        const page = search(pinned, name, query);
        query.after = page.pageInfo.endCursor;
        if (!page.pageInfo.hasNextPage) end();
        return { done: false, value: page };
      } catch (error) {
        end();
        throw error;
      }
    },
    return: end,
    [disposeSymbol]: end,
    [Symbol.iterator]() {
      return this;
    },
  };
}

/** The reads that every table has. */
export function tableReads(view: View, name: TableName) {
  return {
    search: (query?: unknown) => search(view, name, query),
    pages: (query?: unknown) => pages(view, name, query),
    list(given?: unknown) {
      const { request, query } = startRead(view, name, 'list', given, [...listing, 'limit', 'offset']);
      const limit = pageSize(query.limit, 'limit', view.session.recordLimit);
      return view.send(
        request.u32(clampedCount(limit)).u32(clampedCount(wholeNumber(query.offset ?? 0, 'offset'))),
        limit,
      );
    },
    count: (query?: unknown) => view.send(startRead(view, name, 'count', query, []).request),
    facets(given?: unknown) {
      const { request, table, query } = startRead(view, name, 'facets', given, ['fields']);
      writeIndexes(request, chosen(query.fields, 'fields', table.fields, table.facets));
      return view.send(request);
    },
    get(id: unknown) {
      const request = view.read('get').u8(view.schema.table(name).code);
      return view.send(request.value(idText(id), true), 1) ?? undefined;
    },
  };
}

/** Gives how many rows it removed. */
export function removeRows(view: View, name: TableName, ids: readonly unknown[]): number {
  const request = view.write('remove').u8(view.schema.table(name).code);
  writeIds(request, ids);
  return view.send(request);
}

/** The writes of prices and resources. */
export function tableWrites(view: View, name: TableName) {
  return {
    upsert(rows: unknown): void {
      const request = view.write('upsert');
      const table = view.schema.table(name);
      writeRows(request.u8(table.code), itemsOf(rows, 'upsert'), table, view.schema.zone);
      view.send(request);
    },
    remove(ids: unknown): void {
      view.assertAlive();
      removeRows(view, name, itemsOf(ids, 'remove'));
    },
  };
}
