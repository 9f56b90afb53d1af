import { notify } from '../runtime/load/interruptions.js';
import { Zone } from '../runtime/values/zone.js';
import { readOption } from './check-options.js';
import type { BuildOptions, BuildProgress, BuildWarning } from './types.js';

const busyMs = 50;

/** What every step of one build shares: its zone, and the caller's signal and listeners. */
export class BuildContext {
  readonly zone: Zone;
  readonly signal: AbortSignal | undefined;
  readonly #options: BuildOptions;
  #pausedAt = performance.now();

  constructor(options: BuildOptions) {
    this.#options = options;
    this.signal = options.signal;
    this.zone = new Zone(options.timeZone ?? 'UTC');
    readOption('timeZone', () => this.zone.offsetAt(0));
  }

  warn(warning: BuildWarning): void {
    notify('onWarning', this.#options.onWarning, warning);
  }

  /** Reports progress, then pauses. */
  async report(progress: BuildProgress): Promise<void> {
    notify('onProgress', this.#options.onProgress, progress);
    await this.pause();
  }

  /** Lets the event loop run if it has been held for a while, and throws if the build was aborted. */
  async pause(): Promise<void> {
    if (performance.now() - this.#pausedAt > busyMs) {
      // Unlike a timer, a message is not delayed in a background tab.
      const { port1, port2 } = new MessageChannel();
      await new Promise((resolve) => {
        port1.addEventListener('message', resolve);
        port1.start();
        port2.postMessage(null);
      });
      port1.close();
      this.#pausedAt = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
