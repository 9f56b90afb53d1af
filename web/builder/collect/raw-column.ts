import { ValueFault } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { isDate } from '../../runtime/values/kinds.js';
import { isRecord, withGetters } from '../../runtime/values/record.js';
import { TextList } from '../core-builder.js';
import { idText } from '../infer/text.js';
import { ExactNumber, Percentage } from '../read/table-source.js';
import { Codes } from './codes.js';
import { shownFaults } from './faults.js';

/** Just under the most entries that a Map holds. */
const mostDistinct = 16_000_000;
const deepestCell = 4;

/** A slice of a string keeps all of that string alive: here, a whole chunk of the file. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** Equal for two cells only when they read the same. */
function keyOf(cell: unknown, depth: number): string {
  if (typeof cell === 'string') return `${cell.length}"${cell}`;
  if (typeof cell !== 'object' || cell === null) return String(cell);
  if (isDate(cell)) return `@${cell.getTime()}`;
  if (cell instanceof Percentage) return `%${cell.stored} ${cell.shown}`;
  if (depth > deepestCell)
    throw new ValueFault('the cell holds a deeply nested object; flatten it or leave it out');
  if (Array.isArray(cell) && cell.length > limits.listLength)
    throw new ValueFault(`the list has more than the limit of ${limits.listLength} values`, true);
  let key = Array.isArray(cell) ? '[' : cell instanceof ExactNumber ? '#' : isRecord(cell) ? '{' : '?';
  if (key === '[') for (const item of cell as unknown[]) key += `${keyOf(item, depth + 1)},`;
  else if (key !== '?')
    for (const [name, item] of Object.entries(withGetters(cell as Record<string, unknown>)))
      key += `${name.length}"${name}${keyOf(item, depth + 1)},`;
  return `${key})`;
}

/** A source may fill the same object again for its next row. */
function copyOf(cell: unknown): unknown {
  if (isDate(cell)) return new Date(cell.getTime());
  if (Array.isArray(cell)) return Array.from(cell, copyOf);
  if (cell instanceof ExactNumber || !isRecord(cell)) return cell;
  return Object.fromEntries(Object.entries(withGetters(cell)).map(([name, item]) => [name, copyOf(item)]));
}

/** A column as its source gave it: each distinct cell once, and a code a row. Code 0 is the empty cell. */
export class RawColumn {
  readonly cells: unknown[] = [null];
  readonly codes = new Codes();
  /** By code, the percentage that a workbook shows for a cell. The cell itself is the number that it stores. */
  readonly percentages = new Map<number, number>();
  readonly #primitives = new Map<unknown, number>();
  readonly #objects = new Map<string, number>();
  #lastCell: unknown = null;
  #lastCode = 0;

  /** Throws a ValueFault. */
  set(row: number, cell: unknown): void {
    if (cell === null || cell === undefined || cell === '') return;
    if (typeof cell === 'object') {
      this.codes.set(row, this.#objectCode(cell));
      return;
    }
    if (cell !== this.#lastCell) {
      this.#lastCode = this.#primitives.get(cell) ?? this.#addPrimitive(cell);
      this.#lastCell = cell;
    }
    this.codes.set(row, this.#lastCode);
  }

  /** Frees what only `set` needs. */
  seal(): void {
    this.#primitives.clear();
    this.#objects.clear();
    this.#lastCell = null;
  }

  #addPrimitive(cell: unknown): number {
    const kept = typeof cell === 'string' ? detached(cell) : cell;
    const code = this.#add(kept);
    this.#primitives.set(kept, code);
    return code;
  }

  #objectCode(cell: object): number {
    const key = keyOf(cell, 0);
    let code = this.#objects.get(key);
    if (code === undefined) {
      code = this.#add(cell instanceof Percentage ? cell.stored : copyOf(cell));
      if (cell instanceof Percentage) this.percentages.set(code, cell.shown);
      this.#objects.set(key, code);
    }
    return code;
  }

  #add(cell: unknown): number {
    if (this.cells.length > mostDistinct) {
      throw new ValueFault(`the column has more than the limit of ${mostDistinct} different values`, true);
    }
    return this.cells.push(cell) - 1;
  }
}

/** A column of ids. They do not repeat, so they are packed as they come instead of being looked up. */
export class IdColumn {
  /** A row whose id cannot be read has ''. */
  readonly texts = new TextList();
  readonly faults: { row: number; fault: ValueFault }[] = [];

  set(row: number, cell: unknown): void {
    this.fill(row);
    let text = '';
    try {
      text = idText(cell instanceof Percentage ? cell.stored : cell);
    } catch (fault) {
      if (!(fault instanceof ValueFault)) throw fault;
      if (this.faults.length <= shownFaults) this.faults.push({ row, fault });
    }
    this.texts.push(text);
  }

  /** Marks the rows before `rows` that had no such cell. */
  fill(rows: number): void {
    while (this.texts.length < rows) this.set(this.texts.length, null);
  }
}
