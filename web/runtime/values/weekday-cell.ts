import { show, ValueFault } from '../errors.js';
import type { Scalar } from './cell.js';
import type { Rule } from './rule.js';

const fullNames = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const weekdays: readonly Scalar[] = fullNames.map((name) => name.slice(0, 3));
const listOperators = ['is', 'eq', 'ne', 'in', 'notIn'];

function notAWeekday(value: unknown, hint = ''): ValueFault {
  return new ValueFault(`${show(value)} is not a weekday; write mon, tue, wed, thu, fri, sat or sun${hint}`);
}

/** `fri` for a day number. Day 0 was a Thursday. */
export function weekdayOf(day: number): string {
  return weekdays.at((day + 3) % weekdays.length) as string;
}

/** `fri` for a fact such as `Fri` or `FRIDAY`. Throws a ValueFault, since no row but a fallback could match. */
export function readWeekday(fact: unknown): string {
  const name = typeof fact === 'string' ? fact.trim().toLowerCase() : '';
  if (weekdays.includes(name) || fullNames.includes(name)) return name.slice(0, 3);
  throw notAWeekday(fact);
}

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
  throw notAWeekday(odd, listHint);
}
