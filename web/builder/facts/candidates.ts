import { foldName } from '../../runtime/values/folding.js';
import type { ColumnData } from '../core-builder.js';
import { parseNumber } from '../infer/number-text.js';
import { converts, type FactFlow, type Supply, typeOf, wantedBy } from './fact-flow.js';
import { areSpeltAlike, mayBeTypo, wordsOf } from './near-names.js';
import { namedValues, type Read, type TableFacts } from './table-facts.js';

/** A fact that a table reads, or could have meant to. */
export interface Candidate {
  name: string;
  /** Completes `"zone", which …`. */
  which: string;
  columns: readonly ColumnData[];
  isBand?: boolean;
}

/** The facts that are supplied to a table, and then those that are read before it. */
export function candidatesFor(flow: FactFlow, table: TableFacts, read: Read): Candidate[] {
  const readBy = ({ title }: TableFacts, reads: readonly Read[]) =>
    reads.map((other) => ({ ...other, which: `is read by ${title}` }));
  const earlier = flow.tables
    .slice(0, flow.tables.indexOf(table))
    .flatMap((other) => readBy(other, other.reads));
  // These two are filled in as soon as a lookup or an adjustment reads them.
  const unnamed = (['weekday', 'nights'] as const).flatMap((name): Supply[] =>
    flow.stays &&
    !flow.stays[name] &&
    table.role !== 'prices' &&
    !earlier.some((other) => other.name === name)
      ? [{ name }]
      : [],
  );
  const supplied = [...flow.suppliesFor(table, read), ...unnamed].map(({ name, column, table: source }) => {
    if (column && source) return { name, which: `comes from ${source.title}`, columns: [column] };
    return { columns: [], ...earlier.find((other) => other.name === name), name, which: 'is filled in' };
  });
  const own = table.reads.filter(({ by }) => by === 'condition' && read.by !== 'condition');
  return [...supplied, ...earlier, ...readBy(table, own)];
}

const valuesOf = ({ columns }: Pick<Candidate, 'columns'>) =>
  [...namedValues(columns[0] as ColumnData).keys()].map(foldName);

/** Whether the columns of two facts have a value in common, whatever its letter case. */
export function shareValues(read: Read, other: Pick<Candidate, 'columns'>): boolean {
  const values = new Set(valuesOf(read));
  return valuesOf(other).some((value) => values.has(value));
}

/** `country` and `county` are two things if one table has both, or if their values have nothing in common. */
function areTwoThings(flow: FactFlow, read: Read, other: Candidate): boolean {
  const hasBoth = ({ reads, supplies }: TableFacts) => {
    const names = [...reads.filter(({ by }) => by === 'condition'), ...supplies].map(({ name }) => name);
    return names.includes(read.name) && names.includes(other.name);
  };
  const [theirs, ours] = [typeOf(other.columns), wantedBy(read)];
  const countsResources = read.by === 'times' && other.name === flow.stays?.resource;
  if (countsResources || flow.tables.some(hasBoth) || !converts(theirs, ours)) return true;
  if (!theirs || !ours || (theirs !== 'string' && ours !== 'string')) return false;
  if (theirs !== ours) return !valuesOf(ours === 'string' ? read : other).some((value) => parseNumber(value));
  return !read.isBand && !other.isBand && !shareValues(read, other);
}

/** The fact that a name was probably meant for. It may also be named after the column of another table's condition. */
export function meantBy(flow: FactFlow, read: Read, candidates: readonly Candidate[]): Candidate | undefined {
  const isAlike = ({ name }: { name: string }) => areSpeltAlike(name, read.name);
  const words = wordsOf(read.name);
  return (
    candidates.find(isAlike) ??
    candidates.find(({ name }) => name === 'subtotal' && words.includes(name)) ??
    candidates.find(({ columns }) => columns.some(isAlike)) ??
    candidates.find((other) => mayBeTypo(read.name, other.name) && !areTwoThings(flow, read, other))
  );
}
