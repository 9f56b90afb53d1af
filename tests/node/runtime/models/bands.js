// A cell as the stretches of values that it admits, and how wide they are.
import { compare, distinct, isFilterObject, positionOf } from './values.js';

/** The pieces of a filter or a list of them. Each has a low end, `gt` or `gte`, and a high one, `lt` or `lte`, unless it is open. */
export function piecesOf(type, filter) {
  if (Array.isArray(filter)) return filter.flatMap((each) => piecesOf(type, each));
  if (!isFilterObject(filter)) return [{ gte: filter, lte: filter }];
  if (filter.in) return piecesOf(type, distinct(type, filter.in));
  if (filter.between) return [{ gte: filter.between[0], lte: filter.between[1] }];
  if (!filter.notIn && filter.ne === undefined) return [filter];
  const holes = distinct(type, filter.notIn ?? [filter.ne]);
  return [...holes, undefined].map((lt, at) => ({ gt: holes[at - 1], lt }));
}

const FAR = 10n ** 30n;
const CYCLES = { time: ['00:00', '24:00'], monthDay: ['01-01', '12-31'] };

/** The length of the pieces. A value takes a little room too, so including an end makes a piece wider. */
export function widthOf(type, pieces) {
  const room = 100n;
  const at = (value) => positionOf(type, value) * room;
  // A day of the year fills its place.
  const own = type === 'monthDay' ? at('01-02') - at('01-01') : BigInt(type !== 'time');
  const [start, end] = CYCLES[type] ?? [];
  const low = ({ gt, gte = start }) => (gt !== undefined ? at(gt) + own : gte === undefined ? -FAR : at(gte));
  const high = ({ lt, lte = end }) => (lt !== undefined ? at(lt) : lte === undefined ? FAR : at(lte) + own);
  return pieces.reduce((sum, piece) => sum + high(piece) - low(piece), 0n);
}

/** The one or two pieces of a cycle between two ends, either of which may be blank. */
export function arcOf(type, from, end, includesEnd) {
  const [start, upper] = [from ?? CYCLES[type][0], includesEnd ? 'lte' : 'lt'];
  if (end === null) return [{ gte: start }];
  const wraps = compare(type, start, end) >= (includesEnd ? 1 : 0);
  return wraps ? [{ [upper]: end }, { gte: start }] : [{ gte: start, [upper]: end }];
}

/** Pieces without those included low ends that are among `taken`. A piece of one value keeps it. */
export const withoutEnds = (type, pieces, taken) =>
  pieces.map((piece) => {
    const { gte, ...rest } = piece;
    const isLowEnd = (value) => value !== undefined && compare(type, value, gte) === 0;
    return gte !== undefined && !isLowEnd(piece.lte) && taken.some(isLowEnd) ? { gt: gte, ...rest } : piece;
  });
