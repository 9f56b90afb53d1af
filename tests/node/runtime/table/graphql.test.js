import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildSchema, graphql } from 'graphql';
import { priceBook } from '../../support/books.js';
import { times } from '../../support/random.js';

const schema = buildSchema(`
  type Query {
    prices(sku: String, first: Int, after: String, last: Int, before: String): PriceConnection
  }
  type PriceConnection { edges: [PriceEdge!]!, pageInfo: PageInfo!, totalCount: Int! }
  type PriceEdge { cursor: String!, node: Price! }
  type Price { id: ID!, amount: String!, alternatives(first: Int): PriceConnection }
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
`);

function prices({ sku, ...page }, { view }) {
  const { edges, pageInfo } = view.prices.search({ where: { sku }, orderBy: [{ field: 'amount' }], ...page });
  const resolvable = (node) => ({
    ...node,
    alternatives: (args) => prices({ sku: node.sku, ...args }, { view }),
  });
  return {
    edges: edges.map(({ cursor, node }) => ({ cursor, node: resolvable(node) })),
    pageInfo,
    totalCount: () => view.prices.count({ where: { sku } }),
  };
}

const rows = times(95, (n) => ({ id: `${n + 1}`, sku: `sku-${n % 5}`, amount: Math.floor(n / 10) }));
const book = await priceBook(rows);

const request = (source, variableValues) =>
  graphql({
    schema,
    source,
    variableValues,
    rootValue: { prices },
    contextValue: { view: book.budget(100) },
  });

const PAGE = `query ($first: Int, $after: String, $last: Int, $before: String) {
  prices(first: $first, after: $after, last: $last, before: $before) {
    totalCount
    edges { node { id } }
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;

test('a client pages both ways, with a fresh budget for each request and null for unused arguments', async () => {
  const unused = { first: null, after: null, last: null, before: null };
  for (const forward of [true, false]) {
    const pages = [];
    for (let [cursor, more] = [null, true]; more; ) {
      const page = forward ? { first: 40, after: cursor } : { last: 40, before: cursor };
      const { data, errors } = await request(PAGE, { ...unused, ...page });
      assert.equal(errors, undefined);
      const { edges, pageInfo, totalCount } = data.prices;
      assert.equal(totalCount, 95);
      pages.push(edges.map(({ node }) => node.id));
      [cursor, more] = forward
        ? [pageInfo.endCursor, pageInfo.hasNextPage]
        : [pageInfo.startCursor, pageInfo.hasPreviousPage];
    }
    assert.deepEqual(
      (forward ? pages : pages.toReversed()).flat(),
      rows.map(({ id }) => id),
    );
  }
});

const faultsOf = ({ errors = [] }) =>
  errors.map(({ path, originalError }) => `${path.join('.')} ${originalError.code}`);

test('aliases and nested connections share one budget', async () => {
  const aliases = await request(
    '{ a: prices(first: 60) { totalCount } b: prices(first: 41) { totalCount } }',
  );
  assert.deepEqual(faultsOf(aliases), ['b LIMIT_EXCEEDED']);
  assert.equal(aliases.data.a.totalCount, 95);

  const nested = (size) =>
    request(`{ prices(first: 10) { edges { node { alternatives(first: ${size}) { totalCount } } } } }`);
  assert.deepEqual(faultsOf(await nested(9)), []);
  assert.deepEqual(faultsOf(await nested(10)), ['prices.edges.9.node.alternatives LIMIT_EXCEEDED']);
});

test('bad paging arguments reach the client as errors', async () => {
  assert.deepEqual(faultsOf(await request(PAGE, { after: 'page-2' })), ['prices INVALID_CURSOR']);
  assert.deepEqual(faultsOf(await request(PAGE, { first: -1 })), ['prices INVALID_QUERY']);
});
