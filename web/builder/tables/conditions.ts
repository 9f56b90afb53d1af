import { RatebookError, show } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ConditionData } from '../core-builder.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import { checkNames } from '../names.js';
import type { ColumnCondition, Condition, RangeCondition } from '../types.js';
import { bandEndNames, bandEnds } from './band-ends.js';
import { checkRanges, theseRows } from './ranges.js';
import { type StayRole, stayRequests } from './stays.js';
import type { TableColumns } from './table-columns.js';

/** A condition whose columns are spelt as the source spells them. */
export type ResolvedCondition = ColumnCondition & RangeCondition;

function resolveCondition(table: RawTable, condition: Condition, path: string): ResolvedCondition {
  const given: ResolvedCondition = typeof condition === 'string' ? { name: condition } : condition;
  const { name, field, rules } = given;
  const ends = bandEndNames.filter((end) => given[end] !== undefined);
  if (ends.length === 0) return { name, rules, field: table.require(field ?? name, path) };
  const uppers = ends.filter((end) => bandEnds[end].column === 'upper');
  if (uppers.length > 1) {
    throw badOption(
      `${path} has both ${uppers.join(' and ')}. Keep to for an end that is excluded, through for one that is included.`,
    );
  }
  if (rules || field !== undefined)
    throw badOption(`${path} is a range, so it takes neither rules nor field. Leave them out.`);
  return {
    name,
    ...Object.fromEntries(ends.map((end) => [end, table.require(given[end] as string, `${path}.${end}`)])),
  };
}

/** Finds the columns of each condition, and refuses lists that cannot work. */
export function resolveConditions(table: RawTable, conditions: readonly Condition[]): ResolvedCondition[] {
  if (conditions.length > limits.conditions) {
    const problem = `prices has ${conditions.length} conditions, more than the limit of ${limits.conditions}`;
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `${problem}. List those that decide the price in prices.conditions.`,
    );
  }
  const resolved = conditions.map((condition, index) =>
    resolveCondition(table, condition, `prices.conditions[${index}]`),
  );
  const names = resolved.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined)
    throw badOption(`prices.conditions has ${show(repeated)} twice. Give each condition its own name.`);
  checkNames(names, 'A name in prices.conditions');
  return resolved;
}

function claimRange(
  columns: TableColumns,
  condition: ResolvedCondition,
  needs: Partial<ColumnRequest>,
): ConditionData {
  const ends = bandEndNames.filter((end) => condition[end] !== undefined);
  const entries = ends.map((end) => [end, condition[end] as string] as const);
  const role = `part of the range ${entries.map(([end, name]) => `${end} ${show(name)}`).join(' ')}`;
  const requests = entries.map(
    ([end, name]): ColumnRequest => ({
      ...needs,
      name,
      condition: 'range',
      through: 'through' in bandEnds[end],
    }),
  );
  const [start, end] = columns.claim(role, requests);
  if (start && end) {
    if (start === end && end.type === 'datetime') {
      throw badOption(
        `The condition ${show(condition.name)} has one column of times for both ends. Name two columns.`,
      );
    }
    const empty = checkRanges(columns.table, start, end);
    if (condition.to !== undefined && empty[0] !== undefined) {
      const message = `the range ends where it starts, so ${theseRows(empty.length)} can never apply; if the end is included, use through instead of to`;
      columns.table.warn(message, { row: empty[0], column: end.name });
    }
  }
  const data: ConditionData = { name: condition.name, kind: 'range' };
  for (const [option, name] of entries) {
    const { column, ...traits } = bandEnds[option];
    Object.assign(data, traits, { [column]: name });
  }
  return data;
}

/** `quote` multiplies the amount by the quantity, which is wrong if a row for 100 is the price of all 100. */
function warnOfPackPrices(table: RawTable, name: string, column: TypedColumn): void {
  if (!isQuantityName(name) || (column.type !== 'integer' && column.type !== 'decimal')) return;
  const { values, codes } = column;
  const row = codes.findIndex((code) => values[code] !== null && Number(values[code]) !== 1);
  if (row < 0) return;
  const [quantity, field] = [values[codes[row] as number], show(column.name)];
  const problem = `this row applies to a quantity of exactly ${quantity}, and quote multiplies its amount by that`;
  const choices = [
    `{ name: "pack", field: ${field} } if the amount is for the whole pack`,
    `{ name: ${show(name)}, from: ${field} } if it is for each unit from that quantity up`,
    `{ name: ${show(name)}, ${name === column.name ? '' : `field: ${field}, `}rules: true } to keep this reading`,
  ];
  table.warn(
    `${problem}; in prices.conditions, write ${choices.join(', or ')}; leave it out if it counts stock`,
    {
      row,
      column: column.name,
    },
  );
}

/** Types the columns of a condition. `stayRole` is what `stays` fills it with, if anything. */
export function claimCondition(
  columns: TableColumns,
  condition: ResolvedCondition,
  stayRole: StayRole | undefined,
): ConditionData {
  const { name, field, rules } = condition;
  const needs = stayRole ? stayRequests[stayRole] : {};
  if (field === undefined) {
    if (stayRole === 'weekday' || stayRole === 'resource') {
      throw badOption(`stays.${stayRole} cannot be a range. Make ${show(name)} a condition on one column.`);
    }
    return claimRange(columns, condition, needs);
  }
  const readsIds = field === columns.idColumn && !rules && (stayRole ?? 'resource') === 'resource';
  if (!readsIds) {
    const role = stayRole ? `the ${stayRole} of stays` : rules ? 'a condition with rules' : 'a condition';
    const [column] = columns.claim(role, [{ ...needs, name: field, condition: rules ? 'rules' : 'equals' }]);
    if (column && !rules && !stayRole) warnOfPackPrices(columns.table, name, column);
  }
  return { name, kind: rules ? 'rules' : 'equals', first: field };
}
