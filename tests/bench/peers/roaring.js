// roaring-wasm wired by hand. The caller passes the library, which a page loads from another file.
import { conditions, facetFields } from '../data/catalogue.js';
import { byAmount, firstById, groupBy, priceOf } from './common.js';

/** For each field, a Map from each value to the bitmap of its rows. */
function indexOf({ RoaringBitmap32 }, rows, fields) {
  return fields.map((field) => {
    const bitmaps = new Map();
    for (const [value, numbers] of groupBy(rows.keys(), (number) => rows[number][field])) {
      const bitmap = new RoaringBitmap32(Uint32Array.from(numbers));
      bitmap.optimize();
      bitmaps.set(value, bitmap);
    }
    return bitmaps;
  });
}

/** Intersects into one reused bitmap, starting with the conditions that have the most values. */
export function roaringLookups(library, rows) {
  const index = indexOf(library, rows, conditions)
    .map((bitmaps, at) => ({ field: conditions[at], bitmaps }))
    .sort((left, right) => right.bitmaps.size - left.bitmaps.size);
  const withoutOffering = index.filter(({ field }) => field !== 'offering');
  const matches = new library.RoaringBitmap32();
  function match(steps, facts) {
    matches.overwrite(steps[0].bitmaps.get(facts[steps[0].field]));
    for (let at = 1; at < steps.length; at++)
      matches.andInPlace(steps[at].bitmaps.get(facts[steps[at].field]));
    return matches;
  }
  return {
    find: (facts) => priceOf(rows[match(index, facts).minimum()]),
    candidates: (facts) =>
      firstById(
        match(withoutOffering, facts)
          .toArray()
          .map((number) => rows[number]),
      ),
  };
}

/** Rows are numbered cheapest first, so that the page is the first 20 bits of the intersection. */
export function roaringFacets(library, unsorted) {
  const { RoaringBitmap32 } = library;
  const rows = unsorted.toSorted(byAmount);
  const index = Object.fromEntries(
    indexOf(library, rows, facetFields).map((maps, at) => [facetFields[at], maps]),
  );
  const anyOf = (field, admits) =>
    RoaringBitmap32.orMany([...index[field]].flatMap(([value, bitmap]) => (admits(value) ? [bitmap] : [])));
  return (where) => {
    const term = anyOf('term', (value) => value >= where.term.gte);
    const group = anyOf('group', (value) => where.group.in.includes(value));
    const router = index.router.get(where.router);
    const relaxed = {
      term: RoaringBitmap32.and(router, group),
      router: RoaringBitmap32.and(term, group),
      group: RoaringBitmap32.and(term, router),
    };
    const matches = RoaringBitmap32.and(relaxed.term, term);
    const page = matches.toArray(20).map((number) => priceOf(rows[number]));
    const facets = {};
    for (const field of facetFields) {
      const counted = relaxed[field] ?? matches;
      facets[field] = [...index[field]].map(([value, bitmap]) => [value, bitmap.andCardinality(counted)]);
    }
    for (const bitmap of [term, group, matches, ...Object.values(relaxed)]) bitmap.dispose();
    return { page, facets };
  };
}
