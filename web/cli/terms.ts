import { show } from '../runtime/errors.js';
import { usageError } from './command.js';

/** A word such as `term>=24`. An empty value is null. */
export interface Term {
  name: string;
  sign: string;
  value: string | null;
}

/** Takes the whole run of signs, so that no part of a mistyped one becomes the start of the value. */
const comparison = /^ *((?:!=|[=<>])[!=<>~]*) *(.*)$/s;
const synonyms: Record<string, string> = { '==': '=', '<>': '!=' };
const operators: Record<string, string> = { '>': 'gt', '>=': 'gte', '<': 'lt', '<=': 'lte' };

function checkedSign(name: string, written: string, value: string): string {
  const sign = synonyms[written] ?? written;
  if (sign === '=' || sign === '!=' || sign in operators) return sign;
  const asValue = written.replace(/^(!=|[<>]=?|=)/, '$1 ');
  throw usageError(
    `${show(written)} is not a comparison. Write = != > >= < or <=. If a sign is part of the value, put a space before it: '${name}${asValue}${value}'.`,
  );
}

/** Splits a word. A known name may itself hold a sign, so those are tried first. */
export function parseTerm(word: string, known: readonly string[]): Term {
  const candidates = known
    .filter((name) => word.startsWith(name))
    .sort((left, right) => right.length - left.length);
  for (const written of [...candidates, word.split(/!=|[=<>]/, 1)[0] ?? '']) {
    const [, sign, value = ''] = comparison.exec(word.slice(written.length)) ?? [];
    const name = known.includes(written) ? written : written.trim();
    if (sign && name) return { name, sign: checkedSign(name, sign, value), value: value || null };
  }
  const hint = "Write NAME=VALUE, or a comparison in quotes so that the shell leaves it alone: 'term>=24'.";
  throw usageError(`${show(word)} has no name and value. ${hint}`);
}

/** The word that `parseTerm` reads as this fact. */
export function factWord(name: string, value: string): string {
  return `${name}=${value.replace(/^[!=<>~]/, ' $&')}`;
}

function valuesByName(terms: readonly Term[]): [string, (string | null)[]][] {
  const names = [...new Set(terms.map(({ name }) => name))];
  return names.map((name) => [name, terms.filter((term) => term.name === name).map(({ value }) => value)]);
}

/** Facts from `NAME=VALUE` words. A name that repeats means any of its values. */
export function factsOf(words: readonly string[], conditions: readonly string[]) {
  const terms = words.map((word) => parseTerm(word, conditions));
  const odd = terms.find(({ sign }) => sign !== '=');
  if (odd)
    throw usageError(
      `A fact is a value, not a comparison. Write ${odd.name}=${odd.value ?? ''}, or use search.`,
    );
  return Object.fromEntries(
    valuesByName(terms).map(([name, values]) => [name, values.length === 1 ? values[0] : values]),
  );
}

/** One filter object for terms on the same field. All must hold, but `=` twice means either value. */
export function filterOf(terms: readonly Term[]): Record<string, unknown> {
  const filter: Record<string, unknown> = {};
  const valuesWith = (wanted: string) =>
    terms.filter(({ sign }) => sign === wanted).map(({ value }) => value);
  if (valuesWith('=').length > 0) filter.in = valuesWith('=');
  if (valuesWith('!=').length > 0) filter.notIn = valuesWith('!=');
  for (const { name, sign, value } of terms) {
    const operator = operators[sign];
    if (operator === undefined) continue;
    if (value === null) throw usageError(`${name}${sign} has no value to compare with. Add one.`);
    if (operator in filter) throw usageError(`${name}${sign} is given twice. Keep one.`);
    filter[operator] = value;
  }
  return filter;
}

/** A `where` in which all the terms hold. */
export function whereOf(terms: readonly Term[]): Record<string, unknown> {
  const entries = valuesByName(terms).map(([name]) => {
    const key = ['and', 'or', 'not'].includes(name) ? `.${name}` : name;
    return [key, filterOf(terms.filter((term) => term.name === name))];
  });
  return Object.fromEntries(entries);
}
