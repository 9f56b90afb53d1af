import { RatebookError, show } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ConditionData } from '../core-builder.js';
import type { ColumnRequest } from '../infer/cell-column.js';
import { checkNames } from '../names.js';
import type { ColumnCondition, Condition, RangeCondition } from '../types.js';
import { bandEndNames, bandEnds } from './band-ends.js';
import { checkRanges, theseRows } from './ranges.js';
import type { TableColumns } from './table-columns.js';

/** A condition whose columns are spelt as the source spells them. */
export type ResolvedCondition = ColumnCondition & RangeCondition;

/** The names of a condition's one or two columns. */
export function columnsOf(condition: ResolvedCondition): string[] {
  return [condition.field, ...bandEndNames.map((end) => condition[end])].filter((name) => name !== undefined);
}

function resolveCondition(table: RawTable, condition: Condition, path: string): ResolvedCondition {
  const given: ResolvedCondition = typeof condition === 'string' ? { name: condition } : condition;
  const { name, field, rules } = given;
  const ends = bandEndNames.filter((end) => given[end] !== undefined);
  if (ends.length === 0) return { name, rules, field: table.require(field ?? name, path) };
  if (given.upTo !== undefined && ends.length > 1) {
    throw badOption(
      `${path} has both ${ends[0]} and upTo. With upTo, each band starts where the one before ends, so keep it alone, or write from with through.`,
    );
  }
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
export function resolveConditions(
  table: RawTable,
  conditions: readonly Condition[],
  path: string,
): ResolvedCondition[] {
  if (conditions.length > limits.conditions) {
    const problem = `${path} has ${conditions.length} conditions, more than the limit of ${limits.conditions}`;
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `${problem}. List those that decide the price in ${path}.conditions.`,
    );
  }
  const resolved = conditions.map((condition, index) =>
    resolveCondition(table, condition, `${path}.conditions[${index}]`),
  );
  const names = resolved.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined)
    throw badOption(`${path}.conditions has ${show(repeated)} twice. Give each condition its own name.`);
  checkNames(names, `A name in ${path}.conditions`);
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

/** What fills a condition in, such as `the date of stays`, and what that needs of its columns. */
export interface Filling {
  role: string;
  needs: Partial<ColumnRequest>;
}

/** Types the columns of a condition. */
export function claimCondition(
  columns: TableColumns,
  condition: ResolvedCondition,
  filling: Filling | undefined,
): ConditionData {
  const { name, field, rules } = condition;
  const needs = filling?.needs ?? {};
  if (field === undefined) return claimRange(columns, condition, needs);
  const readsIds = field === columns.idColumn && !rules && (!filling || needs.ids);
  if (!readsIds) {
    const role = filling?.role ?? (rules ? 'a condition with rules' : 'a condition');
    columns.claim(role, [{ ...needs, name: field, condition: rules ? 'rules' : 'equals' }]);
  }
  return { name, kind: rules ? 'rules' : 'equals', first: field };
}
