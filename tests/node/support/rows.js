import assert from 'node:assert/strict';
import { RatebookError, readTable } from 'ratebook/build';

const tableOf = (content, options) =>
  readTable(typeof content === 'string' ? Buffer.from(content) : content, options);

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The rows of a file's content, as objects. Warnings are not printed: `readingOf` gives them. */
export async function rowsOf(content, options) {
  const table = tableOf(content, options);
  const batches = table.batches.bind(table);
  table.batches = () => batches({ onWarning() {} });
  return collect(table);
}

/** All that a reading tells its listeners. */
export async function readingOf(content, options) {
  const reading = { lines: [], warnings: [], faults: [] };
  const listeners = {
    onWarning: (message) => reading.warnings.push(message),
    onFault: (fault) => reading.faults.push(fault),
  };
  for await (const { lines } of tableOf(content, options).batches(listeners)) reading.lines.push(...lines);
  return reading;
}

/** Asserts that reading fails with a RatebookError; `expected` adds to, or overrides, its code. */
export async function refused(content, expected, options) {
  const reading = rowsOf(content, options);
  await assert.rejects(reading, RatebookError);
  await assert.rejects(reading, { code: 'INVALID_INPUT', ...expected });
}

/** A seeded source of whole numbers below a bound. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
