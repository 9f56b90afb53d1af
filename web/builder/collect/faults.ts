import { type InputFault, RatebookError, show } from '../../runtime/errors.js';

export const shownFaults = 20;

/** Where a table came from, for messages. */
export interface Origin {
  /** The file's name, or the option that gave the rows. */
  label: string;
  file: string | undefined;
  unit: 'line' | 'row';
  sheet?: string | undefined;
  /** Its place among the files and sheets that one table joins, from 0. */
  order?: number;
}

/** What messages call an origin: `prices.xlsx, sheet "Linen"`. */
export function titleOf({ label, sheet }: Origin): string {
  return sheet === undefined ? label : `${label}, sheet ${show(sheet)}`;
}

/** The parts of an origin that a fault or warning has. */
export function fileAndSheet({ file, sheet }: Origin): { file?: string; sheet?: string } {
  return { ...(file !== undefined && { file }), ...(sheet !== undefined && { sheet }) };
}

/** `prices.csv, line 3, column "term": …` */
export function located(origin: Origin, { message, line, column }: InputFault): string {
  const atLine = line === undefined ? '' : `, ${origin.unit} ${line}`;
  const atColumn = column === undefined ? '' : `, column ${show(column)}`;
  return `${titleOf(origin)}${atLine}${atColumn}: ${message}${/[.?]$/.test(message) ? '' : '.'}`;
}

/** The earliest faults of one table, in whatever order they are found. */
export class FaultList {
  #faults: { fault: InputFault; origin: Origin }[] = [];
  #pastLimit = false;

  constructor(readonly origin: Origin) {}

  get any(): boolean {
    return this.#faults.length > 0;
  }

  add(fault: InputFault, pastLimit = false, origin = this.origin): void {
    this.#faults.push({ fault: { ...fault, ...fileAndSheet(origin) }, origin });
    this.#pastLimit ||= pastLimit;
    if (this.#faults.length > 50 * shownFaults) this.#keepEarliest();
  }

  throwIfAny(): void {
    this.#keepEarliest();
    const shown = this.#faults.slice(0, shownFaults);
    const faults = shown.map(({ fault }) => fault);
    if (!faults[0]) return;
    const { message: _message, ...place } = faults[0];
    const lines = shown.map(({ fault, origin }) => located(origin, fault));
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
      .sort(
        (left, right) =>
          (left.origin.order ?? 0) - (right.origin.order ?? 0) ||
          (left.fault.line ?? 0) - (right.fault.line ?? 0),
      )
      .slice(0, shownFaults + 1);
  }
}
