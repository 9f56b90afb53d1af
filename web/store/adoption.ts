import { RatebookError, show } from '../runtime/errors.js';
import type { Book } from '../runtime/types.js';
import { readFailed } from './failures.js';
import { persist } from './retry.js';
import type { Store } from './store.js';

function changedLocally(what: string): RatebookError {
  return new RatebookError(
    'INVALID_QUERY',
    `adopt() publishes the snapshot as it was opened, but ${what} changed in this book alone. ` +
      'Open its save() and adopt that.',
  );
}

/** Other books on the same snapshot would stay current, and book over what only this one knows. */
export async function refuseLocalChanges(book: Pick<Book, 'changes'>, store: Store): Promise<void> {
  const { resources, reservations } = book.changes();
  if (resources) throw changedLocally('resources have');
  if (!reservations) return;
  const ids = [...reservations.upsert.map(({ id }) => String(id)), ...reservations.remove];
  const reply = await persist(() => store.read({ days: [], reservations: ids }), readFailed);
  const stored = new Set(reply.reservations.map(({ id }) => id));
  const local = ids.find((id) => !stored.has(id));
  if (local !== undefined) throw changedLocally(`reservation ${show(local)} has`);
}
