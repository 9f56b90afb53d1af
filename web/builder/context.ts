import { notify } from '../runtime/load/interruptions.js';
import { Zone } from '../runtime/values/zone.js';
import { readOption } from './check-options.js';
import { CoreBuilder } from './core-builder.js';
import type { WarningListener } from './read/faults.js';
import type { BuildOptions, BuildProgress, BuildWarning } from './types.js';
import type { Warnings } from './warnings.js';

const busyMs = 50;

/** Waits for the event loop's next turn. Unlike a timer, a message is not delayed in a background tab. */
async function nextTurn(): Promise<void> {
  if (typeof MessageChannel !== 'function') return new Promise((resolve) => setTimeout(resolve));
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.addEventListener('message', resolve);
    port1.start();
    port2.postMessage(null);
  });
  port1.close();
}

/** What every step of one build shares: its zone, the core, and the caller's signal and listeners. */
export class BuildContext {
  readonly zone: Zone;
  readonly signal: AbortSignal | undefined;
  readonly #options: BuildOptions;
  readonly #warnings: Warnings;
  #core: CoreBuilder | undefined;
  #pausedAt = performance.now();

  constructor(options: BuildOptions, warnings: Warnings) {
    this.#warnings = warnings;
    this.#options = options;
    this.signal = options.signal;
    this.zone = new Zone(options.timeZone ?? 'UTC');
    readOption('timeZone', () => this.zone.offsetAt(0));
  }

  async loadCore(): Promise<CoreBuilder> {
    this.#core = await CoreBuilder.create(this.zone, this.#options.wasm, this.#options.memoryLimit);
    return this.#core;
  }

  /** Once it is loaded, which is before any row is read. */
  get core(): CoreBuilder {
    return this.#core as CoreBuilder;
  }

  /** `problem` is the message without its place. */
  warn(warning: BuildWarning, problem = warning.message): void {
    this.#warnings.add(warning, problem);
  }

  inform(warning: BuildWarning): void {
    this.#warnings.pass(warning);
  }

  /** The `onWarning` to give a reader of files. */
  readonly onReaderWarning: WarningListener = (message, fault) =>
    this.warn({ ...fault, message }, fault.message);

  /** Reports progress, then pauses. */
  async report(progress: BuildProgress): Promise<void> {
    notify('onProgress', this.#options.onProgress, progress);
    await this.pause();
  }

  /** Lets the event loop run if it has been held for a while, and throws if the build was aborted. */
  async pause(): Promise<void> {
    if (performance.now() - this.#pausedAt > busyMs) {
      await nextTurn();
      this.#pausedAt = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
