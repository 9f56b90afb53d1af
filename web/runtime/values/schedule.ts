// The rules that users may write as arrays, objects or JSON, as plain text. The core reads the words in it.
import type { Member } from '../core/enums.js';
import { show, ValueFault } from '../errors.js';
import { isRecord, withGetters } from './record.js';

function fromJson(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    throw new ValueFault(`${show(value)} is not valid JSON`);
  }
}

/** An item of an array or a key of an object, which must stay one word when it is joined to the others. */
function word(item: unknown, what: string, spaces: RegExp): string {
  const text = typeof item === 'string' ? item.replace(spaces, '') : '';
  if (/^[^\s|,;]+$/.test(text)) return text;
  throw new ValueFault(`${show(item)} is not ${what}`);
}

const weekday = (item: unknown) => word(item, 'a weekday; write one such as mon', /^\s+|(?<!\s)\s+$/g);
const span = (item: unknown) => word(item, 'a span of opening hours; write one such as 09:00-17:00', /\s/g);

function checkInDaysText(given: unknown): string | undefined {
  return Array.isArray(given) ? given.map(weekday).join('|') : undefined;
}

function hoursText(given: unknown): string | undefined {
  if (!isRecord(given)) return undefined;
  return Object.entries(withGetters(given))
    .map(([day, spans]) => [weekday(day), ...[spans ?? []].flat().map(span)].join(' '))
    .join(';');
}

const forms: {
  [Rule in Member<'RuleKind'>]?: [toText: (given: unknown) => string | undefined, advice: string];
} = {
  checkInDays: [checkInDaysText, 'names no check-in day; write ["sat", "sun"] or sat|sun'],
  hours: [hoursText, 'names no opening hours; write { mon: ["09:00-17:00"] }'],
};

/** The text of a calendar rule that is not a number. Throws a ValueFault. */
export function ruleText(rule: Member<'RuleKind'>, value: unknown): string {
  const given = forms[rule] ? fromJson(value) : value;
  const [toText, advice = 'is not text; pass a string'] = forms[rule] ?? [];
  const text = typeof given === 'string' ? given.replace(/[^\S\n]/g, ' ') : toText?.(given);
  if (text) return text;
  throw new ValueFault(`${show(value)} ${advice}`);
}
