import assert from 'node:assert/strict';
import { open, RatebookError } from 'ratebook';
import { build, readTable } from 'ratebook/build';

/** A file named test.csv with these lines. */
export function csv(lines, options = {}) {
  return readTable(new TextEncoder().encode(`${lines.join('\n')}\n`), { name: 'test.csv', ...options });
}

/** Builds and opens a book, and collects the warnings. */
export async function built(options) {
  const warnings = [];
  const book = await open(await build({ ...options, onWarning: (warning) => warnings.push(warning) }));
  return { book, warnings };
}

/** The error that a build must fail with. */
export async function refusal(options, code = 'INVALID_INPUT') {
  const error = await build(options).then(
    () => assert.fail('the build succeeded'),
    (thrown) => thrown,
  );
  assert.ok(error instanceof RatebookError, error);
  assert.equal(error.code, code, error.message);
  return error;
}

/** Where each fault is, as `line:column`. */
export function places(error) {
  return error.faults.map(({ line, column }) => `${line}:${column}`);
}

/** A table's field types by name. */
export function typesOf(book, table) {
  return Object.fromEntries(book.info.tables[table].fields.map(({ name, type }) => [name, type]));
}
