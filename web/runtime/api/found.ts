import type { Engine } from '../core/engine.js';
import { codesOf } from '../core/enums.js';
import type { Field } from '../core/schema.js';

/** The first words of a reply. src/wire/encode_batch.h describes it. */
const outcomes = codesOf('BatchWord');

const blankRows = new WeakMap<readonly Field[], Record<string, unknown>>();

/** Copying it gives a row its final shape at once, and makes a field named `__proto__` an own property. */
function blankRow(fields: readonly Field[]): Record<string, unknown> {
  let row = blankRows.get(fields);
  if (!row) {
    row = {};
    for (const { name } of fields) {
      if (name === '__proto__') row = { ...row, [name]: null };
      else row[name] = null;
    }
    if (fields.length > 8) blankRows.set(fields, row);
  }
  return row;
}

/** Reads the words of the engine's last reply in turn, as `ValueWriter` in the core wrote them. */
export class ValueReader {
  readonly words: Uint32Array;
  readonly #text: string;
  readonly #pool: unknown[];
  #wordAt: number;
  #textAt = 0;

  constructor(engine: Engine, pool: unknown[], firstWord = 0) {
    this.words = engine.words;
    this.#text = engine.blobText;
    this.#pool = pool;
    this.#wordAt = firstWord;
  }

  number(): number {
    return this.words[this.#wordAt++] as number;
  }

  value(): unknown {
    const word = this.number();
    if ((word & 1) === 0) return this.#pool[word >>> 1];
    const start = this.#textAt;
    this.#textAt += word >>> 1;
    return this.#text.slice(start, this.#textAt);
  }

  /** Gives a function that reads the next row. */
  rowsOf(fields: readonly Field[]): () => Record<string, unknown> {
    const blank = blankRow(fields);
    const names = fields.map(({ name }) => name);
    return () => {
      const row = { ...blank };
      for (const name of names) row[name] = this.value();
      return row;
    };
  }
}

/** Turns the engine's last reply, to a batch of `count` look-ups, into the results from `start` on. */
export function readFound(
  engine: Engine,
  pool: unknown[],
  fields: readonly Field[],
  results: unknown[],
  start: number,
  count: number,
): void {
  const reader = new ValueReader(engine, pool, count);
  const { words } = reader;
  const nextRow = reader.rowsOf(fields);
  for (let index = 0; index < count; index++) {
    const outcome = words[index] as number;
    if (outcome === outcomes.found) {
      results[start + index] = { status: 'found', price: nextRow(), assumed: [] };
    } else if (outcome === outcomes.none) {
      results[start + index] = { status: 'none' };
    } else {
      const result = pool[outcome - outcomes.pooled] as { price?: unknown; candidates?: unknown[] };
      if (result.candidates) result.candidates = result.candidates.map(nextRow);
      else result.price = nextRow();
      results[start + index] = result;
    }
  }
}
