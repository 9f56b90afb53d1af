// Errors after which it is certain that nothing was stored, and that trying again at once will not help.
import { RatebookError } from '../runtime/errors.js';
import { reasonOf } from './failures.js';

const checkLogin = "Check the pool's user, password and database.";

/** By the name of a browser's DOMException, or by PostgreSQL's SQLSTATE. */
const advice = new Map<unknown, string>([
  [
    'QuotaExceededError',
    "The browser's storage quota for this site is full. Free some space, then try again.",
  ],
  ['SecurityError', 'The browser does not let this page store data. Allow site data, or use another store.'],
  ['25006', 'The server or the session is read-only. Connect to the primary, with writes allowed.'],
  ['25P02', "The client's transaction has failed. Roll it back, then try again."],
  ['28000', checkLogin],
  ['28P01', checkLogin],
  ['3D000', checkLogin],
  ['3F000', "The role's search_path names no schema that it may use. Set the schema option."],
  [
    '42501',
    'The role lacks a right. Making the tables takes CREATE on their schema: grant it, or let the owner use ' +
      'the store once. Using them takes USAGE on the schema, and SELECT, INSERT and UPDATE on the tables.',
  ],
  ['53100', "The server's disk is full. Free some space, then try again."],
]);

/** The error for such a failure; undefined for any other. It has no `id`, as the outcome is known. */
export function refusalOf(cause: unknown): RatebookError | undefined {
  const { name, code } = Object(cause);
  const remedy = advice.get(name) ?? advice.get(code);
  if (remedy === undefined) return undefined;
  const message = `The store refused (${reasonOf(cause)}), so nothing was stored. ${remedy}`;
  return new RatebookError('LOAD_FAILED', message, { cause });
}
