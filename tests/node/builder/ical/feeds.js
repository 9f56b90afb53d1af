import { built } from '../../support/building.js';

/** An event from its lines, with `|` between them. */
export const event = (lines, uid = 'a') => `BEGIN:VEVENT|${uid ? `UID:${uid}|` : ''}${lines}|END:VEVENT`;
export const feed = (...parts) =>
  ['BEGIN:VCALENDAR', ...parts, 'END:VCALENDAR', ''].join('|').replaceAll('|', '\r\n');

/** The options that build one room's calendar from a feed, by default for 2027. */
export function withFeed(source, { timeZone, from = '2027-01-01', to = '2028-01-01', rules, ...more } = {}) {
  return { timeZone, calendar: { from, to, rules, ical: [{ resource: 'room', source, ...more }] } };
}

/** A feed's blocks in time order, and the warnings that it gave. */
export async function imported(source, options) {
  const { book, warnings } = await built(withFeed(source, options));
  const blocks = [];
  for (let after, page; page?.pageInfo.hasNextPage !== false; after = page.pageInfo.endCursor) {
    page = book.calendar.reservations.search({ orderBy: [{ field: 'from' }], first: 1000, after });
    blocks.push(...page.edges.map(({ node }) => node));
  }
  book.dispose();
  return { blocks, warnings };
}

/** `03-01 09:00`, in UTC. */
export const short = (time) => time.slice(5, 16).replace('T', ' ');
export const spansOf = async (source, options) =>
  (await imported(source, options)).blocks.map(({ from, to }) => `${short(from)} to ${short(to)}`);
export const startsOf = async (source, options) =>
  (await imported(source, options)).blocks.map(({ from }) => short(from));
