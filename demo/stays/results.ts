// The stay search. The server and the browser run this same code, each on its own book of the same shelf.
import { type Book, type Connection, type FacetCount, RatebookError, type Stay } from 'ratebook';
import { addDays, addMonths, dayOf, firstDayOf, isDay, later, today } from '../common/days.js';
import { dayAndYear } from '../common/format.js';
import { timed } from '../common/timed.js';
import { readSearch, type Search } from './search.js';
import { type Feature, featureNames, type Home, type Homes, type Nights } from './shape.js';

export const pageSize = 12;

const orders = {
  cheapest: [{ field: 'total' }],
  dearest: [{ field: 'total', direction: 'desc' }],
  rating: [{ field: 'rating', direction: 'desc' }, { field: 'total' }],
} as const;

export type Facets = Record<'region' | 'kind' | Feature, FacetCount[]>;

export interface Results extends Connection<Stay<Home>> {
  count: number;
  facets: Facets;
  /** Why nothing could be searched. */
  problem?: string;
  ms: number;
}

/** The nights that can still be booked. */
export function openNights({ info }: Book<Homes>): Nights {
  const { from, to } = info.calendar!;
  return { from: later(dayOf(from), today()), to: dayOf(to) };
}

/** The days to search, if the stay fits in them. */
function daysToSearch(book: Book<Homes>, { flexible, from, month, nights }: Search): Nights | undefined {
  const open = openNights(book);
  const start = flexible ? firstDayOf(month) : from;
  if (!isDay(start) || start >= open.to) return undefined;
  const days = flexible
    ? { from: later(start, open.from), to: firstDayOf(addMonths(month, 1)) }
    : { from, to: addDays(from, nights) };
  return days.from >= open.from && days.to <= open.to && addDays(days.from, nights) <= days.to
    ? days
    : undefined;
}

function whereOf({ guests, region, kind, features }: Search) {
  return {
    sleeps: { gte: guests },
    region: region.length > 0 ? { in: region } : undefined,
    kind: kind.length > 0 ? { in: kind as Home['kind'][] } : undefined,
    ...Object.fromEntries(features.map((name) => [name, true])),
  };
}

/** The homes that have room, as a scope for counting. `free` takes fixed dates only, so `stays` names the flexible ones. */
function scopeOf(book: Book<Homes>, search: Search, days: Nights) {
  const where = whereOf(search);
  if (!search.flexible) return { where, free: days };
  const { edges } = book.stays({
    within: days,
    nights: search.nights,
    select: ['id'],
    first: book.resources.count(),
  });
  return { where: { ...where, id: { in: edges.map(({ node }) => node.resource.id) } } };
}

const fields = ['region', 'kind', ...featureNames] as const;

function nothing(book: Book<Homes>, problem: string): Results {
  const pageInfo = { hasNextPage: false, hasPreviousPage: false, startCursor: null, endCursor: null };
  const facets = book.resources.facets({ where: { id: { in: [] } }, fields });
  return { edges: [], pageInfo, count: 0, facets, problem, ms: 0 };
}

function findPage(book: Book<Homes>, search: Search, days: Nights, first: number, after: string | null) {
  const dates = search.flexible ? { within: days, nights: search.nights } : days;
  return book.stays({ ...dates, where: whereOf(search), orderBy: orders[search.sort], first, after });
}

/** A page of stays, with the count of each filter. */
export function findStays(
  book: Book<Homes>,
  search: Search,
  first = pageSize,
  after: string | null = null,
): Results {
  const days = daysToSearch(book, search);
  if (!days) {
    const { from, to } = openNights(book);
    return nothing(book, `Choose a stay that lies between ${dayAndYear(from)} and ${dayAndYear(to)}.`);
  }
  return timed(() => {
    const scope = scopeOf(book, search, days);
    return {
      ...findPage(book, search, days, first, after),
      count: book.resources.count(scope),
      facets: book.resources.facets({ ...scope, fields }),
    };
  });
}

/** `results` with the next page added, wherever its last cursor was made. */
export function findMore(book: Book<Homes>, search: Search, results: Results): Results {
  const days = daysToSearch(book, search);
  if (!days) return findStays(book, search);
  const page = timed(() => findPage(book, search, days, pageSize, results.pageInfo.endCursor));
  return { ...results, ...page, edges: [...results.edges, ...page.edges] };
}

/** What the server renders, and the browser continues from. */
export interface Served {
  search: Search;
  results: Results;
  open: Nights;
  homeCount: number;
}

export function firstPage(book: Book<Homes>, query: URLSearchParams): Served {
  const search = readSearch(query, today());
  const served = { search, open: openNights(book), homeCount: book.resources.count() };
  try {
    return { ...served, results: findStays(book, search, pageSize, query.get('after')) };
  } catch (error) {
    // A damaged link still deserves results.
    if (!(error instanceof RatebookError && error.code === 'INVALID_CURSOR')) throw error;
    return { ...served, results: findStays(book, search) };
  }
}
