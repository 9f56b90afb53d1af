import assert from 'node:assert/strict';
import { open } from 'ratebook';
import { openBuilt } from '../../support/books.js';
import { given, seededTest, times } from '../../support/random.js';
import { bookRandomly } from '../models/compare-calendar.js';
import { assertPage, randomPaging } from '../models/compare-table.js';
import { brokenLaws, byCursor } from '../models/paging-laws.js';
import { SEASONS } from '../models/random-calendars.js';
import { randomStays } from '../models/random-stays.js';
import { writeRandomly } from '../models/random-tables.js';
import { naiveStays, stayOrder } from '../models/stays.js';
import { pageOf } from '../models/table.js';

const asNode = ({ id, beds, from, to, total }) => ({ resource: { id, beds }, from, to, total });

function compareStays(random, view, model, made, rounds) {
  for (let round = 0; round < rounds; round++) {
    const query = made.query();
    const [stays, order] = [naiveStays(model, query.meant), stayOrder(model, query.meant.orderBy)];
    const search = (page) => view.stays({ ...query.sent, select: ['id', 'beds'], ...page });
    given(query.sent, () => {
      const all = search({ first: 1000 });
      assertPage(all, pageOf(stays, order, { first: 1000 }), asNode);
      const marks = all.edges.map(({ cursor }, index) => ({ cursor, row: stays[index] }));
      for (const { sent, meant } of times(3, () => randomPaging(random, marks))) {
        given(meant, () => assertPage(search(sent), pageOf(stays, order, meant), asNode));
      }
    });
  }
}

seededTest(
  'stays are the free resources with one find a night, as prices and bookings change',
  25,
  async (random, seed) => {
    const size = [1, 5, 20, 20, 150][seed % 5];
    const made = randomStays(random, {
      season: SEASONS[seed % SEASONS.length],
      size,
      ruleShare: random.pick([0, 0.3, 0.6]),
    });
    const { model } = made;
    const book = await openBuilt(made.options);
    const [view, then] = [book.pin(), { calendar: model.calendar.pin(), prices: model.prices.pin() }];
    for (const count of [0, 3, random.pick([20, 1200])]) {
      writeRandomly(random, made.prices, [book.prices, model.prices], count);
      times(Math.min(count, size), () => bookRandomly(random, book, made.calendar));
      compareStays(random, book, model, made, 3);
    }
    compareStays(random, view, then, made, 2);
    compareStays(random, await open(book.save()), model, made, 2);
    book.dispose();
  },
);

for (const direction of ['forward', 'backward']) {
  seededTest(
    `paging stays ${direction} sees each steady one once while bookings arrive`,
    4,
    async (random, seed) => {
      const made = randomStays(random, { season: SEASONS[seed % SEASONS.length], size: 60, ruleShare: 0 });
      const book = await openBuilt(made.options);
      const [{ sent, meant }] = times(6, made.query)
        .map((query) => ({ ...query, count: naiveStays(made.model, query.meant).length }))
        .sort((a, b) => b.count - a.count);
      const sortValues = (stay) =>
        (sent.orderBy ?? [{ field: 'total' }]).map(({ field }) => stay[field]).join();
      const { steady, ...broken } = brokenLaws({
        readPage: byCursor(
          (page) => book.stays({ ...sent, ...page }),
          direction,
          5,
          ({ resource }) => resource.id,
        ),
        matching: () => new Map(naiveStays(made.model, meant).map((stay) => [stay.id, sortValues(stay)])),
        change() {
          times(6, () => bookRandomly(random, book, made.calendar));
          writeRandomly(random, made.prices, [book.prices, made.model.prices], 2);
        },
      });
      given(sent, () => assert.deepEqual(broken, { skipped: [], repeated: [] }));
      assert.ok(steady > 0);
    },
  );
}
