// Search with no library: one pass over the rows, and no sort.
import { facetFields } from '../data/catalogue.js';
import { centsOf } from '../data/random.js';
import { byAmount, keepLowest, priceOf } from './common.js';

/** A catalogue's rows, each with its amount as a number too. */
export const rowsWithCents = (catalogue) =>
  Array.from(catalogue.rows(), (row) => Object.assign(row, { cents: centsOf(row.amount) }));

export function plainSearch(rows, { term, router, group }) {
  const best = [];
  for (const row of rows) {
    if (row.term >= term.gte && row.router === router && group.in.includes(row.group)) {
      keepLowest(best, row, byAmount);
    }
  }
  return best.map(priceOf);
}

function tally(counts, value) {
  counts.set(value, (counts.get(value) ?? 0) + 1);
}

export function plainFacets(rows, { term, router, group }) {
  const best = [];
  const facets = Object.fromEntries(facetFields.map((field) => [field, new Map()]));
  for (const row of rows) {
    const termFits = row.term >= term.gte;
    const routerFits = row.router === router;
    const groupFits = group.in.includes(row.group);
    if (routerFits && groupFits) tally(facets.term, row.term);
    if (termFits && groupFits) tally(facets.router, row.router);
    if (termFits && routerFits) tally(facets.group, row.group);
    if (!(termFits && routerFits && groupFits)) continue;
    tally(facets.traffic, row.traffic);
    tally(facets.vpn, row.vpn);
    tally(facets.bandwidth, row.bandwidth);
    tally(facets.kind, row.kind);
    keepLowest(best, row, byAmount);
  }
  return { page: best.map(priceOf), facets };
}
