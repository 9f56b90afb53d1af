import { RatebookError } from '../runtime/errors.js';
import { refusalOf } from './refusals.js';

/** How many times one call tries a store that fails. */
export const triesOnFailure = 4;

const longestPauseMs = 100;

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Waits a random time that grows with the races lost, so that rivals stop colliding. */
export function pauseAfterRace(lost: number): Promise<void> {
  return pause(Math.random() * Math.min(2 ** lost, longestPauseMs));
}

/** Gives a pool time to replace a dropped connection. */
export function pauseAfterFailure(failures: number): Promise<void> {
  return pause(10 * 3 ** (failures - 1));
}

/** Repeats a request that is safe to repeat. A RatebookError or a refusal is the store's final word. */
export async function persist<T>(request: () => Promise<T>, explain: (cause: unknown) => Error): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await request();
    } catch (error) {
      if (error instanceof RatebookError) throw error;
      const refusal = refusalOf(error);
      if (refusal) throw refusal;
      if (failures === triesOnFailure) throw explain(error);
      await pauseAfterFailure(failures);
    }
  }
}
