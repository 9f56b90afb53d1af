import { show, ValueFault } from '../errors.js';
import { isRecord, withGetters } from './record.js';

const dayNames = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const openingSpan = /^(\d\d?):([0-5]\d)[-–](\d\d?):([0-5]\d)$/;

function weekday(name: unknown): string {
  const text = typeof name === 'string' ? name.trim().toLowerCase() : '';
  if (text.length >= 3 && dayNames.some((day) => day.startsWith(text))) return text.slice(0, 3);
  throw new ValueFault(`${show(name)} is not a weekday; write mon, tue, wed, thu, fri, sat or sun`);
}

function fromJson(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    throw new ValueFault(`${show(value)} is not valid JSON`);
  }
}

/** Check-in days as the core reads them, `sat|sun`, from an array or text. Throws a ValueFault. */
export function checkInDaysText(value: unknown): string {
  const given = fromJson(value);
  const names = typeof given === 'string' ? given.split(/[\s|,;]+/).filter(Boolean) : given;
  if (!Array.isArray(names) || names.length === 0) {
    throw new ValueFault(`${show(value)} names no check-in day; write ["sat", "sun"] or sat|sun`);
  }
  return names.map(weekday).join('|');
}

function spanText(span: unknown): string {
  const parts = typeof span === 'string' ? openingSpan.exec(span.replace(/\s/g, '')) : null;
  const [opens, closes] = [1, 3].map((at) => `${parts?.[at]?.padStart(2, '0')}:${parts?.[at + 1]}`) as [
    string,
    string,
  ];
  if (parts && opens < '24:00' && closes <= '24:00' && opens !== closes) return `${opens}-${closes}`;
  throw new ValueFault(`${show(span)} is not a span of opening hours; write 09:00-17:00`);
}

/** Weekly hours as the core reads them, `mon 09:00-12:00 13:00-17:00; tue …`. Throws a ValueFault. */
export function hoursText(value: unknown): string {
  const given = fromJson(value);
  let days: unknown[][] = [];
  if (typeof given === 'string') {
    days = given.split(/[;\n]/).map((day) => day.split(/[\s,]+/).filter(Boolean));
  } else if (isRecord(given)) {
    days = Object.entries(withGetters(given)).map(([day, spans]) => [day, spans ?? []].flat());
  }
  days = days.filter((day) => day.length > 0);
  if (days.length === 0)
    throw new ValueFault(`${show(value)} names no opening hours; write { mon: ["09:00-17:00"] }`);
  return days.map(([day, ...spans]) => [weekday(day), ...spans.map(spanText)].join(' ')).join('; ');
}
