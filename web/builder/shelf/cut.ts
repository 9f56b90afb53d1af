import type { Engine } from '../../runtime/core/engine.js';
import { show } from '../../runtime/errors.js';
import { bookIn } from '../../runtime/open.js';
import { didYouMean } from '../../runtime/suggest.js';
import type { Book, BookInfo, FieldType, Value } from '../../runtime/types.js';
import {
  hashOfValue,
  nameOf,
  type Part,
  type ShelfIndex,
  type ShelfValue,
  shelfFormat,
  splitReader,
  versionOf,
} from '../../shelf/shelf-index.js';
import { buildThen } from '../build.js';
import { badOption } from '../check-options.js';
import type { BuildOptions } from '../types.js';
import { shareOut } from './share-out.js';

/** An index lists no more values than this. */
const mostListed = 1000;

type Store = (name: string, snapshot: Uint8Array) => Promise<number>;
type Group = [value: Value | null, rows: number, minAmount: string | null];
type Cut = [table: 'prices' | 'resources', field: string, type: FieldType, ids: boolean, groups: Group[]];
type Layout = Omit<ShelfIndex, 'format' | 'version'>;

async function storePart(snapshot: Uint8Array, store: Store): Promise<Part> {
  const name = nameOf(snapshot) as string;
  return { name, bytes: await store(name, snapshot) };
}

/** What a value's rows are numbered after. One more star keeps `*` for the rows that belong to no one value. */
function labelOf(value: Value | null): string {
  return String(value ?? '').replace(/^\*+$/, '$&*');
}

function requireName({ info }: Book, split: string): void {
  const { prices, resources } = info.tables;
  const names = [...(prices?.conditions ?? []), ...(resources?.fields ?? [])].map(({ name }) => name);
  if (names.includes(split)) return;
  throw badOption(
    `split: ${show(split)} is neither a condition of the prices nor a field of the resources. ${didYouMean(split, names)}`,
  );
}

function listValues(book: Book, split: string, [table, field, , , groups]: Cut): ShelfValue[] | null {
  if (groups.length > mostListed) return null;
  const counts = book[table].facets({ fields: [field] })[field] ?? [];
  if (table === 'resources') {
    const amounts = new Map<unknown, string | null>(groups.map(([value, , minAmount]) => [value, minAmount]));
    return counts.map(({ value, count }) => ({ value, rows: count, minAmount: amounts.get(value) ?? null }));
  }
  const anyRows = counts.find(({ value }) => value === null)?.count ?? 0;
  if (counts.filter(({ value }) => value !== null).length > mostListed) return null;
  const options = book.prices.options({}, { fields: [split] })[split] ?? [];
  // Plain values may be in the order of `choices`. Bands are in that of the facets.
  const byValue = new Map<unknown, number>(counts.map(({ value, count }) => [value, count]));
  return options.map(({ value, minAmount }, at) => ({
    value,
    rows: (byValue.get(value) ?? counts[at]?.count ?? 0) + anyRows,
    minAmount,
  }));
}

async function cutBook(
  book: Book,
  engine: Engine,
  split: string,
  store: Store,
  signal?: AbortSignal,
): Promise<Layout> {
  requireName(book, split);
  const cut = engine.send<Cut>(engine.request('cut').text(split));
  const head = btoa(Array.from(engine.blob, (byte) => String.fromCharCode(byte)).join(''));
  const [, , type, ids, groups] = cut;
  const kind = { type, ids, timeZone: book.info.timeZone };
  const read = splitReader(kind);

  const partOf = (members: readonly { group: number; value: Value | null }[]) => {
    signal?.throwIfAborted();
    const request = engine.request('cutPart');
    engine.send(request.list(members, ({ group, value }) => request.u32(group).text(labelOf(value))));
    return storePart(engine.blob.slice(), store);
  };
  const common = await partOf([]);
  const parts: ShelfIndex['parts'] = [];
  const hashed = groups.map(([value, rows], group) => ({
    group,
    value,
    rows,
    hash: hashOfValue(read(value), kind),
  }));
  for (const { from, members } of shareOut(hashed)) parts.push({ from, ...(await partOf(members)) });
  return { split, kind, values: listValues(book, split, cut), head, common, parts };
}

/**
 * Builds a book and cuts it into parts. `store` is given each in turn, once the build has passed, and gives its
 * stored size. `info` describes the whole book.
 */
export function cutShelf(
  { split, ...options }: BuildOptions & { split?: string | undefined },
  store: Store,
): Promise<{ index: ShelfIndex; info: BookInfo }> {
  return buildThen(options, async (snapshot, engine) => {
    // The build's engine has memory to spare, and a new one would take more.
    engine.placeSnapshot(snapshot);
    engine.send(engine.request('open'));
    const book = bookIn(engine, {});
    const layout: Layout =
      split === undefined
        ? {
            split: null,
            kind: null,
            values: null,
            head: '',
            common: await storePart(snapshot, store),
            parts: [],
          }
        : await cutBook(book, engine, split.normalize(), store, options.signal);
    const index = { format: shelfFormat, version: '', ...layout };
    index.version = versionOf(index);
    return { index, info: { ...book.info, version: index.version } };
  });
}
