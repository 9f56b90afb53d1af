import { resourceBook } from '../../support/books.js';
import { seededTest } from '../../support/random.js';
import { compareResources } from '../models/compare-table.js';
import { randomTable, writeRandomly } from '../models/random-tables.js';
import { NaiveTable } from '../models/table.js';

const SIZES = [0, 1, 2, 9, 63, 64, 65, 130, 257, 700, 1500, 4200];

async function openBoth({ rows, types }) {
  return [await resourceBook(rows, types), new NaiveTable(types, rows)];
}

seededTest('random tables answer as a scan does', SIZES.length * 2, async (random, seed) => {
  const made = randomTable(random, SIZES[seed % SIZES.length]);
  const [book, model] = await openBoth(made);
  compareResources(random, book, model, made, 20);
  book.dispose();
});

seededTest('reads see writes at once, and pinned views never do', SIZES.length, async (random, seed) => {
  const made = randomTable(random, SIZES[seed % SIZES.length]);
  const [book, model] = await openBoth(made);
  const pinned = [];
  // The large batches make the book compact itself while views still hold the earlier versions.
  for (const count of [1, 30, 250, 1400, 20]) {
    pinned.push([book.pin(), model.pin()]);
    writeRandomly(random, made, [book.resources, model], count);
    compareResources(random, book, model, made, 6);
  }
  for (const [view, then] of pinned) compareResources(random, view, then, made, 3);
  book.dispose();
});

seededTest('a column with over 65,536 different values answers as a scan does', 1, async (random, seed) => {
  const made = randomTable(random, 67_000, [3, 40, 3000]);
  const { name, spell } = made.columns[[2, 0, 1, 5][seed % 4]];
  for (const [index, row] of made.rows.entries()) row[name] = index % 100 ? spell(index * 2) : null;
  const [book, model] = await openBoth(made);
  const cell = () => spell(random.int(0, 134_000));
  const aboutWideColumn = () => ({
    where: {
      [name === 'or' ? '.or' : name]: random.pick([
        { gte: cell() },
        { lt: cell() },
        { in: [cell(), cell(), null] },
      ]),
    },
    orderBy: [{ field: name, direction: random.pick(['asc', 'desc']) }],
  });
  for (const count of [0, 200]) {
    writeRandomly(random, made, [book.resources, model], count);
    compareResources(random, book, model, { ...made, query: aboutWideColumn }, 2);
    compareResources(random, book, model, made, 1);
  }
  book.dispose();
});
