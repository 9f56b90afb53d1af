import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { RatebookError } from 'ratebook';
import { writeRandomly } from '../../runtime/models/random-tables.js';
import { shownRow } from '../../runtime/models/values.js';
import { given } from '../../support/random.js';
import { Refusal } from './book.js';
import { naiveTotal } from './total.js';

/** What a call gives, or the error of the product or the model that it throws. */
export function outcomeOf(call) {
  try {
    return call();
  } catch (error) {
    if (error instanceof RatebookError || error instanceof Refusal) return error;
    throw error;
  }
}

/** An order with several faults may be refused for any of them. */
function assertRefused({ code, table, line, message }, refusal) {
  const actual = { code, ...(code === 'NO_PRICE' && { table, line }) };
  const allowed = [refusal, ...refusal.others].map(({ code, place }) => ({ code, ...place }));
  const expected = allowed.find((each) => isDeepStrictEqual(each, actual)) ?? allowed[0];
  given({ reason: refusal.reason, message }, () => assert.deepEqual(actual, expected));
}

/** Asserts that a view's total is the model's, and gives the model's outcome. */
export function compareTotal(view, model, order, options, note) {
  const expected = outcomeOf(() => naiveTotal(model, order, options, note));
  given({ order, options }, () => {
    if (expected instanceof Refusal)
      return assertRefused(
        outcomeOf(() => view.total(order, options)),
        expected,
      );
    const bill = view.total(order, options);
    const { prices } = view.info.tables;
    assert.deepEqual(
      { ...bill, lines: bill.lines.map((line) => ({ ...line, quantity: Number(line.quantity) })) },
      {
        ...expected,
        lines: expected.lines.map((line) => ({ ...line, price: shownRow(prices, line.price) })),
      },
    );
  });
  return expected;
}

/** Makes the same `count` or so writes to one table of a book and of its model. No resource is removed. */
export function writeToAnyTable(random, book, { model, writers }, count) {
  const [name, writer] = random.pick(Object.entries(writers));
  if (name === 'resources') {
    const rows = [writer.newRow(writer.anyId())];
    for (const { resources } of [book, model]) resources.upsert(rows);
    return;
  }
  const tables = [book.tables[name] ?? book.prices, model.tables.find((table) => table.name === name)];
  writeRandomly(random, writer, tables, count);
}
