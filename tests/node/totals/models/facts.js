// Where a table's facts come from. Nothing is remembered: each question runs its lookups again.
//
// A scope is what one line, night or order knows:
// - `quantity` and `subtotal`; `filled`, a night's facts; `base` and `resource`, rows; `given`, the caller's facts
// - `number`, the line's, for errors; `lines`, in the scope of an order, the scopes of its lines
// - `note(feature)`, which counts what the tests reach.
import { WEEKDAYS } from '../../runtime/models/clock.js';
import { Refusal } from './book.js';

export const weekdayOf = (date) => WEEKDAYS[new Date(date).getUTCDay()];

export const noPrice = (table, scope, reason) =>
  new Refusal('NO_PRICE', reason, { table: table.name, line: scope.number });

/** The row that wins for complete facts, if there is one. */
export function winner(table, facts, scope) {
  const { status, price } = table.find(facts, { complete: true });
  if (status === 'clash') throw new Refusal('INVALID_QUERY', 'mixed currencies');
  if (status === 'ambiguous') throw noPrice(table, scope, 'a tie');
  return price;
}

export function lookUp(book, lookup, scope) {
  const seen = book.feedsBase(lookup) ? { ...scope, base: undefined, subtotal: undefined } : scope;
  const row = winner(lookup, factsOf(book, lookup, seen), scope);
  if (!row && lookup.required) throw noPrice(lookup, scope, 'no row in a lookup');
  scope.note(row ? 'a lookup with a row' : 'an optional lookup with no row');
  return row;
}

const inBase = (book, scope, name) => scope.base && book.prices.plainColumns.includes(name);
const inResource = (scope, name) => scope.resource && name in scope.resource;

/** `{ value, source }` for a fact, from the earliest source that has it. The value is undefined if none has. */
export function factOf(book, table, scope, name) {
  const from = (source, value) => {
    scope.note(`a fact from ${source}${table.gives ? ' in a lookup' : ''}`);
    return { source, value };
  };
  if (name === 'quantity' || name === table.quantityCondition)
    return from('the quantity', scope.quantity.text(6));
  if (name === 'subtotal' && scope.subtotal) return from('the subtotal', scope.subtotal.text(12));
  if (scope.filled && name in scope.filled) return from('the stay', scope.filled[name]);
  if (inBase(book, scope, name)) return from('a base row', scope.base[name]);
  if (inResource(scope, name)) return from('a resource', scope.resource[name]);
  const earlier = table.gives ? book.lookups.slice(0, book.lookups.indexOf(table)) : book.lookups;
  for (const lookup of earlier.filter(({ gives }) => gives.includes(name))) {
    const row = lookUp(book, lookup, scope);
    if (row) return from('a lookup', row[name]);
  }
  if (scope.given[name] !== undefined) return from('the caller', scope.given[name]);
  const date = name === book.stays?.weekday && factOf(book, table, scope, book.stays.date).value;
  if (date) return from('the date', weekdayOf(date));
  const hasIt = (line) =>
    inBase(book, line, name) || inResource(line, name) || (line.given[name] ?? null) !== null;
  if (scope.lines?.some(hasIt)) throw new Refusal('INVALID_QUERY', "an order step on a line's fact");
  return { value: undefined };
}

/** A fact for each condition of a table. Whole numbers are text where the condition holds text. */
export function factsOf(book, table, scope) {
  return Object.fromEntries(
    table.conditions.map(({ name, type }) => {
      const { value } = factOf(book, table, scope, name);
      return [name, type === 'string' && typeof value === 'number' ? String(value) : value];
    }),
  );
}
