import { Fragment } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Stay } from 'ratebook';
import { counted, dayRange, dotted, shortMoney } from '../common/format.js';
import { Notice, Timing } from '../common/notice.js';
import { Picture } from './picture.js';
import { writeSearch } from './search.js';
import { featureNames, features, type Home } from './shape.js';
import type { useResults } from './use-stays.js';

export function describe(home: Home): string {
  const extras = featureNames.filter((name) => home[name]).map((name) => features[name]);
  return dotted([home.kind, `Sleeps ${home.sleeps}`, ...extras]);
}

function StayCard({ stay, view }: { stay: Stay<Home>; view(stay: Stay<Home>): void }) {
  const home = stay.resource;
  return (
    <li class="stay" data-home={home.id}>
      <Picture home={home} />
      <div class="stay-text">
        <h3>
          <button type="button" aria-haspopup="dialog" onClick={() => view(stay)}>
            {home.name}
          </button>
        </h3>
        <span class="rating" role="img" aria-label={`Rated ${home.rating}`}>
          ★ {home.rating}
        </span>
        <p>
          {home.town}, {home.region}
        </p>
        <p>{describe(home)}</p>
        <p class="stay-price">
          <span>{dayRange(stay.from, stay.to)}</span> <data value={stay.total}>{shortMoney(stay.total)}</data>
        </p>
      </div>
    </li>
  );
}

/** A link to the server's next page. Once there is `more`, nearing or pressing it adds that page in place. */
function NextPage({ href, more }: { href: string; more: (() => void) | undefined }) {
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    if (!more) return;
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && more(), {
      rootMargin: '300px',
    });
    observer.observe(link.current!);
    return () => observer.disconnect();
  }, [more]);
  function press(event: Event): void {
    if (!more) return;
    event.preventDefault();
    more();
  }
  return (
    <a class="button quiet next-page" ref={link} href={href} onClick={press}>
      More homes
    </a>
  );
}

type ResultListProps = ReturnType<typeof useResults> & { loading: boolean; view(stay: Stay<Home>): void };

export function ResultList({
  search,
  results,
  fromServer,
  stale,
  loading,
  change,
  more,
  view,
}: ResultListProps) {
  const { edges, pageInfo, count, problem } = results;
  const clear = {
    label: 'Clear the filters',
    run: () => change({ region: [], kind: [], features: [], guests: 2 }),
  };
  return (
    <section class="results" aria-labelledby="results-title" aria-busy={stale}>
      <div class="results-head">
        <h2 id="results-title" tabIndex={-1} aria-live="polite">
          {counted(count, 'home')} available
        </h2>
        {loading && <p class="hint with-script">Loading the homes onto this device…</p>}
        {!loading && count > 0 && (
          <Timing ms={results.ms}>{fromServer === edges.length ? 'on the server' : 'on this device'}</Timing>
        )}
      </div>
      {problem && <Notice title="Those dates cannot be booked">{problem}</Notice>}
      {!problem && count === 0 && (
        <Notice title="No home fits all of that" action={clear}>
          Try other dates, a smaller party or fewer filters.
        </Notice>
      )}
      <ul class="stay-grid">
        {edges.map(({ node }, at) => (
          <Fragment key={node.resource.id}>
            {at > 0 && at === fromServer && (
              <li class="handover">
                The server rendered the homes above. This device continues from its cursor.
              </li>
            )}
            <StayCard stay={node} view={view} />
          </Fragment>
        ))}
      </ul>
      {pageInfo.hasNextPage && (
        <NextPage href={`?${writeSearch(search)}&after=${pageInfo.endCursor}`} more={more} />
      )}
      {!pageInfo.hasNextPage && count > 0 && <p class="hint the-end">That is every home that fits.</p>}
    </section>
  );
}
