// A fact that nothing supplies is taken to be the caller's. If the caller leaves it out, the rows that need it do not
// fit, and the step is left out of the total without a word. So a link that was meant, but does not hold, is found here.
import { show } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { fieldsOption } from '../check-options.js';
import type { ColumnData } from '../core-builder.js';
import { converts, type FactFlow, type Supply, typeOf } from './fact-flow.js';
import { areSpeltAlike, mayBeTypo, wordsOf } from './near-names.js';
import { firstFilled, isNeverAny, namedValues, type Read, type TableFacts } from './table-facts.js';

/** A name that a table could have meant to read. */
interface Candidate {
  name: string;
  /** Completes `"zone", which …`. */
  which: string;
  columns: readonly ColumnData[];
  isBand?: boolean;
}

/** Nothing is chosen by a remark. A name or a label may be chosen by, so it counts only if every row has one. */
const remark =
  /(?:^| )(?:desc|descr|descriptions?|notes?|comments?|remarks?|memo|explanation|beschreibung|bemerkung|kommentar|remarque|commentaire|descripcion)$/;
const label =
  /^(?:(?:tax|vat|fee|charge|surcharge|discount|rate|rule|display) )?(?:name|label|title|caption|text|info|details|bezeichnung|libelle|nom|nombre)$/;

function accepting({ columns }: Read): string {
  const types = columns.slice(0, 1).map(({ name, type }) => [name, type] as const);
  return types.length > 0 ? `, or if that is right, set ${fieldsOption(types)}` : '';
}

/** A column's table can point to its first cell. */
function warnAt(table: TableFacts, { columns: [column] }: Read, message: string): void {
  const row = column ? firstFilled(column) : -1;
  table.warner.warn(message, column && row >= 0 ? { row, column: column.name } : undefined);
}

function candidatesFor(flow: FactFlow, table: TableFacts, read: Read): Candidate[] {
  const stayNames = ['weekday', 'nights'] as const;
  const unnamed: Supply[] = stayNames.flatMap((name) => (flow.stays && !flow.stays[name] ? [{ name }] : []));
  const supplied = [...flow.suppliesFor(table, read), ...(table.role === 'prices' ? [] : unnamed)];
  const earlier = flow.tables.slice(0, flow.tables.indexOf(table));
  const ownConditions = read.by === 'condition' ? [] : table.reads.filter(({ by }) => by === 'condition');
  const readBy = ({ title }: TableFacts, reads: readonly Read[]) =>
    reads.map((other) => ({ ...other, which: `is read by ${title}` }));
  return [
    ...supplied.map(({ name, column, table: source }) => ({
      name,
      which: source ? `comes from ${source.title}` : 'is filled in',
      columns: column ? [column] : [],
    })),
    ...earlier.flatMap((other) => readBy(other, other.reads)),
    ...readBy(table, ownConditions),
  ];
}

/** `country` and `county` are two things if one table has both, or if their values have nothing in common. */
function areTwoThings(flow: FactFlow, read: Read, other: Candidate): boolean {
  const hasBoth = ({ reads, supplies }: TableFacts) => {
    const names = [...reads.filter(({ by }) => by === 'condition'), ...supplies].map(({ name }) => name);
    return names.includes(read.name) && names.includes(other.name);
  };
  const types = [typeOf(other.columns), typeOf(read.columns)] as const;
  if (flow.tables.some(hasBoth) || !converts(...types)) return true;
  if (read.isBand || other.isBand || types.includes(undefined) || !types.includes('string')) return false;
  const ours = new Set([...namedValues(read.columns[0] as ColumnData).keys()].map(foldName));
  return ![...namedValues(other.columns[0] as ColumnData).keys()].some((value) => ours.has(foldName(value)));
}

function warnOfNearName(flow: FactFlow, table: TableFacts, read: Read): boolean {
  const all = candidatesFor(flow, table, read);
  // An earlier table that reads the same name has been asked already.
  if (all.some(({ name }) => name === read.name)) return false;
  const isSubtotal = (name: string) => name === 'subtotal' && wordsOf(read.name).includes(name);
  const meant =
    all.find(({ name }) => areSpeltAlike(name, read.name) || isSubtotal(name)) ??
    all.find((other) => mayBeTypo(read.name, other.name) && !areTwoThings(flow, read, other));
  if (!meant) return false;
  const option = read.by === 'condition' ? 'conditions' : read.by;
  const problem = `${table.title} reads ${show(read.name)}, which is another fact than ${show(meant.name)}, which ${meant.which}`;
  warnAt(
    table,
    read,
    `${problem}; if they are one, name it ${show(meant.name)} in ${table.path}.${option}${accepting(read)}`,
  );
  return true;
}

function warnOfDescription(flow: FactFlow, table: TableFacts, read: Read): void {
  const [column] = read.columns;
  if (!column || table.role === 'prices' || table.options.conditions) return;
  const words = wordsOf(read.name).join(' ');
  const isDescription = remark.test(words)
    ? firstFilled(column) >= 0
    : label.test(words) && isNeverAny(column);
  if (!isDescription || flow.tables[0]?.reads.some(({ name }) => name === read.name)) return;
  const problem = `this column is a condition of ${table.title}, so a row applies only if a purchase has this very text as its ${show(read.name)}`;
  warnAt(table, read, `${problem}; list the columns that are conditions in ${table.path}.conditions`);
}

/** `Reduced` is not `reduced`, and the text `01` is not the number 1. */
function warnOfNearValue(table: TableFacts, read: Read, { column: supplied, table: source }: Supply): void {
  const [column] = read.columns;
  if (!column || !supplied || read.isBand || column.type !== 'string') return;
  const known = namedValues(supplied);
  const fold = (text: string) => foldName(text).replace(/^0+(?=\d+$)/, '');
  const unknown = new Map(
    [...namedValues(column)].filter(([value]) => !known.has(value)).map((entry) => [fold(entry[0]), entry]),
  );
  if (unknown.size === 0) return;
  for (const twin of known.keys()) {
    const [value, row] = unknown.get(fold(twin)) ?? [];
    if (row === undefined) continue;
    const problem = `${show(value)} never applies, since the ${show(read.name)} of ${source?.title} is written ${show(twin)}`;
    table.warner.warn(`${problem}; write both alike${accepting(read)}`, { row, column: column.name });
    return;
  }
}

/** Why a fact that a lookup gives does not reach a table that reads it, if it does not. */
function obstacleTo(flow: FactFlow, lookup: TableFacts, name: string): string | undefined {
  const readers = flow.tables.flatMap((table) =>
    table.reads
      .filter((read) => read.name === name)
      .map((read) => ({ table, supply: flow.supplyOf(table, read) })),
  );
  const early = readers.find(({ supply }) => !supply);
  if (early) return `${early.table.title} reads it earlier; change their order`;
  // A lookup that may find no row leaves the fact to the next.
  const isReached = ({ supply }: (typeof readers)[number]) =>
    flow.lookups.some(
      (other) => other === supply?.table && (other === lookup || other.options.required === false),
    );
  if (readers.some(isReached)) return undefined;
  const winner = readers[0]?.supply;
  if (!winner) return 'no table reads that; correct the name, or leave it out';
  return `that ${winner.table ? `comes from ${winner.table.title} first` : 'is filled in'}; rename one`;
}

/** By default a lookup gives its labels too, so there one fact that is used will do. */
function warnOfUnusedGifts(flow: FactFlow, lookup: TableFacts): void {
  const names = lookup.supplies.map(({ name }) => name.normalize());
  const unused = names.flatMap((name) => {
    const obstacle = obstacleTo(flow, lookup, name);
    return obstacle ? [{ name, obstacle }] : [];
  });
  const isRead = (name: string) => flow.tables.some(({ reads }) => reads.some((read) => read.name === name));
  const shown =
    lookup.options.gives || unused.length === names.length
      ? unused
      : unused.filter(({ name }) => isRead(name));
  for (const { name, obstacle } of shown)
    lookup.warner.warn(`${lookup.title} gives ${show(name)} (see ${lookup.path}.gives), but ${obstacle}`);
}

/** Warns of what may keep a step from ever applying. */
export function warnOfBrokenLinks(flow: FactFlow): void {
  for (const table of flow.tables) {
    for (const read of table.reads.filter(({ isDeclared }) => !isDeclared)) {
      const supply = flow.supplyOf(table, read);
      if (supply) warnOfNearValue(table, read, supply);
      else if (!warnOfNearName(flow, table, read)) warnOfDescription(flow, table, read);
    }
  }
  for (const lookup of flow.lookups) warnOfUnusedGifts(flow, lookup);
}
