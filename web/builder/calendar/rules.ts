import { show, ValueFault } from '../../runtime/errors.js';
import type { CalendarRuleName } from '../../runtime/types.js';
import { isRecord } from '../../runtime/values/record.js';
import { checkInDaysText, hoursText } from '../../runtime/values/schedule.js';
import { badOption, readOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { CalendarData } from '../core-builder.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import type { TableColumns } from '../tables/table-columns.js';
import type { CalendarRules } from '../types.js';

/** The rules that are read from each resource. */
export interface ResourceRules {
  columns: Partial<Record<CalendarRuleName, TypedColumn>>;
  /** The resources as they were read, with the columns that no rule names. */
  table: RawTable;
}

const ruleNames = ['capacity', 'bufferMinutes', 'minNights', 'maxNights', 'checkInDays', 'hours'] as const;
const scheduleReaders: Partial<Record<CalendarRuleName, (value: unknown) => string>> = {
  checkInDays: checkInDaysText,
  hours: hoursText,
};
/** kMostSeats in src/calendar/rules.h. */
const highestCount = 1_000_000_000;

/** A whole number from `least` on. Throws a ValueFault. */
export function readCount(value: unknown, least: number): number {
  if (!Number.isInteger(value) || (value as number) < least) {
    throw new ValueFault(`${show(value)} is not a whole number of ${least} or more`);
  }
  if ((value as number) > highestCount)
    throw new ValueFault(`${show(value)} is more than the limit of ${highestCount}`, true);
  return value as number;
}

function fieldOf(rule: unknown): string | undefined {
  return isRecord(rule) && typeof rule.field === 'string' ? rule.field : undefined;
}

/** Reads the rules that hold for all resources. */
export function commonRules(rules: CalendarRules, hasResources: boolean): CalendarData['rules'] {
  const read: CalendarData['rules'] = {};
  for (const name of ruleNames) {
    const [rule, path] = [rules[name], `calendar.rules.${name}`];
    if (rule === undefined) continue;
    if (fieldOf(rule) === undefined)
      read[name] = readOption(path, () => scheduleReaders[name]?.(rule) ?? readCount(rule, 0));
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
  for (const rule of ruleNames) {
    const field = fieldOf(rules[rule]);
    if (field === undefined) continue;
    const name = columns.table.require(field, `calendar.rules.${rule}`);
    const prepare = scheduleReaders[rule];
    const request: ColumnRequest = prepare
      ? { name, type: 'string', prepare }
      : { name, type: 'integer', check: (value) => readCount(value, 0) };
    claimed[rule] = columns.claim(prepare ? `the rule ${rule}` : 'a calendar rule', [
      request,
    ])[0] as TypedColumn;
  }
  return { columns: claimed, table: columns.table };
}
