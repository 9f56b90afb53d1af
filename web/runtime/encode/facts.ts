import type { Request } from '../core/request.js';
import type { Named, Names, TableSchema } from '../core/schema.js';
import { show } from '../errors.js';
import { limits } from '../limits.js';
import type { Zone } from '../values/zone.js';
import { type Given, pastLimit, reading, record } from './arguments.js';
import { valueReader } from './filter.js';

/** The fact of a condition, however the accents of its name are encoded. */
export function factOf(facts: Given, condition: Named, conditions: Names<Named>): unknown {
  return Object.entries(facts).find(
    ([name, fact]) => fact !== undefined && conditions.find(name) === condition,
  )?.[1];
}

/** A fact: one value, null, or an array of those. Gives how many values it has. */
export function writeFact(request: Request, fact: unknown, condition: Named, zone: Zone): number {
  const values: readonly unknown[] = Array.isArray(fact) ? fact : [fact];
  const where = () => `The fact ${show(condition.name)}`;
  if (values.length > limits.listLength) throw pastLimit(where(), limits.listLength);
  const read = valueReader(request, condition, zone);
  reading(where, () =>
    request.list(values, (value) => request.value(read(value), condition.type === 'string')),
  );
  return values.length;
}

export function writeFacts(request: Request, facts: unknown, { conditions }: TableSchema, zone: Zone): void {
  request.list(
    Object.entries(record(facts ?? {}, 'The facts')).filter(([, fact]) => fact !== undefined),
    ([name, fact]) => {
      const condition = conditions.get(name);
      writeFact(request.u32(condition.index), fact, condition, zone);
    },
  );
}
