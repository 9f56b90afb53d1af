import { RatebookError, show } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import { checkNames } from '../names.js';
import type { ColumnCondition, Condition, RangeCondition } from '../types.js';
import { bandEndNames, bandEnds } from './band-ends.js';

/** A condition whose columns are spelt as the source spells them. */
export type ResolvedCondition = ColumnCondition & RangeCondition;

/** The options that let one cell stand for many values. */
export const cellForms = ['rules', 'bands', 'prefix'] as const;

/** The names of a condition's one or two columns. */
export function columnsOf(condition: ResolvedCondition): string[] {
  return [condition.field, ...bandEndNames.map((end) => condition[end])].filter((name) => name !== undefined);
}

/** Refuses ends that make no range together. */
function checkEnds(given: ResolvedCondition, ends: readonly (keyof typeof bandEnds)[], path: string): void {
  if (given.upTo !== undefined && ends.length > 1) {
    throw badOption(
      `${path} has both ${ends[0]} and upTo. With upTo, each band starts where the one before ends, so keep it alone, or write ${given.above === undefined ? 'from' : 'above'} with through.`,
    );
  }
  for (const [column, excluded, included] of [
    ['upper', 'to', 'through'],
    ['first', 'above', 'from'],
  ]) {
    const rivals = ends.filter((end) => bandEnds[end].column === column);
    if (rivals.length < 2) continue;
    throw badOption(
      `${path} has both ${rivals.join(' and ')}. Keep ${excluded} for an end that is excluded, ${included} for one that is included.`,
    );
  }
  if (given.cycle !== undefined && (given.from === undefined || ends.length < 2))
    throw badOption(`${path}.cycle needs a range with both ends. Give it from, and to or through.`);
}

function resolveCondition(table: RawTable, condition: Condition, path: string): ResolvedCondition {
  const given: ResolvedCondition = typeof condition === 'string' ? { name: condition } : condition;
  const { name, field, cycle, open } = given;
  const ends = bandEndNames.filter((end) => given[end] !== undefined);
  const [form, rival] = cellForms.filter((option) => given[option]);
  checkEnds(given, ends, path);
  if (ends.length > 0) {
    if (form || field !== undefined)
      throw badOption(
        `${path} is a range, so it takes neither ${form ?? 'rules'} nor field. Leave them out.`,
      );
    const columns = ends.map((end) => [end, table.require(given[end] as string, `${path}.${end}`)]);
    return { name, ...Object.fromEntries(columns), cycle, open: open && [...new Set(open)] };
  }
  if (rival)
    throw badOption(`${path} has both ${form} and ${rival}, which are two ways to read a cell. Keep one.`);
  if (open !== undefined)
    throw badOption(`${path}.open is for the ends of a range. Name their columns, or leave it out.`);
  return { name, field: table.require(field ?? name, path), ...(form && { [form]: true }) };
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
