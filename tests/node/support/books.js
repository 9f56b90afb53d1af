import assert from 'node:assert/strict';
import { open, RatebookError } from 'ratebook';
import { build } from 'ratebook/build';

/** Random tables earn warnings, which only the tests that ask for them want to see. */
export const openBuilt = async (options, openOptions) =>
  open(await build({ onWarning() {}, ...options }), openOptions);

/** A book with these resources. */
export const resourceBook = (source, fields, openOptions) =>
  openBuilt({ resources: { source, fields } }, openOptions);

/** A book with these prices. */
export const priceBook = (source, options) => openBuilt({ prices: { source, ...options } });

export const nodesOf = (connection) => connection.edges.map(({ node }) => node);

export const idsOf = (connection) => nodesOf(connection).map(({ id }) => id);

/** Asserts that `action` throws a RatebookError with this code and these details, and returns the error. */
export function assertFails(action, code, details = {}) {
  let thrown;
  assert.throws(action, (error) => {
    thrown = error;
    return error instanceof RatebookError;
  });
  assert.throws(
    () => {
      throw thrown;
    },
    { code, ...details },
  );
  return thrown;
}
