import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Book } from 'ratebook';
import { today } from '../common/days.js';
import { messageOf } from '../common/format.js';
import { Bookings } from './bookings.js';
import { findMore, findStays, pageSize, type Served } from './results.js';
import { readSearch, type Search, writeSearch } from './search.js';
import type { Homes } from './shape.js';

/** The visitor's bookings, once they are restored. `revision` counts their changes, in any tab. */
export function useBookings(book: Book<Homes> | undefined) {
  const [joined, setJoined] = useState<{ bookings?: Bookings; failure?: string }>({});
  const [revision, setRevision] = useState(0);
  useEffect(() => {
    if (!book) return;
    const bookings = new Bookings(book, () => setRevision((last) => last + 1));
    bookings.restore().then(
      () => setJoined({ bookings }),
      (error) => setJoined({ failure: messageOf(error) }),
    );
  }, [book]);
  return { ...joined, revision };
}

/** The search and its results. The server's page stands until the search or a booking changes. */
export function useResults(book: Book<Homes> | undefined, revision: number, served: Served) {
  const [search, setSearch] = useState(served.search);
  const query = writeSearch(search);
  const [shown, setShown] = useState({
    results: served.results,
    fromServer: served.results.edges.length,
    query: writeSearch(served.search),
    revision,
  });
  const latest = useRef(search);
  latest.current = search;

  // Offline, the page is a saved one, which was rendered for another address and day.
  useEffect(() => setSearch(readSearch(new URLSearchParams(location.search), today())), []);

  const stale = shown.query !== query || shown.revision !== revision;
  useLayoutEffect(() => {
    if (!book || !stale) return;
    // After a booking the list keeps its length, and so the visitor keeps their place.
    const first = shown.query === query ? Math.max(pageSize, shown.results.edges.length) : pageSize;
    setShown({ results: findStays(book, search, first), fromServer: 0, query, revision });
  });

  return {
    ...shown,
    search,
    stale,
    change(changes: Partial<Search>): void {
      latest.current = { ...latest.current, ...changes };
      setSearch(latest.current);
      history.replaceState(null, '', `?${writeSearch(latest.current)}`);
    },
    more:
      book && !stale
        ? () => setShown({ ...shown, results: findMore(book, search, shown.results) })
        : undefined,
  };
}
