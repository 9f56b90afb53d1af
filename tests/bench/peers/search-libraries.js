// ItemsJS and Orama. Each is loaded cheapest first, so that no query has to sort, and indexes no text.
import { create, insertMultiple, search } from '@orama/orama';
import itemsjs from 'itemsjs';
import { facetFields, values } from '../data/catalogue.js';
import { mapValues } from '../lib/measure.js';
import { byAmount, priceOf } from './common.js';

const cheapestFirst = (rows) => rows.toSorted(byAmount).map((row) => ({ ...row }));
const forFields = (fields, value) => Object.fromEntries(fields.map((field) => [field, value]));
const termsOf = (where) => values.term.filter((term) => term >= where.term.gte);

export function itemsFacets(rows) {
  const engine = itemsjs(cheapestFirst(rows), {
    native_search_enabled: false,
    aggregations: mapValues(forFields(facetFields), () => ({ size: 100, conjunction: false })),
  });
  return (where) => {
    const filters = { term: termsOf(where), router: [where.router], group: where.group.in };
    const { items, aggregations } = engine.search({ per_page: 20, filters }).data;
    const countsOf = ({ buckets }) => buckets.map((bucket) => [bucket.key, bucket.doc_count]);
    return { page: items.map(priceOf), facets: mapValues(aggregations, countsOf) };
  };
}

/** Orama counts facets on the final result, so each filtered field needs a search without its filter. */
export async function oramaFacets(rows) {
  const database = create({ schema: forFields(facetFields, 'enum'), sort: { enabled: false } });
  await insertMultiple(database, cheapestFirst(rows), 10_000);
  const countsOf = ({ facets }) => mapValues(facets, (facet) => Object.entries(facet.values));
  return (where) => {
    const filters = { term: { in: termsOf(where) }, router: { eq: where.router }, group: where.group };
    const unfiltered = facetFields.filter((field) => !(field in filters));
    const result = search(database, { where: filters, limit: 20, facets: forFields(unfiltered, {}) });
    const facets = countsOf(result);
    for (const field of Object.keys(filters)) {
      const { [field]: own, ...others } = filters;
      Object.assign(facets, countsOf(search(database, { where: others, limit: 0, facets: { [field]: {} } })));
    }
    return { page: result.hits.map(({ document }) => priceOf(document)), facets };
  };
}
