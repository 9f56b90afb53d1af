import type { Member } from '../core/enums.js';
import type { Request } from '../core/request.js';
import type { Named, TableSchema } from '../core/schema.js';
import { show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import { comparedScalar, type Scalar } from '../values/cell.js';
import { filterTerms, mapRule } from '../values/rule.js';
import type { Zone } from '../values/zone.js';
import { array, pastLimit, reading, record } from './arguments.js';

const numberBytes = 9;

/** Reads values that are to join a request. Lists may repeat one long text, so their size is counted first. */
export function valueReader(request: Request, kind: Named, zone: Zone): (value: unknown) => Scalar | null {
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
  const writeObject = (filter: unknown, kind: Member<'WhereKind'>, depth: number): void => {
    if (depth > limits.filterDepth) throw pastLimit('The depth of the filter', limits.filterDepth);
    const entries = Object.entries(record(filter, 'A filter')).filter(([, value]) => value !== undefined);
    terms += entries.length || 1;
    if (terms > limits.filterTerms) throw pastLimit('The number of terms in the filter', limits.filterTerms);
    request.member('WhereKind', kind).list(entries, ([name, value]) => {
      if (name === 'not') return writeObject(value, 'notAll', depth + 1);
      if (name === 'and' || name === 'or') {
        request.member('WhereKind', name === 'and' ? 'all' : 'any');
        return request.list(array(value, show(name)), (child) => writeObject(child, 'all', depth + 1));
      }
      const escaped = /^\.(and|or|not)$/.test(name) ? table.fields.find(name.slice(1)) : undefined;
      const field = escaped ?? table.fields.get(name);
      return writeValueSet(request.member('WhereKind', 'field').u32(field.index), value, field, zone);
    });
  };
  writeObject(where ?? {}, 'all', 0);
}
