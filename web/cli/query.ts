import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { tableNames } from '../runtime/core/schema.js';
import { show } from '../runtime/errors.js';
import { type Book, type Connection, open, type PricesInfo, type TableInfo } from '../runtime/index.js';
import { didYouMean } from '../runtime/suggest.js';
import { openShelf, type ShelfInfo } from '../shelf/index.js';
import { indexFile } from '../shelf/shelf-index.js';
import { type Arguments, type Flag, usageError } from './command.js';
import { print, printJson } from './terminal.js';
import { type Term, whereOf } from './terms.js';

export const filterHelp = `A filter is NAME=VALUE, or the same with != > >= < <= (in quotes, for the shell). All filters must hold,
but NAME=A NAME=B means either. NAME= means an empty cell. <> is the same as !=.`;

export const selectFlag = {
  select: { value: 'A,B', repeats: true, help: 'The fields to print; default all' },
} satisfies Record<string, Flag>;

export const countFlag = { count: { help: 'Print only how many match' } } satisfies Record<string, Flag>;

export const factFlag = {
  fact: { value: 'NAME=VALUE', repeats: true, help: 'A fact that the rows must fit; may be repeated' },
} satisfies Record<string, Flag>;

export const pageFlags = {
  where: { value: 'JSON', help: 'A filter as the library takes it, for or and not' },
  'order-by': { value: 'A,B:desc', repeats: true, help: 'The sort order' },
  ...selectFlag,
  first: { value: 'N', help: 'The page size; default 50' },
  after: { value: 'CURSOR', help: 'Start after this cursor' },
  last: { value: 'N', help: 'The page size, counted from the end' },
  before: { value: 'CURSOR', help: 'End before this cursor' },
} satisfies Record<string, Flag>;

/** Whether a word names a folder, or a shelf's index. A URL is a folder's if it ends in a slash. */
function isShelf(path: string): boolean {
  try {
    return statSync(path).isDirectory() || basename(path) === indexFile;
  } catch {
    return ['', indexFile].includes(path.replace(/[?#].*/s, '').replace(/.*\//s, ''));
  }
}

/** Opens the snapshot, or all of the shelf, that the first word names. `words` are the others. */
export async function openBook(
  args: Arguments,
  takesWords: boolean,
): Promise<{ book: Book; words: string[]; shelf?: ShelfInfo }> {
  const [path, ...words] = args.words;
  if (!path) throw usageError(`${args.name} needs a snapshot. See ratebook ${args.name} --help.`);
  if (!takesWords && words.length > 0)
    throw usageError(`${args.name} takes one snapshot, so ${show(words[0])} is too much.`);
  // The limit protects servers from their clients; here the user asks for the page.
  const recordLimit = Math.max(10_000, args.count('first') ?? 0, args.count('last') ?? 0);
  if (!isShelf(path)) return { book: await open(path, { recordLimit }), words };
  const shelf = await openShelf(path, { recordLimit });
  return { book: await shelf.open(), words, shelf: shelf.info };
}

/** What the book says of a table that it must have. */
export function tableInfo(book: Book, name: string): TableInfo {
  const { tables } = book.info;
  const info = Object.hasOwn(tables, name) ? tables[name] : undefined;
  if (info) return info;
  if (!(tableNames as readonly string[]).includes(name))
    throw usageError(`${show(name)} is not a table. ${didYouMean(name, Object.keys(tables))}`);
  throw usageError(
    `This snapshot has no ${name === 'reservations' ? 'calendar' : name}. See ratebook build --help.`,
  );
}

export function fieldNames(info: TableInfo): string[] {
  return info.fields.map(({ name }) => name);
}

/** The prices, a lookup or an adjustment, with the names of its conditions. */
export function priceTable(book: Book, name: string, flag: string) {
  const info = tableInfo(book, name);
  if (!('conditions' in info))
    throw usageError(
      `${flag} is for prices, lookups and adjustments. To filter ${name}, write NAME=VALUE with search.`,
    );
  return {
    table: name === 'prices' ? book.prices : (book.tables[name] as Book['prices']),
    conditions: (info as PricesInfo).conditions.map((condition) => condition.name),
  };
}

/** The facts that `total` and `stays` take. */
export function factNames(book: Book): string[] {
  const { totals, tables } = book.info;
  return (totals?.facts ?? tables.prices?.conditions ?? []).map(({ name }) => name);
}

/** The `where` of filter words and `--where` together. */
export function whereArgument(args: Arguments, terms: readonly Term[]): Record<string, unknown> {
  const json = args.text('where');
  if (json === undefined) return whereOf(terms);
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch {
    throw usageError(`--where ${show(json)} is not JSON. Write it as --where '{"term":{"gte":24}}'.`);
  }
  return { and: [whereOf(terms), given] };
}

/** The order, selection and paging that the flags ask for. */
export function pageArguments(args: Arguments) {
  const orderBy = args.list('order-by')?.map((key) => {
    const [, field = key, direction = 'asc'] = /^(.+):(asc|desc)$/s.exec(key) ?? [];
    return { field, direction: direction as 'asc' | 'desc' };
  });
  const [first, last, after, before] = [
    args.count('first'),
    args.count('last'),
    args.text('after'),
    args.text('before'),
  ];
  return { orderBy, select: args.list('select'), first, last, after, before };
}

/** Prints a page as JSON or as a table, followed by `summary` and the way to its neighbours. */
export function printPage<Node>(
  args: Arguments,
  page: Connection<Node>,
  draw: (nodes: Node[]) => string,
  summary: () => string,
): void {
  if (args.has('json')) {
    printJson(page);
    return;
  }
  const { hasNextPage, hasPreviousPage, startCursor, endCursor } = page.pageInfo;
  if (page.edges.length > 0) print(`${draw(page.edges.map(({ node }) => node))}\n`);
  print(summary());
  if (hasPreviousPage && startCursor)
    print(`Previous page: --last ${page.edges.length} --before ${startCursor}`);
  if (hasNextPage && endCursor) print(`Next page: --after ${endCursor}`);
}
