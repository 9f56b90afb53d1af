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

function termsByName(terms: readonly Term[]): [string, Term[]][] {
  const names = [...new Set(terms.map(({ name }) => name))];
  return names.map((name) => [name, terms.filter((term) => term.name === name)]);
}

function factOf(terms: readonly Term[]) {
  const values = terms.filter(({ sign }) => sign === '=').map(({ value }) => value);
  if (values.length === terms.length) return values.length === 1 ? values[0] : values;
  if (values.length === 0 && terms.every(({ sign }) => sign in operators)) return filterOf(terms);
  const { name, value } = terms[0] as Term;
  throw usageError(
    `A fact is a value, or a band such as '${name}>=2' '${name}<5'. Write ${name}=${value ?? ''}, or use search.`,
  );
}

/** Facts from `NAME=VALUE` words. A name that repeats means any of its values, and comparisons make a band. */
export function factsOf(words: readonly string[], conditions: readonly string[]) {
  const terms = words.map((word) => parseTerm(word, conditions));
  return Object.fromEntries(termsByName(terms).map(([name, own]) => [name, factOf(own)]));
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
  const entries = termsByName(terms).map(([name, own]) => {
    const key = ['and', 'or', 'not'].includes(name) ? `.${name}` : name;
    return [key, filterOf(own)];
  });
  return Object.fromEntries(entries);
}
