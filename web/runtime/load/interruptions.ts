import { RatebookError } from '../errors.js';
import { describeCause } from './location.js';

/** `work` completes "… was aborted", as in "The build". */
export function aborted(work: string, signal: AbortSignal): RatebookError {
  return new RatebookError('LOAD_FAILED', `${work} was aborted.`, { cause: signal.reason });
}

/** Runs `start`, and fails as soon as the signal aborts: work that waits on a source cannot look at it. */
export function unlessAborted<Result>(
  work: string,
  signal: AbortSignal | undefined,
  start: () => Promise<Result>,
): Promise<Result> {
  if (!signal) return start();
  return new Promise((resolve, reject) => {
    const onAbort = () => reject(aborted(work, signal));
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    start()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Whether a value is an AbortSignal, from this realm or another. */
export function isSignal(value: unknown): value is AbortSignal {
  return typeof Object(value).throwIfAborted === 'function';
}

/** Calls a user's listener. What it throws is named as its own, so that nobody blames the source. */
export function notify<Event>(
  name: 'onProgress' | 'onWarning',
  listener: ((event: Event) => void) | undefined,
  event: Event,
): void {
  try {
    listener?.(event);
  } catch (cause) {
    if (cause instanceof RatebookError) throw cause;
    throw new RatebookError('LOAD_FAILED', `Stopped because ${name} threw (${describeCause(cause)}).`, {
      cause,
    });
  }
}
