// Ratebook's answers, reduced to what a peer returns too.

/** For each result of `findMany`, its price, or its status if there is no single one. */
export const pricesOf = (results) => results.map((result) => result.price ?? result.status);

/** For each result of `findMany`, its best 20 candidates. */
export const candidatesOf = (results) => results.map((result) => result.candidates ?? [result.price]);

/** Facet counts as sorted lines without the zeros, from `{ field: [[value, count], …] }`. */
export const facetLines = (facets) =>
  Object.entries(facets)
    .flatMap(([field, counts]) =>
      [...counts].filter(([, count]) => count > 0).map(([value, count]) => `${field} ${value} ${count}`),
    )
    .sort();

export const pageAndFacets = ({ page, facets }) => ({
  page,
  facets: facetLines(
    Object.fromEntries(
      Object.entries(facets).map(([field, counts]) => [
        field,
        counts.map(({ value, count }) => [value, count]),
      ]),
    ),
  ),
});
