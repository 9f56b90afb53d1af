import { type InputFault, RatebookError, show } from '../../runtime/errors.js';

export const shownFaults = 20;

/** Where a table came from, for messages. */
export interface Origin {
  /** The file's name, or the option that gave the rows. */
  label: string;
  file: string | undefined;
  unit: 'line' | 'row';
}

/** `prices.csv, line 3, column "term": …` */
export function located(origin: Origin, { message, line, column }: InputFault): string {
  const atLine = line === undefined ? '' : `, ${origin.unit} ${line}`;
  const atColumn = column === undefined ? '' : `, column ${show(column)}`;
  return `${origin.label}${atLine}${atColumn}: ${message}${/[.?]$/.test(message) ? '' : '.'}`;
}

/** The earliest faults of one table, in whatever order they are found. */
export class FaultList {
  #faults: InputFault[] = [];
  #pastLimit = false;

  constructor(readonly origin: Origin) {}

  get any(): boolean {
    return this.#faults.length > 0;
  }

  add(fault: InputFault, pastLimit = false): void {
    const { file } = this.origin;
    this.#faults.push(file === undefined ? fault : { ...fault, file });
    this.#pastLimit ||= pastLimit;
    if (this.#faults.length > 50 * shownFaults) this.#keepEarliest();
  }

  throwIfAny(): void {
    this.#keepEarliest();
    const faults = this.#faults.slice(0, shownFaults);
    if (!faults[0]) return;
    const { message: _message, ...place } = faults[0];
    const lines = faults.map((fault) => located(this.origin, fault));
    if (this.#faults.length > shownFaults)
      lines.push(`These are the first ${shownFaults} faults; there are more.`);
    throw new RatebookError(this.#pastLimit ? 'LIMIT_EXCEEDED' : 'INVALID_INPUT', lines.join('\n'), {
      ...place,
      faults,
    });
  }

  /** Keeps one more than is shown, to know that there are more. */
  #keepEarliest(): void {
    this.#faults = this.#faults
      .sort((left, right) => (left.line ?? 0) - (right.line ?? 0))
      .slice(0, shownFaults + 1);
  }
}
