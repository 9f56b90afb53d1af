import type { TermsInfo, Value } from '../types.js';
import type { Named, TableSchema } from './schema.js';

/** A table's settings as the core lists them: each has a value, a field or both. Most numbers come as text. */
export type DescribedTerms = [name: string, value: Value | null, field: string | null][];

const flags = ['required', 'percent', 'included'];
const ofColumns = ['note', 'open', 'unit', 'choice'];

/** The values of a setting that a field has. */
export function termsOfField(
  described: DescribedTerms = [],
  term: string,
  field: string | undefined,
): Value[] {
  return described.flatMap(([name, value, own]) => (name === term && own === field ? (value as Value) : []));
}

/** Whether any of them bears on a total. */
export function areOfTotals(described: DescribedTerms = []): boolean {
  return described.some(([name]) => !ofColumns.includes(name));
}

/** Those that do, as the options of `build` spell them. */
export function termsOf(described: DescribedTerms = []): TermsInfo {
  const terms: Record<string, unknown> = {};
  const times: Record<string, unknown> = {};
  for (const [name, given, field] of described) {
    const value = field ?? given;
    if (name === 'of' || name === 'gives') terms[name] = [...((terms[name] as string[]) ?? []), value];
    else if (name === 'times' || name === 'above' || name === 'pack')
      times[name === 'times' ? 'fact' : name] = value;
    else if (name !== 'weekday' && name !== 'nights' && !ofColumns.includes(name))
      terms[name] = flags.includes(name) ? value === '1' : value;
  }
  return times.fact === undefined ? terms : { ...terms, times: times as NonNullable<TermsInfo['times']> };
}

/** Where tables read one fact as different types, it is read as the first of these, and the core converts it. */
const widestFirst = ['datetime', 'date', 'monthDay', 'time', 'string', 'decimal', 'integer', 'boolean'];

function rankOf({ type, guess }: Omit<Named, 'index'>): number {
  return guess ? widestFirst.length : widestFirst.indexOf(type);
}

/** The facts that a total takes: each name that one of these tables reads. */
export function orderFactsOf(tables: readonly TableSchema[]): Named[] {
  const uses = new Map<string, Omit<Named, 'index'>[]>();
  const add = (use: Omit<Named, 'index'>) => uses.set(use.name, [...(uses.get(use.name) ?? []), use]);
  for (const { conditions } of tables) conditions.all.forEach(add);
  for (const { terms } of tables) {
    if (terms.times) add({ name: terms.times.fact, type: 'decimal' });
    if (terms.pool) add({ name: terms.pool, type: 'string', guess: 'column' });
  }
  return [...uses.values()].map((all, index) => {
    const widest = all.reduce((best, use) => (rankOf(use) < rankOf(best) ? use : best));
    const ids = all.some(
      (use) => use.type === 'integer' || use.type === 'decimal' || (use.ids && !use.guess),
    );
    const held = new Set(all.flatMap((use) => [...(use.held ?? [])]));
    // Only a datetime is both a day and a time.
    const type =
      (widest.type === 'date' || widest.type === 'monthDay') && all.some((use) => use.type === 'time')
        ? 'datetime'
        : widest.type;
    return { ...widest, type, index, held, ids: widest.type === 'string' && ids };
  });
}
