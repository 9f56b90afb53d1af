import { type Description, infoOf } from '../core/schema.js';
import { wholeNumber } from '../encode/arguments.js';
import { type StoreBridge, storeBridge } from '../store-bridge.js';
import type { Book } from '../types.js';
import { calendarOf } from './calendar.js';
import { apply } from './changes.js';
import { priceReads } from './prices.js';
import { stays } from './stays.js';
import { tableReads, tableWrites } from './table.js';
import { checkAll, total } from './total.js';
import { disposeSymbol, type View } from './view.js';

/** The public face of a view. Its methods are closures, so they work detached and behind a framework's proxy. */
export function bookOf(view: View, bridge?: StoreBridge): Book {
  const { engine } = view.session;
  const pricesOf = (name: string) => ({
    ...tableReads(view, name),
    ...tableWrites(view, name),
    ...priceReads(view, name),
  });
  const book = {
    prices: pricesOf('prices'),
    tables: Object.fromEntries(view.schema.stepNames.map((name) => [name, pricesOf(name)])),
    resources: { ...tableReads(view, 'resources'), ...tableWrites(view, 'resources') },
    calendar: calendarOf(view),
    get info() {
      return infoOf(view.send<Description>(view.request('describe')), engine.memoryBytes);
    },
    total: (order: unknown, settings?: unknown) => total(view, order, settings),
    check: (settings?: unknown) => checkAll(view, settings),
    stays: (query: unknown) => stays(view, query),
    pin: () => bookOf(view.pin()),
    budget(records: unknown) {
      view.assertAlive();
      return bookOf(view.withBudget(wholeNumber(records, 'A budget')), bridge);
    },
    changes: () => view.send(view.request('changes')),
    apply: (changes: unknown) => apply(view, changes),
    save() {
      view.send(view.request('save'));
      return engine.blob.slice();
    },
    dispose: () => view.dispose(),
    [disposeSymbol]: () => view.dispose(),
    [storeBridge]: bridge,
  };
  // Arguments are checked as they are read, so these take `unknown`; the public types are stricter.
  return book as unknown as Book;
}
