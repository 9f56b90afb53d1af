import { RatebookError, show } from '../runtime/errors.js';
import { isError } from '../runtime/values/kinds.js';
import { storeFormat } from './store.js';

/** What a store's error says. */
export function reasonOf(cause: unknown): string {
  if (!isError(cause)) return show(cause);
  // A refused connection can be an AggregateError with a code and no message.
  const { code } = cause as { code?: unknown };
  return cause.message || (typeof code === 'string' ? code : cause.name);
}

const namesShown = 5;

/** The first few of some names, for a message. */
export function showSome(names: readonly string[]): string {
  const more = names.length > namesShown ? ` and ${names.length - namesShown} more` : '';
  return names.slice(0, namesShown).map(show).join(', ') + more;
}

/** The store could not be read. */
export function readFailed(cause: unknown): RatebookError {
  return new RatebookError(
    'LOAD_FAILED',
    `The store could not be read (${reasonOf(cause)}). Check that it is reachable, then try again.`,
    { cause },
  );
}

/** The store did not confirm an adoption. */
export function adoptFailed(cause: unknown): RatebookError {
  return new RatebookError(
    'LOAD_FAILED',
    `The store did not confirm the new snapshot (${reasonOf(cause)}). Call adopt() again.`,
    { cause },
  );
}

/** What stopped an adoption after the store had switched to the new snapshot. */
export function adoptionUnfinished(error: unknown): unknown {
  if (!(error instanceof RatebookError)) return error;
  const message = `The store rests on the new snapshot, but adopt() did not finish, so call it again. ${error.message}`;
  return new RatebookError(error.code, message, { cause: error.cause });
}

/** An adoption lost every race against writes to blocks. */
export function adoptionContended(attempts: number): RatebookError {
  return new RatebookError(
    'CONTENDED',
    `Others cancelled or moved blocks during each of ${attempts} attempts to check those. Try again.`,
  );
}

/** A commit got no answer, and the store could not say later whether it was stored. */
export function outcomeUnknown(id: string, cause: unknown): RatebookError {
  return new RatebookError(
    'LOAD_FAILED',
    `The store did not confirm the change to reservation ${show(id)} (${reasonOf(cause)}), so it may or may ` +
      'not be stored. Repeat the call with that id: it cannot book twice.',
    { cause, id },
  );
}

/** Every attempt lost a race. */
export function contended(id: string, attempts: number): RatebookError {
  return new RatebookError(
    'CONTENDED',
    `Others changed the days of reservation ${show(id)} during each of ${attempts} attempts. ` +
      'Nothing was stored; try again.',
    { id },
  );
}

/** The store rests on another snapshot's calendar. */
export function staleSnapshot(): RatebookError {
  return new RatebookError(
    'STALE_SNAPSHOT',
    "The store rests on another snapshot's calendar than this book's. Open the current snapshot or, " +
      'if this one is the newer, call adopt() on its shared calendar.',
  );
}

/** A partial book was asked to change a reservation that may lie in a part that it lacks. */
export function notHeld(id: string): RatebookError {
  return new RatebookError(
    'NOT_LOADED',
    `Reservation ${show(id)} may belong to a resource that this book lacks. Open its value, or the whole shelf.`,
  );
}

/** A later release wrote the store. */
export function newerFormat(where: string, cause?: unknown): RatebookError {
  return new RatebookError(
    'UNSUPPORTED_VERSION',
    `${where} has a newer format than this release of Ratebook reads (${storeFormat}). Upgrade Ratebook.`,
    { cause },
  );
}

/** A day names a reservation that the store lacks. Its seats may be taken, so nothing is decided. */
export function damaged(key: string, id: string): RatebookError {
  return new RatebookError(
    'CORRUPT_SNAPSHOT',
    `The store is damaged: day ${show(key)} names reservation ${show(id)}, which it does not hold. ` +
      'Restore the store from a backup.',
  );
}
