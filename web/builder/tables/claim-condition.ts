import { show, ValueFault } from '../../runtime/errors.js';
import { badOption } from '../check-options.js';
import type { ConditionData } from '../core-builder.js';
import { isBandText } from '../infer/band-text.js';
import { typeBands } from '../infer/bands/type-bands.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import { parseDecimal } from '../infer/known-number.js';
import { prefixRequest, warnOfPrefixes } from '../infer/prefixes.js';
import { bandEndNames, bandEnds } from './band-ends.js';
import type { ResolvedCondition } from './conditions.js';
import { conditionHint } from './hints.js';
import { RangeShapes } from './range-shapes.js';
import { checkRanges, theseRows } from './ranges.js';
import type { Roles } from './roles.js';

/** What fills a condition in, such as `the date of stays`, and what that needs of its columns. */
export interface Filling {
  role: string;
  needs: Partial<ColumnRequest>;
}

const cycleTypes = { day: 'time', year: 'monthDay' } as const;

function checkBothEnds(shapes: RangeShapes, start: TypedColumn, end: TypedColumn): void {
  const { condition, roles } = shapes;
  const { table } = roles.columns;
  if (start === end && (end.type === 'datetime' || end.type === 'time')) {
    throw badOption(
      `The condition ${show(condition.name)} has one column of times for both ends. Name two columns.`,
    );
  }
  if (condition.cycle) return;
  const empty = checkRanges(table, start, end, (first, last) => shapes.fixOfReversed(first, last));
  const [row] = empty;
  if (row === undefined || (condition.to ?? condition.above) === undefined) return;
  const fix =
    condition.above === undefined
      ? 'end is included, use through instead of to'
      : 'start is included, use from instead of above';
  const cell = table.column(end.name).cells[end.codes[row] as number];
  table.warn(
    `the range ends where it starts, so ${theseRows(empty.length)} can never apply; if the ${fix}${shapes.fixOfEmpty(cell)}`,
    { row, column: end.name },
  );
}

function claimRange(
  roles: Roles,
  condition: ResolvedCondition,
  needs: Partial<ColumnRequest>,
): ConditionData {
  const { name, cycle } = condition;
  const ends = bandEndNames
    .filter((option) => condition[option] !== undefined)
    .map((option) => ({ ...bandEnds[option], option, field: condition[option] as string }));
  const role = `part of the range ${ends.map(({ option, field }) => `${option} ${show(field)}`).join(' ')}`;
  const shapes = new RangeShapes(roles, condition);
  const shared = { ...needs, ...shapes.request, ...(cycle && { type: cycleTypes[cycle] }) };
  const [start, end] = roles.columns.claim(
    role,
    ends.map(({ field, through = false }) => ({ ...shared, name: field, condition: 'range', through })),
  );
  const [first, upper] = ['first', 'upper'].map((side) => ends.find(({ column }) => column === side));
  if (start && end) checkBothEnds(shapes, start, end);
  else if (start && upper) shapes.warnOfLastLimit(start);
  const kind = cycle ? 'cycle' : ((upper && first?.paired) ?? (ends[0] as (typeof ends)[number]).kind);
  return { name, kind, first: first?.field, upper: upper?.field, through: upper?.through };
}

/** Where a condition must hold numbers, `>=50` and `10-49` are no slips: they lack the option that reads them. */
function refuseSpans(asCondition: (option: string) => string): Pick<ColumnRequest, 'isEmpty'> {
  return {
    isEmpty(cell) {
      if (typeof cell !== 'string' || parseDecimal(cell)) return false;
      const isRule = /^(?:[<>]=? ?|\d+(?:\.\d+)?(?:\.\.|\|))\d/.test(cell);
      if (!isRule && !isBandText(cell)) return false;
      throw new ValueFault(
        `${show(cell)} is not a number; to read it as ${isRule ? 'a rule' : 'a band'}, write the condition as ${asCondition(isRule ? 'rules' : 'bands')}`,
      );
    },
  };
}

/** Types the columns of a condition. */
export function claimCondition(
  roles: Roles,
  condition: ResolvedCondition,
  filling: Filling | undefined,
): ConditionData {
  const { columns, path } = roles;
  const { name, field, rules, bands, prefix, cycle } = condition;
  const needs = filling?.needs ?? {};
  if (filling && (prefix || (cycle && needs.type !== cycleTypes[cycle])))
    throw badOption(
      `${path}: ${show(name)} is ${filling.role}, so it cannot have ${prefix ? 'prefix' : `the cycle ${show(cycle)}`}. Leave that out.`,
    );
  if (field === undefined) return claimRange(roles, condition, needs);
  const request = { ...needs, name: field };
  if (bands) columns.claim('a condition with bands', [{ ...request, condition: 'rules' }], typeBands);
  else if (prefix) {
    columns.claim('a condition with prefixes', [{ ...request, ...prefixRequest }]);
    if (!columns.isDeclared(field)) warnOfPrefixes(columns.table, field, columns.declaration([field]));
  } else if (field !== columns.idColumn || rules || (filling && !needs.ids)) {
    const role = filling?.role ?? (rules ? 'a condition with rules' : 'a condition');
    const asCondition = (option: string) => conditionHint(roles, { name, field, [option]: true });
    const spans = needs.type === 'number' && !rules ? refuseSpans(asCondition) : {};
    columns.claim(role, [{ ...request, ...spans, asCondition, condition: rules ? 'rules' : 'equals' }]);
  }
  return { name, kind: bands ? 'bands' : prefix ? 'prefix' : rules ? 'rules' : 'equals', first: field };
}
