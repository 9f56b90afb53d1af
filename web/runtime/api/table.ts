import type { Operation } from '../core/engine.js';
import { clampedCount, type Given, invalid, options, wholeNumber } from '../encode/arguments.js';
import { writeFacts } from '../encode/facts.js';
import { writeWhere } from '../encode/filter.js';
import { chosen, pageOptions, pageSize, writeIndexes, writeOrder, writePage } from '../encode/page.js';
import { writeAsk } from '../encode/period.js';
import { idText, itemsOf, writeIds, writeRows } from '../encode/rows.js';
import type { Connection } from '../types.js';
import { disposeSymbol, type View } from './view.js';

const listing = ['orderBy', 'select'];

/** The options that say which rows a read is about. */
function scopeOf(name: string): string[] {
  if (name === 'reservations') return ['where'];
  return ['where', name === 'resources' ? 'free' : 'facts'];
}

/** Starts a read with which rows it is about. */
function startRead(view: View, name: string, operation: Operation, given: unknown, known: readonly string[]) {
  const request = view.request(operation);
  const { schema } = view;
  const table = schema.table(name);
  const query = options(given, operation, [...scopeOf(name), ...known]);
  writeWhere(request.text(name), query.where, table, schema.zone);
  request.optional(query.facts, (facts) => writeFacts(request, facts, table, schema.zone));
  request.optional(query.free, (free) =>
    writeAsk(request, options(free, 'free', ['from', 'to', 'seats']), schema.zone),
  );
  writeOrder(request, query.orderBy, (field) => request.u32(table.fields.get(field).index));
  if (known.includes('select')) writeIndexes(request, chosen(query.select, 'select', table.fields));
  return { request, table, query };
}

function search(view: View, name: string, given: unknown): Connection<unknown> {
  const { request, query } = startRead(view, name, 'search', given, [...listing, ...pageOptions]);
  return view.send(request, writePage(request, query, view.session.recordLimit));
}

/** Not a generator: one that is never started would never release its version. */
function pages(view: View, name: string, given: unknown): IterableIterator<Connection<unknown>> {
  view.assertAlive();
  let query: Given | undefined = {
    ...options(given, 'pages', [...scopeOf(name), ...listing, 'first', 'after']),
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
export function tableReads(view: View, name: string) {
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
      const request = view.request('get').text(view.schema.table(name).name);
      return view.send(request.text(idText(id)), 1) ?? undefined;
    },
  };
}

/** Gives how many rows it removed. */
export function removeRows(view: View, name: string, ids: readonly unknown[]): number {
  const request = view.request('remove').text(view.schema.table(name).name);
  writeIds(request, ids);
  return view.send(request);
}

/** The writes of prices and resources. */
export function tableWrites(view: View, name: string) {
  return {
    upsert(rows: unknown): void {
      const request = view.request('upsert');
      const table = view.schema.table(name);
      writeRows(request.text(name), itemsOf(rows, 'upsert'), table, view.schema.zone);
      view.send(request);
    },
    remove(ids: unknown): void {
      view.assertAlive();
      removeRows(view, name, itemsOf(ids, 'remove'));
    },
  };
}
