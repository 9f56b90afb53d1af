import type { TermsInfo } from '../types.js';
import type { Named, TableSchema } from './schema.js';

/** A table's settings as the core lists them. A field stands as its name, and a number as its text. */
export type DescribedTerms = [name: string, value: string][];

const flags = ['required', 'percent', 'included'];

/** The same, as the options of `build` spell them. */
export function termsOf(described: DescribedTerms = []): TermsInfo {
  const terms: Record<string, unknown> = {};
  const times: Record<string, string> = {};
  for (const [name, value] of described) {
    if (name === 'of' || name === 'gives') terms[name] = [...((terms[name] as string[]) ?? []), value];
    else if (name === 'times' || name === 'above' || name === 'pack')
      times[name === 'times' ? 'fact' : name] = value;
    else if (name !== 'weekday' && name !== 'nights')
      terms[name] = flags.includes(name) ? value === '1' : value;
  }
  return times.fact === undefined ? terms : { ...terms, times: times as NonNullable<TermsInfo['times']> };
}

/** Where tables read one fact as different types, it is read as the first of these, and the core converts it. */
const widestFirst = ['datetime', 'date', 'string', 'decimal', 'integer', 'boolean'];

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
    return { ...widest, index, held, ids: widest.type === 'string' && ids };
  });
}
