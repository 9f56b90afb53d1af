import assert from 'node:assert/strict';
import { nodesOf } from '../../support/books.js';
import { given } from '../../support/random.js';
import { pageOf, rowOrder } from './table.js';
import { shown, shownRow } from './values.js';

/** Asserts that a connection holds the model's page. `show` turns a model row into a node. */
export function assertPage(connection, expected, show) {
  assert.deepEqual(nodesOf(connection), expected.rows.map(show));
  assert.deepEqual(connection.pageInfo, {
    hasNextPage: expected.hasNextPage,
    hasPreviousPage: expected.hasPreviousPage,
    startCursor: connection.edges[0]?.cursor ?? null,
    endCursor: connection.edges.at(-1)?.cursor ?? null,
  });
}

/** Any mix of Relay's arguments, for the product (`sent`) and the model (`meant`). Marks are `{ cursor, row }`. */
export function randomPaging(random, marks) {
  const size = () => random.pick([0, 1, 2, 7, 40, 300]);
  const sizes = random.pick([{}, { first: size() }, { first: size() }, { last: size() }, { last: size() }]);
  if (random.chance(0.1)) Object.assign(sizes, { first: size(), last: size() });
  const [after, before] = [0, 1].map(() => (random.chance(0.5) ? random.pick(marks) : undefined));
  const shared = { ...sizes, includeCursor: random.chance(0.25) };
  return {
    sent: { ...shared, after: after?.cursor, before: before?.cursor },
    meant: { ...shared, after: after?.row, before: before?.row },
  };
}

/** Asserts that `count`, `list` and `search` answer one query as the model does. */
export function compareQuery(random, { table, info, model }, query) {
  given(query, () => {
    const { orderBy, ...scope } = query;
    const rows = model.sorted(query);
    assert.equal(table.count(scope), rows.length);

    const select = random.chance(0.3) ? random.some(Object.keys(model.types), 1, 3) : undefined;
    const show = (row) => shownRow(info, row, select);
    const [offset, limit] = [random.pick([0, random.int(0, rows.length + 1)]), random.pick([0, 1, 10, 120])];
    assert.deepEqual(
      table.list({ ...query, select, offset, limit }),
      rows.slice(offset, offset + limit).map(show),
    );

    // Cursors come from the unfiltered table too, so they also point between the matching rows.
    const marks = [{ first: 30 }, { last: 30 }, { ...scope, first: 60 }, { ...scope, last: 60 }]
      .flatMap((page) => table.search({ ...page, orderBy, select: ['id'] }).edges)
      .map(({ cursor, node }) => ({ cursor, row: model.byId.get(node.id) }));
    for (let round = 0; round < 3; round++) {
      const { sent, meant } = randomPaging(random, marks);
      const expected = pageOf(rows, rowOrder(model.types, orderBy), meant);
      given(meant, () => assertPage(table.search({ ...query, select, ...sent }), expected, show));
    }
  });
}

/** Asserts that the facet of a plain column is the model's. */
export function compareFacet({ table, info, model }, field, scope) {
  const about = info.fields.find(({ name }) => name === field);
  const expected = model
    .facet(field, scope)
    .map(({ value, count }) => ({ value: shown(about, value), count }));
  given({ field, ...scope }, () =>
    assert.deepEqual(table.facets({ ...scope, fields: [field] }), { [field]: expected }),
  );
}

/** Asserts that every read of a view's resources agrees with the model, on `rounds` random queries. */
export function compareResources(random, view, model, made, rounds) {
  const subject = { table: view.resources, info: view.info.tables.resources, model };
  assert.equal(subject.info.rows, model.byId.size);
  for (let round = 0; round < rounds; round++) {
    const query = made.query();
    compareQuery(random, subject, query);
    if (round % 3 === 0) compareFacet(subject, random.pick(made.columns).name, { where: query.where });
    const id = made.anyId();
    assert.deepEqual(
      view.resources.get(id),
      model.byId.has(id) ? shownRow(subject.info, model.byId.get(id)) : undefined,
    );
  }
}
