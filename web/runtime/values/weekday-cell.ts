import { show, ValueFault } from '../errors.js';
import type { Scalar } from './cell.js';
import type { Rule } from './rule.js';

const weekdays: readonly Scalar[] = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const listOperators = ['is', 'eq', 'ne', 'in', 'notIn'];

/** A price cell of the condition that `stays` fills with weekdays. Throws a ValueFault if none could match. */
export function checkWeekdays(cell: Scalar | Rule<Scalar>): void {
  const terms = Array.isArray(cell) ? cell : [{ operator: 'is', values: [cell] }];
  if (terms.some(({ operator }) => !listOperators.includes(operator))) {
    throw new ValueFault('weekdays do not form ranges; list them, as in fri|sat|sun');
  }
  const odd = terms.flatMap(({ values }) => values).find((value) => !weekdays.includes(value));
  if (odd === undefined) return;
  const listHint = String(odd).includes('|')
    ? ', and declare the condition with rules: true to list several'
    : '';
  throw new ValueFault(`${show(odd)} is not a weekday; write mon, tue, wed, thu, fri, sat or sun${listHint}`);
}
