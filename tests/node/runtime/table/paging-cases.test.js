import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, idsOf, openBuilt, resourceBook } from '../../support/books.js';
import { times } from '../../support/random.js';

const ranked = (...ranks) => ranks.map((rank, index) => ({ id: 'abcdefgh'[index], rank }));
const orderBy = [{ field: 'rank' }];
const tableOf = async (rows, options) => (await resourceBook(rows, { rank: 'integer' }, options)).resources;

/** A page as text: its ids, with '<' if it has a previous page and '>' if it has a next one. */
const sketch = (page) =>
  `${page.pageInfo.hasPreviousPage ? '<' : ''}${idsOf(page).join('')}${page.pageInfo.hasNextPage ? '>' : ''}`;

const cursorOf = (table, id, order = orderBy) =>
  table.search({ where: { id }, orderBy: order }).edges[0].cursor;

test('a cursor works after its row is deleted', async () => {
  const table = await tableOf(ranked(1, 2, 3, 4));
  const [a, b] = [cursorOf(table, 'a'), cursorOf(table, 'b')];
  table.remove(['b']);
  assert.equal(sketch(table.search({ orderBy, after: b })), '<cd');
  assert.equal(sketch(table.search({ orderBy, after: b, includeCursor: true })), '<cd');
  assert.equal(sketch(table.search({ orderBy, before: b, last: 5 })), 'a>');
  table.remove(['a']);
  assert.equal(sketch(table.search({ orderBy, after: a })), 'cd');
});

test('1,000 rows that share one timestamp page by id, in both directions', async () => {
  const ids = times(1000, (n) => `${n + 1}`);
  const { resources } = await resourceBook(
    ids.toReversed().map((id) => ({ id, at: '2027-03-01T10:00:00.001Z' })),
  );
  const newestFirst = [{ field: 'at', direction: 'desc' }];
  assert.deepEqual([...resources.pages({ orderBy: newestFirst, first: 37 })].flatMap(idsOf), ids);

  const seen = [];
  for (let pageInfo = { hasPreviousPage: true }; pageInfo.hasPreviousPage; ) {
    const page = resources.search({ orderBy: newestFirst, last: 37, before: pageInfo.startCursor });
    seen.unshift(...idsOf(page));
    pageInfo = page.pageInfo;
  }
  assert.deepEqual(seen, ids);
});

test('the sort field may be null, and need not be selected', async () => {
  const table = await tableOf(ranked(null, 2, null, 0));
  const oneByOne = (direction) => [
    ...table.pages({ orderBy: [{ field: 'rank', direction }], select: ['id'], first: 1 }),
  ];
  assert.deepEqual(oneByOne('asc').map(sketch), ['d>', '<b>', '<a>', '<c']);
  assert.deepEqual(oneByOne('desc').map(sketch), ['b>', '<d>', '<a>', '<c']);
  assert.deepEqual(oneByOne('asc')[0].edges[0].node, { id: 'd' });
});

test("the cursor's own row counts as a previous page, unless it is included", async () => {
  const table = await tableOf(ranked(1, 2, 3));
  const [after, before] = [cursorOf(table, 'a'), cursorOf(table, 'c')];
  assert.equal(sketch(table.search({ orderBy, first: 1, after })), '<b>');
  assert.equal(sketch(table.search({ orderBy, last: 1, before })), '<b>');
  assert.equal(sketch(table.search({ orderBy, first: 1, after, includeCursor: true })), 'a>');
  assert.equal(sketch(table.search({ orderBy, last: 1, before, includeCursor: true })), '<c');
  assert.equal(sketch(table.search({ orderBy, first: 1, after, where: { rank: { gt: 1 } } })), 'b>');
});

test('a cursor continues on a rebuilt snapshot with other rows and finer decimals', async () => {
  const { resources: old } = await resourceBook(ranked('1.5', '2.5', '3.5'));
  const rows = [
    ['x', '2.499'],
    ['y', '2.501'],
    ['a', '2.5'],
    ['c', '2.5'],
  ].map(([id, rank]) => ({ name: id, id, rank }));
  const { resources: rebuilt } = await resourceBook(rows);
  assert.equal(sketch(rebuilt.search({ orderBy, after: cursorOf(old, 'b') })), '<cy');
  assert.equal(sketch(old.search({ orderBy, after: cursorOf(rebuilt, 'x') })), '<bc');
});

test('empty and one-row tables', async () => {
  const [empty, single] = [await tableOf([]), await tableOf(ranked(1))];
  const cursor = cursorOf(single, 'a');
  const pageInfo = { hasNextPage: false, hasPreviousPage: false, startCursor: null, endCursor: null };
  for (const page of [{}, { first: 0 }, { last: 3 }, { after: cursor }, { last: 1, before: cursor }]) {
    assert.deepEqual(empty.search({ orderBy, ...page }), { edges: [], pageInfo });
  }
  assert.deepEqual([...empty.pages()].flatMap(idsOf), []);
  const pages = [
    { first: 1 },
    { last: 1 },
    { first: 0 },
    { last: 0 },
    { after: cursor },
    { last: 1, before: cursor },
  ];
  assert.deepEqual(
    pages.map((page) => sketch(single.search({ orderBy, ...page }))),
    ['a', 'a', '>', '<', '<', '>'],
  );
});

test('a negative or fractional size is an error', async () => {
  const table = await tableOf(ranked(1));
  for (const size of [-1, 1.5, Number.NaN, '2']) {
    for (const name of ['first', 'last']) assertFails(() => table.search({ [name]: size }), 'INVALID_QUERY');
    for (const name of ['limit', 'offset']) assertFails(() => table.list({ [name]: size }), 'INVALID_QUERY');
  }
});

test('a cursor is URL-safe, and is refused when malformed or made for another table or order', async () => {
  const source = [{ id: 'ü/?+ 😀', rank: 1, amount: 1 }];
  const { prices, resources } = await openBuilt({ prices: { source }, resources: { source } });
  const after = cursorOf(resources, source[0].id);
  assert.equal(encodeURIComponent(after), after);
  assertFails(() => prices.search({ orderBy, after }), 'INVALID_CURSOR');
  for (const other of [[], [{ field: 'amount' }], [{ field: 'rank', direction: 'desc' }]]) {
    assertFails(() => resources.search({ orderBy: other, after }), 'INVALID_CURSOR');
  }
  for (const broken of ['?', `${after}AAAA`, ...times(after.length - 1, (n) => after.slice(0, n + 1))]) {
    assertFails(() => resources.search({ orderBy, after: broken }), 'INVALID_CURSOR');
  }
});

test('a page larger than recordLimit throws', async () => {
  const table = await tableOf(ranked(1, 2, 3), { recordLimit: 2 });
  assert.equal(sketch(table.search({ first: 2 })), 'ab>');
  assert.equal(sketch(table.search()), 'ab>');
  assert.equal(table.count(), 3);
  const reads = [
    () => table.search({ first: 3 }),
    () => table.search({ last: 3 }),
    () => table.list({ limit: 3 }),
  ];
  for (const read of [...reads, () => [...table.pages({ first: 3 })]]) assertFails(read, 'LIMIT_EXCEEDED');
});

test('the reads of a budget draw their page size, whatever they return', async () => {
  const source = ranked(1, 2, 3).map((row) => ({ ...row, amount: 1 }));
  const book = await openBuilt({ prices: { source }, resources: { source } });
  const draws = [
    [7, (view) => view.resources.search({ first: 7 })],
    [50, (view) => view.resources.search()],
    [2, (view) => view.prices.search({ first: 7, last: 2 })],
    [4, (view) => view.prices.list({ limit: 4 })],
    [4, (view) => [...view.prices.pages({ first: 2 })]],
    [1, (view) => view.prices.get('a')],
    [1, (view) => view.prices.find({ rank: 1 })],
    [2, (view) => view.prices.findMany([{}, {}])],
    [3, (view) => view.pin().prices.list({ limit: 3 })],
    [3, (view) => view.budget(100).prices.list({ limit: 3 })],
  ];
  for (const [records, read] of draws) {
    assertFails(() => read(book.budget(records - 1)), 'LIMIT_EXCEEDED');
    const view = book.budget(records);
    read(view);
    assertFails(() => view.resources.get('a'), 'LIMIT_EXCEEDED');
    assert.equal(view.resources.count(), 3);
  }
  const view = book.budget(3);
  assertFails(() => view.prices.search({ first: 4 }), 'LIMIT_EXCEEDED');
  assert.equal(sketch(view.prices.search({ first: 3 })), 'abc');
});
