import { useState } from 'preact/hooks';
import type { Stay } from 'ratebook';
import { number } from '../common/format.js';
import { Notice } from '../common/notice.js';
import { useBook } from '../common/use-book.js';
import { BookingList } from './booking-list.js';
import { Filters, SearchBar } from './controls.js';
import { HomeDialog } from './home-dialog.js';
import { ResultList } from './result-list.js';
import { openNights, type Served } from './results.js';
import type { Home, Homes } from './shape.js';
import { useBookings, useResults } from './use-stays.js';

export function StaysPage({ served }: { served: Served }) {
  const { opening, opened } = useBook<Homes>('homes');
  const book = opened?.book;
  const { bookings, failure, revision } = useBookings(book);
  const found = useResults(book, revision, served);
  const { search, results, change } = found;
  const [viewed, setViewed] = useState<Stay<Home>>();

  return (
    <>
      <div class="intro">
        <div>
          <h1>
            {number(served.homeCount)} homes. <em>Every night priced.</em>
          </h1>
          <p>
            The server renders the first page. Your browser carries on from its cursor, and takes bookings
            too.
          </p>
        </div>
      </div>
      {/* A plain GET form, so that the search works before the script has loaded, or without it. */}
      <form
        class="stays"
        action="/stays"
        autocomplete="off"
        onSubmit={(event) => book && event.preventDefault()}
      >
        <SearchBar search={search} open={book ? openNights(book) : served.open} change={change} />
        <div class="side">
          {book && bookings && <BookingList book={book} bookings={bookings} revision={revision} />}
          <Filters search={search} facets={results.facets} change={change} />
        </div>
        <div>
          {opening.state === 'failed' && (
            <Notice
              failure
              title="The homes did not load"
              action={{ label: 'Try again', run: opening.retry }}
            >
              {opening.message}
            </Notice>
          )}
          {failure && (
            <Notice failure title="This browser cannot keep bookings">
              {failure}
            </Notice>
          )}
          <ResultList {...found} loading={opening.state === 'loading'} view={setViewed} />
        </div>
      </form>
      {book && viewed && (
        <HomeDialog
          book={book}
          bookings={bookings}
          revision={revision}
          stay={viewed}
          close={() => setViewed(undefined)}
        />
      )}
    </>
  );
}
