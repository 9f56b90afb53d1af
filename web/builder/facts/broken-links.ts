// A fact that nothing supplies is taken to be the caller's. If the caller leaves it out, the rows that need it do not
// fit, and the step is left out of the total without a word. So a link that was meant, but does not hold, is found here.
import { show } from '../../runtime/errors.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { foldName } from '../../runtime/values/folding.js';
import { fieldsOption } from '../check-options.js';
import { prefixesIn } from '../infer/prefixes.js';
import { type Candidate, candidatesFor, meantBy } from './candidates.js';
import { onlyFor } from './descriptions.js';
import { type FactFlow, typeOf } from './fact-flow.js';
import { areSpeltAlike, mayBeTypo, wordsOf } from './near-names.js';
import { firstFilled, namedValues, type Read, type TableFacts } from './table-facts.js';
import { warnOfUnusedFacts } from './unused-facts.js';

const bandEnd =
  /(?:^| )(?:min|minimum|max|maximum|from|to|upto|until|through|start|end|above|over|ab|bis)(?: |$)/;

const isBandEnd = (name: string) => bandEnd.test(wordsOf(name).join(' '));

function accepting({ columns }: Read): string {
  const types = columns.slice(0, 1).map(({ name, type }) => [name, type] as const);
  return types.length > 0
    ? `; if it is right as it is, ${fieldsOption(types)} only silences this warning`
    : '';
}

/** The quantity fills one condition of each table, and each table must name its own. */
function quantityDoubt(flow: FactFlow, table: TableFacts, read: Read): string | undefined {
  const isCounted = table.reads.some(({ name }) => name === table.quantity);
  if (table.role === 'prices' || read.by !== 'condition' || isCounted) return undefined;
  const isQuantity =
    read.name === flow.tables[0]?.quantity ||
    (isQuantityName(read.name) && (read.isBand || !isBandEnd(read.name)));
  if (!isQuantity) return undefined;
  return `the quantity of a line does not fill ${show(read.name)}; if it should, set ${table.path}.quantityCondition to ${show(read.name)}${accepting(read)}`;
}

function nameDoubt(table: TableFacts, read: Read, meant: Candidate | undefined): string | undefined {
  if (!meant) return undefined;
  const option = `${table.path}.${read.by === 'condition' ? 'conditions' : read.by}`;
  const problem = `this table reads ${show(read.name)}, and not ${show(meant.name)}, which ${meant.which}`;
  return `${problem}; if they are one fact, name it ${show(meant.name)} in ${option}${accepting(read)}`;
}

/** With a pool that nothing gives, each line is counted alone. The name that was meant may be in any table. */
function poolDoubt(flow: FactFlow, table: TableFacts, read: Read): string | undefined {
  if (read.by !== 'pool') return undefined;
  const known = flow.tables.flatMap((owner) =>
    [...owner.reads.filter(({ by }) => by === 'condition'), ...owner.supplies].map(({ name }) => ({
      name: name.normalize(),
      owner,
    })),
  );
  if (known.some(({ name }) => name === read.name)) return undefined;
  const meant = known.find(({ name }) => areSpeltAlike(name, read.name) || mayBeTypo(read.name, name));
  if (!meant) return undefined;
  const { name, owner } = meant;
  const isUnseen = owner === table && !table.reads.some((other) => other.name === name);
  return `${table.path}.pool is ${show(read.name)}, which no table has, and not ${show(name)} of ${owner.title}; if they are one fact, write ${show(name)}${isUnseen ? `, and list it in ${table.path}.conditions` : ''}`;
}

/** Unless a table's conditions are listed, every column is an equals condition. */
const isByDefault = ({ role, options }: TableFacts) => role !== 'prices' && !options.conditions;

function bandEndDoubt(table: TableFacts, read: Read): string | undefined {
  const type = typeOf(read.columns);
  if (!isByDefault(table) || !isBandEnd(read.name) || !type || type === 'string' || type === 'boolean')
    return undefined;
  return `${onlyFor(table, read, 'value')}; list it in ${table.path}.conditions, with its fact's name and from or upTo if it bounds a band`;
}

/** `Reduced` is not `reduced`, and the text `01` is not the number 1. */
function warnOfNearValue(table: TableFacts, read: Read, source: Candidate): void {
  const [[column], [other]] = [read.columns, source.columns];
  if (column?.type !== 'string' || !other || read.isBand || source.isBand) return;
  const known = namedValues(other);
  const fold = (text: string) => foldName(text).replace(/^0+(?=\d+$)/, '');
  const own = namedValues(column);
  const unknown = new Map(
    [...own].filter(([value]) => !known.has(value)).map((entry) => [fold(entry[0]), entry]),
  );
  if (unknown.size === 0) return;
  for (const twin of known.keys()) {
    const [value, row] = unknown.get(fold(twin)) ?? [];
    if (row === undefined || own.has(twin)) continue;
    const problem = `${show(value)} does not fit ${show(twin)}, which ${source.which}`;
    table.warner.warn(`${problem}; write both alike${accepting(read)}`, { row, column: column.name });
    return;
  }
}

/** As a number, the ZIP code 02134 starts with 2. */
function warnOfLostZeros(table: TableFacts, read: Read, source: Candidate): void {
  const [[column], [other]] = [read.columns, source.columns];
  if (read.kind !== 'prefix' || !column || other?.type !== 'integer') return;
  const [, row] =
    [...namedValues(column)].find(([cell]) => prefixesIn(cell).some((text) => text[0] === '0')) ?? [];
  if (row === undefined) return;
  const problem = `no number starts with 0, and ${show(read.name)}, which ${source.which}, holds numbers`;
  table.warner.warn(`${problem}; write those as text with their leading zeros${accepting(read)}`, {
    row,
    column: column.name,
  });
}

function warnOfRead(flow: FactFlow, table: TableFacts, read: Read, isDescription: boolean): void {
  const candidates = candidatesFor(flow, table, read);
  const namesake = candidates.find(({ name }) => name === read.name);
  if (namesake) {
    warnOfNearValue(table, read, namesake);
    warnOfLostZeros(table, read, namesake);
  }
  const [column] = read.columns;
  // A currency that no fact gives follows from the order's.
  const isCurrency = column !== undefined && column.name.normalize() === table.currency;
  if (isDescription || isCurrency || flow.supplyOf(table, read)) return;
  let doubt = quantityDoubt(flow, table, read);
  // Of tables that read one name, the first has been asked.
  if (!namesake)
    doubt ??=
      bandEndDoubt(table, read) ??
      nameDoubt(table, read, meantBy(flow, read, candidates)) ??
      poolDoubt(flow, table, read);
  const row = column ? firstFilled(column) : -1;
  if (doubt) table.warner.warn(doubt, column && row >= 0 ? { row, column: column.name } : undefined);
}

/** Warns of what may keep a step from ever applying. `descriptions` have had their warning. */
export function warnOfBrokenLinks(flow: FactFlow, descriptions: readonly Read[]): void {
  for (const table of flow.tables)
    for (const read of table.reads)
      if (!read.isDeclared) warnOfRead(flow, table, read, descriptions.includes(read));
  for (const lookup of flow.lookups) warnOfUnusedFacts(flow, lookup);
}
