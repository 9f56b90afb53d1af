import { RatebookError, show } from '../runtime/errors.js';
import { isDate } from '../runtime/values/kinds.js';
import { isObject, withGetters } from '../runtime/values/record.js';

/** Throws unless `options` is an object with only these keys. A misspelt option must not be ignored. */
export function checkOptions(method: string, options: unknown, known: readonly string[]): void {
  const list = known.join(', ');
  if (!isObject(options)) {
    throw new RatebookError('INVALID_QUERY', `${method} takes { ${list} }, not ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key) && options[key] !== undefined);
  if (unknown !== undefined) {
    throw new RatebookError('INVALID_QUERY', `${method} has no option ${show(unknown)}. It takes ${list}.`);
  }
}

/** An argument as it is now, since the caller may reuse the object or its Dates while the store is awaited. */
export function detached<T>(argument: T): T {
  if (!isObject(argument)) return argument;
  const entries = Object.entries(withGetters(argument)).map(([key, value]) => [
    key,
    isDate(value) ? new Date(value) : value,
  ]);
  return Object.fromEntries(entries);
}
