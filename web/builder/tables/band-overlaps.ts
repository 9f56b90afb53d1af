import { show } from '../../runtime/errors.js';
import type { Scalar } from '../../runtime/values/cell.js';
import type { Rule } from '../../runtime/values/rule.js';
import type { ColumnData } from '../core-builder.js';
import { columnsOf, type ResolvedCondition } from './conditions.js';
import { tableHint } from './hints.js';
import type { Roles } from './roles.js';
import { firstAlike } from './row-groups.js';

interface Span {
  low: number;
  high: number;
  code: number;
}

/** The stretches of more than one value in a cell. */
function spansOf(cell: Scalar | Rule<Scalar> | null, code: number): Span[] {
  const spans = [{ low: -Infinity, high: Infinity, code }];
  for (const { operator, values } of Array.isArray(cell) ? cell : []) {
    const span = spans.at(-1) as Span;
    if (operator === 'or') spans.push({ low: -Infinity, high: Infinity, code });
    if (['gt', 'gte', 'between'].includes(operator)) span.low = Number(values[0]);
    if (['lt', 'lte', 'between'].includes(operator)) span.high = Number(values.at(-1));
  }
  return spans.filter(({ low, high }) => Number.isFinite(low) || Number.isFinite(high));
}

/** The codes of two cells that share more than an end. */
function overlapIn(spans: Span[]): [number, number] | undefined {
  let farthest: Span | undefined;
  for (const span of spans.sort((left, right) => left.low - right.low || 0)) {
    if (farthest && span.low < farthest.high && span.code !== farthest.code)
      return [farthest.code, span.code];
    if (!farthest || span.high > farthest.high) farthest = span;
  }
  return undefined;
}

/** `10+` and `50+` are meant as steps, but both hold 50, and nothing ranks them. */
export function warnOfOverlappingBands(roles: Roles, condition: ResolvedCondition, column: ColumnData): void {
  const { options, columns, conditions, priority } = roles;
  const { table } = columns;
  const { prefer = ['priority', 'specific'], match = 'one' } = options;
  const isRanked = prefer.some((step) => step !== 'priority' && step !== 'specific');
  if (isRanked || match !== 'one' || columns.isDeclared(column.name)) return;
  const spans = (column.values as (Scalar | Rule<Scalar> | null)[]).map(spansOf);
  if (!overlapIn(spans.flat())) return;
  const others = [
    ...conditions.flatMap((other) => (other === condition ? [] : columnsOf(other))),
    priority ?? [],
  ];
  const { cells, codes } = table.column(column.name);
  const groups = new Map<number, Map<number, number>>();
  for (const [row, first] of firstAlike(
    others.flat().map((name) => table.column(name).codes),
    table.rows,
  ).entries())
    groups.set(first, (groups.get(first) ?? new Map()).set(codes[row], row));
  for (const rowsByCode of groups.values()) {
    const [one, other] = overlapIn([...rowsByCode.keys()].flatMap((code) => spans[code] as Span[])) ?? [];
    if (one === undefined || other === undefined) continue;
    const problem = `${show(cells[other])} overlaps ${show(cells[one])} on ${table.place(rowsByCode.get(one) as number)}, so both rows tie`;
    table.warn(
      `${problem}; let the narrower band win with ${tableHint(roles, { prefer: [...prefer, 'narrowest'] })}, or else set ${columns.declaration([column.name])}`,
      { row: rowsByCode.get(other) as number, column: column.name },
    );
    return;
  }
}
