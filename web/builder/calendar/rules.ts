import { enums, ruleTypes } from '../../runtime/core/boundary.js';
import { show, ValueFault } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import type { CalendarRuleName } from '../../runtime/types.js';
import { isRecord } from '../../runtime/values/record.js';
import { badOption, readOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { CalendarData, CoreBuilder } from '../core-builder.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import type { TableColumns } from '../tables/table-columns.js';
import type { CalendarRules } from '../types.js';

/** The rules that are read from each resource. */
export interface ResourceRules {
  columns: Partial<Record<CalendarRuleName, TypedColumn>>;
  /** The resources as they were read, with the columns that no rule names. */
  table: RawTable;
}

/** A whole number from `least` on. Throws a ValueFault. */
export function readCount(value: unknown, least: number): number {
  if (!Number.isInteger(value) || (value as number) < least) {
    throw new ValueFault(`${show(value)} is not a whole number of ${least} or more`);
  }
  if ((value as number) > limits.seats)
    throw new ValueFault(`${show(value)} is more than the limit of ${limits.seats}`, true);
  return value as number;
}

function fieldOf(rule: unknown): string | undefined {
  return isRecord(rule) && typeof rule.field === 'string' ? rule.field : undefined;
}

/** Reads the rules that hold for all resources. */
export function commonRules(
  rules: CalendarRules,
  hasResources: boolean,
  core: CoreBuilder,
): CalendarData['rules'] {
  const read: CalendarData['rules'] = {};
  for (const name of enums.RuleKind) {
    const [rule, path] = [rules[name], `calendar.rules.${name}`];
    if (rule === undefined) continue;
    if (fieldOf(rule) === undefined)
      read[name] = readOption(path, () =>
        ruleTypes[name] === 'string' ? core.readRule(name, rule) : readCount(rule, 0),
      );
    else if (!hasResources)
      throw badOption(`${path} reads a column of resources, but there is no such table. Add resources.`);
  }
  if (Number(read.minNights) > Number(read.maxNights)) {
    throw badOption(
      `calendar.rules: minNights (${read.minNights}) is more than maxNights (${read.maxNights}). Swap them.`,
    );
  }
  return read;
}

/** Types and checks the resource columns that rules are read from. */
export function claimRuleColumns(columns: TableColumns, rules: CalendarRules): ResourceRules {
  const claimed: ResourceRules['columns'] = {};
  for (const rule of enums.RuleKind) {
    const field = fieldOf(rules[rule]);
    if (field === undefined) continue;
    const name = columns.table.require(field, `calendar.rules.${rule}`);
    const prepare =
      ruleTypes[rule] === 'string' && ((cell: unknown) => columns.table.context.core.readRule(rule, cell));
    const request: ColumnRequest = prepare
      ? { name, type: 'string', prepare }
      : { name, type: 'integer', check: (value) => readCount(value, 0) };
    claimed[rule] = columns.claim(prepare ? `the rule ${rule}` : 'a calendar rule', [
      request,
    ])[0] as TypedColumn;
  }
  return { columns: claimed, table: columns.table };
}
