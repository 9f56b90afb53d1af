// Bands as people write them: `10-49`, `50+`, `up to 5`, `over 2 up to 5 kg`, `2-3 DAYS`, two dates, or a list of those.
// Figures are plain decimals and ISO dates. The builder rewrites a file's other spellings into these.
import { show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import { withinCell } from './cell.js';
import { filterTerms, meansAny, type Operator, type Rule } from './rule.js';

/** A cell of a bands column, with its values unread. A null rule means any. */
export interface Bands {
  rule: Rule<unknown> | null;
  /** In lower case and in the singular. */
  unit?: string | undefined;
}

/** Words become signs in this order, and the words that are left are units. */
const signWords: [RegExp, string][] = [
  [/(?:\b(?:or|and)|&) (?:more|over|above|up|older|higher|later|longer|greater)$|(?:onwards?|plus)$/, '+'],
  [/(?:\b(?:or|and)|&) (?:less|fewer|under|below|younger|lower|earlier)$|(?<!- ?|to )max\.?$/, '≤'],
  [
    /<=|\b(?:up ?to(?: and including)?|at most|until|not? (?:over|more than|exceeding|to exceed))|^max(?:imum)?\.?/g,
    '≤',
  ],
  [/>=|^(?:from|between|at least|min(?:imum)?\.?)/g, '≥'],
  [/\b(?:under|below|before|(?:less|fewer) than)/g, '<'],
  [/\b(?:over|above|after|(?:more|greater) than)/g, '>'],
  [/[‐-―−~…]|\.{2,3}|(?<!\p{L})(?:to|through|thru|but|(?<=^[≥>].{1,40})and)(?!\p{L})|\/(?=\d{4}-)/gu, '-'],
  [/- ?(?:∞|inf|infinity|max|unlimited)?$/, '+'],
];
const unitForm = String.raw` ?([\p{L}\p{Sc}%°"'][\p{L}²³./]*(?: \p{L}+|(?<=m|ft)[23](?!\d))?)? ?`;
const end = String.raw`([<>≤≥]?) ?(\p{Sc})? ?(\d{4}-\d\d-\d\d|-?(?:\d+|\d*\.\d+))${unitForm}`;
const band = new RegExp(`^${end}(?:(?:- ?|(?=[<≤]))${end}|([+≤])${unitForm})?$`, 'u');
/** No unit: they change what a figure means. */
const notUnit = /^(?:k|mn|mio|bn|million|thousand)\b|\b(?:or|not?|excl|less|more)\b/;
const operators: Record<string, Operator> = { '>': 'gt', '≥': 'gte', '+': 'gte', '<': 'lt', '≤': 'lte' };
const longestBand = 80;

function foldUnit(word: string): string {
  return word.replaceAll('.', '').replace(/(?<=ch|x|tag|monat|jahr)e[ns]?$|(?<=..)s$/, '');
}

/** The terms and the unit of one band; undefined if it is none. */
function readBand(text: string): [Rule<string>, string | undefined] | undefined {
  if (text.length > longestBand) return undefined;
  const signed = signWords.reduce((rest, [words, sign]) => rest.replace(words, sign), text.toLowerCase());
  const [, sign, before, low, after, highSign, highBefore, high, highAfter, suffix, last] =
    band.exec(signed) ?? [];
  const units = [before, after, highBefore, highAfter, last].filter((word) => word !== undefined);
  if (low === undefined || units.some((word) => notUnit.test(word))) return undefined;
  const unit = units.map(foldUnit).reduce(sameUnit, undefined);
  const first = operators[sign || suffix || ''];
  if (sign && suffix && first !== operators[suffix]) return undefined;
  const terms: Rule<string> = [{ operator: first ?? (high ? 'gte' : 'in'), values: [low] }];
  if (high) {
    const operator = operators[highSign || '≤'] as Operator;
    if (first?.[0] === 'l' || operator[0] === 'g' || Number(low) > Number(high)) return undefined;
    terms.push({ operator, values: [high] });
  }
  return [terms, unit];
}

/** Refuses a unit that differs from one that came before it. */
export function sameUnit(known: string | undefined, unit: string | undefined): string | undefined {
  if (!known || !unit || known === unit) return known ?? unit;
  throw new ValueFault(`the units ${show(known)} and ${show(unit)} are mixed; write all bands in one`);
}

/** Reads band text, a value, a filter object or an array of those. Messages show `written`. Throws a ValueFault. */
export function bandTerms(cell: unknown, written = cell): Bands {
  if (meansAny(typeof cell === 'string' ? cell.trim() : cell, false)) return { rule: null };
  const singles: unknown[] = [];
  const spans: Rule<unknown>[] = [];
  let unit: string | undefined;
  const add = (terms: Rule<unknown>) => {
    if (terms.length !== 1 || !['is', 'eq', 'in'].includes(terms[0]?.operator as string)) spans.push(terms);
    else for (const value of terms[0]?.values ?? []) singles.push(value);
  };
  for (const item of Array.isArray(cell) ? cell : [cell]) {
    if (typeof item !== 'string') {
      add(filterTerms(item));
      continue;
    }
    const shown = show(typeof written === 'string' ? written : item);
    if (/(?<![\d,])\d+,\d+(?![\d,])|,\d{3}(?!\d)/.test(withinCell(item)))
      throw new ValueFault(`${shown} could be a list; write 0.5 and 1000 as such, and a list with ;`);
    for (const member of item.replace(/[,;]\s*$/, '').split(/[,;|\n]/)) {
      const read = readBand(member.trim().replace(/\s+/g, ' '));
      if (!read)
        throw new ValueFault(
          `${shown} is not a band; write 10-49 with the lower end first, 50+, up to 5, over 5, or a list of those`,
        );
      add(read[0]);
      unit = sameUnit(unit, read[1]);
    }
  }
  if (singles.length > 0) spans.unshift([{ operator: singles.length > 1 ? 'in' : 'is', values: singles }]);
  if (
    spans.length === 0 ||
    spans.some((terms) => terms.length === 0) ||
    singles.some((value) => meansAny(value, false))
  )
    throw new ValueFault('a band cannot be empty; leave the whole cell empty to mean any');
  if (spans.length > limits.bandsInList)
    throw new ValueFault(`the list has more than the limit of ${limits.bandsInList} bands`, true);
  return {
    rule: spans.flatMap((terms): Rule<unknown> => [{ operator: 'or', values: [] }, ...terms]).slice(1),
    unit,
  };
}
