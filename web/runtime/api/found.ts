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

/** Turns the engine's last reply, to a batch of `count` look-ups, into the results from `start` on. */
export function readFound(
  engine: Engine,
  pool: unknown[],
  fields: readonly Field[],
  results: unknown[],
  start: number,
  count: number,
): void {
  const { words, blobText } = engine;
  const blank = blankRow(fields);
  const names = fields.map(({ name }) => name);
  let wordAt = count;
  let textAt = 0;
  const nextRow = () => {
    const row = { ...blank };
    for (const name of names) {
      const word = words[wordAt++] as number;
      if (word & 1) {
        row[name] = blobText.slice(textAt, textAt + (word >>> 1));
        textAt += word >>> 1;
      } else {
        row[name] = pool[word >>> 1];
      }
    }
    return row;
  };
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
