import { type InputFault, printWarning, RatebookError } from '../runtime/errors.js';
import { notify } from '../runtime/load/interruptions.js';
import { shownFaults } from './collect/faults.js';
import type { BuildOptions, BuildWarning } from './types.js';

/** The warnings of one build. A strict build holds them back, so that its one error can list them all. */
export class Warnings {
  readonly #strict: boolean;
  readonly #listener: (warning: BuildWarning) => void;
  readonly #held: { warning: BuildWarning; fault: InputFault }[] = [];
  #count = 0;

  constructor({ strict = false, onWarning }: BuildOptions) {
    this.#strict = strict;
    this.#listener = onWarning ?? (({ message }) => printWarning(message));
  }

  /** `problem` is the message without its place, as a fault has it. */
  add(warning: BuildWarning, problem: string): void {
    if (!this.#strict) this.pass(warning);
    else if (++this.#count <= shownFaults)
      this.#held.push({ warning, fault: { ...warning, message: problem } });
  }

  /** Hands a warning to the listener, strict or not. */
  pass(warning: BuildWarning): void {
    notify('onWarning', this.#listener, warning);
  }

  /** Runs the build, and fails it if it is strict and gave warnings. */
  async around<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = await work().catch((error) => {
      // A warning often explains the error that follows it, as when the wrong sheet was read.
      for (const { warning } of this.#held) this.pass(warning);
      throw error;
    });
    const faults = this.#held.map(({ fault }) => fault);
    if (!faults[0]) return result;
    const { message: _message, ...place } = faults[0];
    const lines = this.#held.map(({ warning }) => warning.message);
    if (this.#count > shownFaults)
      lines.push(`These are the first ${shownFaults} of ${this.#count} warnings.`);
    lines.push('The build is strict, so a warning is an error.');
    throw new RatebookError('INVALID_INPUT', lines.join('\n'), { ...place, faults });
  }
}
