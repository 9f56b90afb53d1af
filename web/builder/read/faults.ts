import { type ErrorCode, type InputFault, RatebookError } from '../../runtime/errors.js';

/** Where in a file something is wrong. */
export interface Place {
  line?: number | undefined;
  column?: string | undefined;
}

/** A malformed row, as `TableSource.batches` reports it. */
export interface RowFault {
  message: string;
  line: number;
  column?: string;
  sheet?: string;
}

/** Hears a warning as one message that opens with its place, and in its parts. */
export type WarningListener = (message: string, parts: InputFault) => void;

/** Where a reader sends its complaints about one file. */
export class Report {
  constructor(
    readonly file: string | undefined,
    private readonly listeners: {
      onWarning?: WarningListener | undefined;
      onFault?: ((fault: RowFault) => void) | undefined;
    } = {},
    private readonly part: { sheet?: string | undefined; lastRow?: number | undefined } = {},
  ) {}

  /** The report of one sheet, whose messages name it. */
  ofSheet(sheet: string): Report {
    return new Report(this.file, this.listeners, { ...this.part, sheet });
  }

  /** An error that ends the reading. */
  invalid(message: string, place: Place = {}): RatebookError {
    return this.#error('INVALID_INPUT', message, place);
  }

  tooLarge(message: string, place: Place = {}): RatebookError {
    return this.#error('LIMIT_EXCEEDED', message, place);
  }

  unreadable(message: string, cause?: unknown): RatebookError {
    return new RatebookError('LOAD_FAILED', this.#located(message, {}), {
      cause,
      ...(this.file !== undefined && { file: this.file }),
    });
  }

  /** A row that cannot be read. Throws unless someone collects faults. */
  fault(message: string, line: number, column?: string): void {
    if (!this.listeners.onFault) throw this.invalid(message, { line, column });
    const { file: _file, ...place } = this.#where({ column });
    this.listeners.onFault({ message, line, ...place });
  }

  warn(message: string, place: Place = {}): void {
    // Cells are read a stretch at a time, and so some way past the last row.
    if ((place.line ?? 0) > (this.part.lastRow ?? Infinity)) return;
    this.listeners.onWarning?.(this.#located(message, place), { message, ...this.#where(place) });
  }

  #located(message: string, { line, column }: Place): string {
    const { sheet } = this.part;
    const parts = [
      this.file,
      sheet && `sheet ${JSON.stringify(sheet)}`,
      line && `line ${line}`,
      column && `column ${JSON.stringify(column)}`,
    ];
    const where = parts.filter(Boolean).join(', ');
    return where ? `${where}: ${message}` : message.charAt(0).toUpperCase() + message.slice(1);
  }

  #where(place: Place): Omit<InputFault, 'message'> {
    return {
      ...(this.file !== undefined && { file: this.file }),
      ...(this.part.sheet !== undefined && { sheet: this.part.sheet }),
      ...(place.line !== undefined && { line: place.line }),
      ...(place.column !== undefined && { column: place.column }),
    };
  }

  #error(code: ErrorCode, message: string, place: Place): RatebookError {
    const where = this.#where(place);
    const details = code === 'INVALID_INPUT' ? { ...where, faults: [{ message, ...where }] } : where;
    return new RatebookError(code, this.#located(message, place), details);
  }
}

/** A message, followed by the advice if there is any. */
export function withAdvice(message: string, advice: string | undefined): string {
  return advice === undefined ? message : `${message}${/[.?]$/.test(message) ? '' : '.'} ${advice}`;
}

/** How many line feeds a text holds. */
export function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
