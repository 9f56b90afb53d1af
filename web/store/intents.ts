import { RatebookError } from '../runtime/errors.js';
import type { ReservationRecord } from '../runtime/store-bridge.js';
import { randomId } from '../runtime/values/hex.js';
import { isObject } from '../runtime/values/record.js';
import { detached } from './arguments.js';
import type { Span } from './days.js';
import type { Mirror } from './mirror.js';
import type { Intent } from './write.js';

/**
 * What a decision on `target` depends on; what it leaves out comes from `before`. Undefined if it cannot be read:
 * the dry run then says why in the book's own words, unless the real cause is that the book is stale.
 */
export function reachOf(mirror: Mirror, target: unknown, before?: ReservationRecord): Span | undefined {
  if (!isObject(target)) return undefined;
  const { bridge } = mirror;
  try {
    return mirror.reach({
      resource: bridge.idOf(target.resource ?? before?.row.resource),
      from: bridge.instantOf(target.from ?? before?.row.from),
      to: bridge.instantOf(target.to ?? before?.row.to),
    });
  } catch (error) {
    if (error instanceof RatebookError) return undefined;
    throw error;
  }
}

/** A missing id is chosen here, once, so that every attempt is the same reservation. */
export function reserveIntent(mirror: Mirror, reservation: unknown): Intent {
  // The dry run throws what the book says of such an argument.
  if (!isObject(reservation)) mirror.bridge.tryReserve(reservation);
  const given = detached(reservation) as Record<string, unknown>;
  const id = mirror.bridge.idOf(given.id ?? randomId());
  return {
    id,
    creates: true,
    reach: () => reachOf(mirror, given),
    decide: () => mirror.bridge.tryReserve({ ...given, id }),
  };
}

/** What `to` leaves out is taken from the store's state of the reservation at each attempt. */
export function moveIntent(mirror: Mirror, givenId: unknown, to: unknown): Intent {
  const id = mirror.bridge.idOf(givenId);
  const target = detached(to);
  return {
    id,
    reach: (before) => before && reachOf(mirror, target, before),
    decide: () => mirror.bridge.tryMove(id, target),
  };
}

/** No rule can refuse a cancellation. */
export function cancelIntent(mirror: Mirror, givenId: unknown): Intent {
  return { id: mirror.bridge.idOf(givenId), reach: () => undefined, decide: () => undefined };
}
