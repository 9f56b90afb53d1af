import { kindOf } from '../runtime/values/kinds.js';

/** Whether something that was thrown is an error, from this realm or another. */
export function isError(thrown: unknown): thrown is Error {
  return thrown instanceof Error || /^(?:Error|DOMException)$/.test(kindOf(thrown));
}
