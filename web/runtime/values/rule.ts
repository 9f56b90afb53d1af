import { enums } from '../core/boundary.js';
import { show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import { didYouMean } from '../suggest.js';
import { withinCell } from './cell.js';
import { isRecord, withGetters } from './record.js';

const operators = enums.Operator;
/** `is` stands for a bare value, and `or` parts the bands of a list. */
export type Operator = (typeof operators)[number];

export interface Term<Value> {
  operator: Operator;
  values: Value[];
}

/** Terms that must all hold: a rule cell, or one field's filter. */
export type Rule<Value> = Term<Value>[];

/** Those that depend on the order of values. */
export const orderedOperators = operators.slice(operators.indexOf('between'), operators.indexOf('or'));

const namedOperators: readonly string[] = operators.slice(1, operators.indexOf('or'));
const comparisons: Record<string, Operator> = { '>=': 'gte', '>': 'gt', '<=': 'lte', '<': 'lt' };

function operandsOf(operator: Operator, operand: unknown): unknown[] {
  if (operator !== 'in' && operator !== 'notIn' && operator !== 'between') return [operand];
  if (!Array.isArray(operand)) throw new ValueFault(`${operator} takes an array, not ${show(operand)}`);
  if (operator === 'between' && operand.length !== 2) throw new ValueFault('between takes [low, high]');
  if (operand.length > limits.listLength) {
    throw new ValueFault(`${operator} has more than the limit of ${limits.listLength} values`, true);
  }
  return Array.from(operand);
}

/** The terms of a filter object or a bare value, with the values still unread. Throws a ValueFault. */
export function filterTerms(filter: unknown): Rule<unknown> {
  if (Array.isArray(filter)) throw new ValueFault('an array is not a filter; write { in: [...] }');
  if (!isRecord(filter)) return [{ operator: 'is', values: [filter] }];
  const terms: Rule<unknown> = [];
  for (const [name, operand] of Object.entries(withGetters(filter))) {
    if (operand === undefined) continue;
    if (!namedOperators.includes(name)) {
      throw new ValueFault(`${show(name)} is not an operator. ${didYouMean(name, namedOperators)}`);
    }
    terms.push({ operator: name as Operator, values: operandsOf(name as Operator, operand) });
  }
  return terms;
}

function parseRuleText(text: string): Rule<string> {
  const negated = text.startsWith('!');
  const parts = (negated ? text.slice(1) : text)
    .split(/\||[\r\n]+/)
    .map((part, index) => (negated && index > 0 ? part.trim().replace(/^!/, '') : part).trim());
  const [first = ''] = parts;
  const sign = /^[<>]=?/.exec(first)?.[0];
  const ends = first.split('..').map((end) => end.trim());
  const isPlain = (part: string) => part !== '' && part !== '*' && !/^[!<>=≤≥≠]|\.\./.test(part);
  if (parts.every(isPlain)) {
    const single = negated ? 'ne' : 'is';
    return [{ operator: parts.length === 1 ? single : negated ? 'notIn' : 'in', values: parts }];
  }
  // A second sign, as in `>=12 <24`, must not become part of a text bound.
  if (parts.length === 1 && !negated && !/.[<>]/.test(first)) {
    const bound = first.slice(sign?.length).trim();
    if (sign && isPlain(bound)) return [{ operator: comparisons[sign] as Operator, values: [bound] }];
    if (ends.length === 2 && ends.every(isPlain) && !first.includes('...'))
      return [{ operator: 'between', values: ends }];
  }
  throw new ValueFault(`${show(text)} is not a rule; write DE|AT, !DE, 12..24, >=12, >12, <=12 or <12`);
}

/** Reads a cell of a rule column, leaving its values unread; null means any. Throws a ValueFault. */
export function ruleTerms(cell: unknown): Rule<unknown> | null {
  if (cell === null || cell === undefined) return null;
  if (typeof cell === 'string') {
    const text = withinCell(cell).trim();
    return text === '' || text === '*' ? null : parseRuleText(text);
  }
  const terms = filterTerms(Array.isArray(cell) ? { in: cell } : cell);
  if (
    terms.some(({ values }) => values.some((value) => value === null || value === undefined || value === ''))
  ) {
    throw new ValueFault('a rule cannot hold an empty value; leave the whole cell empty to mean any');
  }
  return terms.length > 0 ? terms : null;
}

/** The same rule with each value read. */
export function mapRule<From, To>(rule: Rule<From>, read: (value: From) => To): Rule<To> {
  return rule.map(({ operator, values }) => ({ operator, values: values.map((value) => read(value)) }));
}

/** Whether a cell of a condition's column means any; in a range's column, `Inf` does too. */
export function meansAny(cell: unknown, inRange: boolean): boolean {
  if (cell === null || cell === undefined || cell === '' || cell === '*') return true;
  return inRange && typeof cell !== 'object' && /^[+-]?(inf(inity)?|∞)$/i.test(String(cell));
}
