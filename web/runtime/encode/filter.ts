import type { Request } from '../core/request.js';
import type { Named, Schema, TableSchema } from '../core/schema.js';
import { show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import { comparedScalar, type Scalar } from '../values/cell.js';
import { filterTerms, mapRule } from '../values/rule.js';
import type { Zone } from '../values/zone.js';
import { array, type Given, pastLimit, reading, record } from './arguments.js';
import { withWeekday } from './facts.js';

/** In the order of `Filter::Kind` in src/query/filter.h. */
const kinds = { all: 0, any: 1, notAll: 2, field: 3 } as const;
const numberBytes = 9;

/** Reads values that are to join a request. Lists may repeat one long text, so their size is counted first. */
function valueReader(request: Request, kind: Named, zone: Zone): (value: unknown) => Scalar | null {
  let size = request.length;
  return (value) => {
    size += numberBytes + (typeof value === 'string' ? value.length : 0);
    if (size > limits.queryBytes) throw pastLimit('The size of the query in bytes', limits.queryBytes);
    if (value === undefined)
      throw new ValueFault('a list cannot hold undefined; write null for an empty cell');
    return value === null || value === '' ? null : comparedScalar(value, kind, zone);
  };
}

/** One field's filter: a bare value or a filter object. */
export function writeValueSet(request: Request, filter: unknown, field: Named, zone: Zone): void {
  const read = () => mapRule(filterTerms(filter), valueReader(request, field, zone));
  request.rule(
    reading(() => `The filter on ${show(field.name)}`, read),
    field.type === 'string',
  );
}

export function writeWhere(request: Request, where: unknown, table: TableSchema, zone: Zone): void {
  let terms = 0;
  const writeObject = (filter: unknown, kind: number, depth: number): void => {
    if (depth > limits.filterDepth) throw pastLimit('The depth of the filter', limits.filterDepth);
    const entries = Object.entries(record(filter, 'A filter')).filter(([, value]) => value !== undefined);
    terms += entries.length || 1;
    if (terms > limits.filterTerms) throw pastLimit('The number of terms in the filter', limits.filterTerms);
    request.u8(kind).list(entries, ([name, value]) => {
      if (name === 'not') return writeObject(value, kinds.notAll, depth + 1);
      if (name === 'and' || name === 'or') {
        request.u8(name === 'and' ? kinds.all : kinds.any);
        return request.list(array(value, show(name)), (child) => writeObject(child, kinds.all, depth + 1));
      }
      const escaped = /^\.(and|or|not)$/.test(name) ? table.fields.find(name.slice(1)) : undefined;
      const field = escaped ?? table.fields.get(name);
      return writeValueSet(request.u8(kinds.field).u32(field.index), value, field, zone);
    });
  };
  writeObject(where ?? {}, kinds.all, 0);
}

/** A fact: one value, null, or an array of those. Gives how many values it has. */
export function writeFact(request: Request, fact: unknown, condition: Named, zone: Zone): number {
  const values: readonly unknown[] = Array.isArray(fact) ? fact : [fact];
  const where = () => `The fact ${show(condition.name)}`;
  if (values.length > limits.listLength) throw pastLimit(where(), limits.listLength);
  const read = valueReader(request, condition, zone);
  reading(where, () => {
    request.u32(condition.index);
    request.list(values, (value) => request.value(read(value), condition.type === 'string'));
  });
  return values.length;
}

/** These facts and no others. */
export function writeStatedFacts(request: Request, facts: Given, { conditions, zone }: Schema): void {
  request.list(
    Object.entries(facts).filter(([, fact]) => fact !== undefined),
    ([name, fact]) => writeFact(request, fact, conditions.get(name), zone),
  );
}

/** The facts that a user gave, and what follows from them. */
export function writeFacts(request: Request, facts: unknown, schema: Schema): void {
  writeStatedFacts(request, withWeekday(record(facts ?? {}, 'The facts'), schema), schema);
}
