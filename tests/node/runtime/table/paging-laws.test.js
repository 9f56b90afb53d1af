import assert from 'node:assert/strict';
import { test } from 'node:test';
import { idsOf, nodesOf, resourceBook } from '../../support/books.js';
import { createRandom, given, seededTest } from '../../support/random.js';
import { brokenLaws, byCursor, byOffset } from '../models/paging-laws.js';
import { randomTable, writeRandomly } from '../models/random-tables.js';
import { NaiveTable } from '../models/table.js';
import { shownRow } from '../models/values.js';

/** A table, a query that matches a good part of it, and inserts, deletes and updates to run between pages. */
async function busyTable(random) {
  const made = randomTable(random, 240, [2, 5, 60]);
  const [book, model] = [await resourceBook(made.rows, made.types), new NaiveTable(made.types, made.rows)];
  let query = made.query();
  while (model.filter(query).length < 80) query = made.query();
  const sortFields = query.orderBy.map(({ field }) => field);
  const sortValues = (row) => JSON.stringify(sortFields.map((field) => row[field]));
  const targets = [book.resources, model];
  const change = () => {
    writeRandomly(random, made, targets, random.int(1, 8));
    // An update that keeps the sort values, now and then of enough rows to make the book compact itself.
    const kept = (row) => Object.fromEntries(sortFields.map((field) => [field, row[field]]));
    const updates = random.some(model.rows, 1, 4).map((row) => ({ ...made.newRow(row.id), ...kept(row) }));
    const rewrites = random.chance(0.1) ? [model.rows, model.rows, model.rows] : [];
    for (const rows of [...rewrites, updates]) for (const target of targets) target.upsert(rows);
  };
  const matchingIn = (table) => () => new Map(table.filter(query).map((row) => [row.id, sortValues(row)]));
  return { book, model, query, change, matchingIn, size: random.pick([3, 7, 20]) };
}

for (const direction of ['forward', 'backward']) {
  seededTest(`paging ${direction} sees each steady row once while the table changes`, 10, async (random) => {
    const { book, model, query, change, matchingIn, size } = await busyTable(random);
    const readPage = byCursor((page) => book.resources.search({ ...query, ...page }), direction, size);
    const { steady, ...broken } = brokenLaws({ readPage, matching: matchingIn(model), change });
    given(query, () => assert.deepEqual(broken, { skipped: [], repeated: [] }));
    assert.ok(steady > 0);
  });

  seededTest(
    `paging ${direction} on a pinned view sees every row once, changed or not`,
    4,
    async (random) => {
      const { book, model, query, change, matchingIn, size } = await busyTable(random);
      const [view, then] = [book.pin(), model.pin()];
      const readPage = byCursor((page) => view.resources.search({ ...query, ...page }), direction, size);
      const laws = brokenLaws({ readPage, matching: matchingIn(then), change });
      assert.deepEqual(laws, { steady: then.filter(query).length, skipped: [], repeated: [] });
    },
  );
}

test('the same harness catches the skips and the repeats of offset paging', async () => {
  const caught = { skipped: 0, repeated: 0 };
  for (let seed = 0; seed < 5; seed++) {
    const { book, model, query, change, matchingIn, size } = await busyTable(createRandom(seed));
    const readPage = byOffset((page) => book.resources.list({ ...query, ...page }), size);
    const { skipped, repeated } = brokenLaws({ readPage, matching: matchingIn(model), change });
    caught.skipped += skipped.length;
    caught.repeated += repeated.length;
  }
  assert.ok(caught.skipped > 0 && caught.repeated > 0, JSON.stringify(caught));
});

seededTest('pages() gives the table as it was at the call', 4, async (random) => {
  const { book, model, query, change, size } = await busyTable(random);
  const info = book.info.tables.resources;
  const expected = model.sorted(query).map((row) => shownRow(info, row));
  const pages = book.resources.pages({ ...query, first: size });
  change();
  const seen = [];
  for (const page of pages) {
    assert.equal(idsOf(page).length, Math.min(size, expected.length - seen.length));
    seen.push(...nodesOf(page));
    change();
  }
  assert.deepEqual(seen, expected);
});
