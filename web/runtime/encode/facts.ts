import type { Request } from '../core/request.js';
import type { Named, Names, TableSchema } from '../core/schema.js';
import { show } from '../errors.js';
import { limits } from '../limits.js';
import { isRecord } from '../values/record.js';
import { filterTerms, mapRule } from '../values/rule.js';
import type { Zone } from '../values/zone.js';
import { type Given, pastLimit, reading, record } from './arguments.js';
import { valueReader } from './filter.js';

/** The fact of a condition, however the accents of its name are encoded. */
export function factOf(facts: Given, condition: Named, conditions: Names<Named>): unknown {
  return Object.entries(facts).find(
    ([name, fact]) => fact !== undefined && conditions.find(name) === condition,
  )?.[1];
}

const noBands: readonly unknown[] = [];

/** A fact: one value, null or a band, or an array of those. Gives how many it has. */
export function writeFact(request: Request, fact: unknown, condition: Named, zone: Zone): number {
  const all: readonly unknown[] = Array.isArray(fact) ? fact : [fact];
  const where = () => `The fact ${show(condition.name)}`;
  if (all.length > limits.listLength) throw pastLimit(where(), limits.listLength);
  const read = valueReader(request, condition, zone);
  const isText = condition.type === 'string';
  const isBand = (value: unknown) => typeof value === 'object' && isRecord(value) && !condition.weekday;
  const bands = all.some(isBand) ? all.filter(isBand) : noBands;
  reading(where, () => {
    request.list(bands === noBands ? all : all.filter((value) => !isBand(value)), (value) =>
      request.value(read(value), isText),
    );
    request.list(bands, (band) => request.rule(mapRule(filterTerms(band), read), isText));
  });
  return all.length;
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
