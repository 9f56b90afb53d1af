// Unless a table's conditions are listed, every column is one, also a column that only describes its rows.
// Nobody gives a note or a second name as a fact, so a complete look-up then finds none of those rows.
import { show } from '../../runtime/errors.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { tableHint } from '../tables/hints.js';
import { tellRowsApart } from '../tables/row-groups.js';
import { shareValues } from './candidates.js';
import type { FactFlow } from './fact-flow.js';
import { wordsOf } from './near-names.js';
import { firstFilled, isNeverAny, type Read, type TableFacts } from './table-facts.js';

const remark =
  /(?:^| )(?:desc|descr|descriptions?|notes?|comments?|remarks?|memo|explanation|beschreibung|bemerkung|kommentar|remarque|commentaire|descripcion)$/;
const label =
  /^(?:(?:tax|vat|fee|charge|surcharge|discount|rate|rule|display) )?(?:name|label|title|caption|text|info|details|bezeichnung|libelle|nom|nombre)$/;
const identifier =
  /(?:^| )(?:sku|ean|upc|gtin|isbn|mpn|barcode|(?:item|part|article|product|stock) (?:code|no|nr|number)|artikel ?(?:nr|nummer))(?: \d+)?$/;

/** A longer list would still have columns that are no conditions. */
const mostSuggested = 8;

const isNamed = (pattern: RegExp, { name }: Read) => pattern.test(wordsOf(name).join(' '));
const codesOf = (reads: readonly Read[]) =>
  reads.flatMap(({ columns }) => columns.flatMap(({ codes }) => (codes ? [codes] : [])));

/** Nothing is chosen by a remark. A name or a label may be chosen by, so it counts only if every row has one. */
function soundsDescriptive(read: Read): boolean {
  const [column] = read.columns;
  if (!column) return false;
  return isNamed(remark, read) ? firstFilled(column) >= 0 : isNamed(label, read) && isNeverAny(column);
}

/** A SKU is what a price depends on, unless it has one row, and follows or sums up the columns that a buyer chooses. */
function isSecondKey(read: Read, others: readonly Read[], { reads, currency }: TableFacts): boolean {
  const [{ codes } = {}] = read.columns;
  if (!codes || !isNamed(identifier, read)) return false;
  const filled = codes.filter((code) => code !== 0);
  const chosen = others.filter(({ name }) => name !== currency && !isQuantityName(name));
  if (
    filled.length < 2 ||
    !tellRowsApart([filled], filled.length) ||
    !tellRowsApart(codesOf(chosen), codes.length)
  )
    return false;
  return read !== reads[0] || !chosen.some((one) => tellRowsApart(codesOf([one]), codes.length));
}

/** In the prices, a name or a description is often the very thing that is bought. So the other conditions must do without it. */
function needlessReads(prices: TableFacts, suspects: readonly Read[]): Read[] {
  let kept = prices.reads.filter(({ by }) => by === 'condition');
  const turn = (read: Read) => [remark, identifier, label].findIndex((pattern) => isNamed(pattern, read));
  return suspects
    .toSorted((left, right) => turn(left) - turn(right))
    .filter((read) => {
      const others = kept.filter((other) => other !== read);
      const [codes] = codesOf(others);
      const isNeedless = soundsDescriptive(read)
        ? codes !== undefined && codes.length > 1 && tellRowsApart(codesOf(others), codes.length)
        : isSecondKey(read, others, prices);
      if (isNeedless) kept = others;
      return isNeedless;
    });
}

/** Whether the book supplies this fact, or the prices go by it. Their `name` need not be a fee's. */
function isKnown(flow: FactFlow, table: TableFacts, read: Read): boolean {
  const supply = flow.supplyOf(table, read);
  const base =
    table.role === 'prices' ? undefined : flow.tables[0]?.reads.find(({ name }) => name === read.name);
  const columns = supply ? [supply.column ?? []].flat() : (base?.columns ?? []);
  return columns.length > 0 && shareValues(read, { columns });
}

export const onlyFor = ({ title }: TableFacts, { name }: Read, what: string) =>
  `this column is a condition of ${title}, so a row applies only if a purchase has this very ${what} as its ${show(name)}`;

/** Warns of the conditions of a table that seem only to describe its rows, and gives those. */
export function warnOfDescriptions(flow: FactFlow, table: TableFacts): Read[] {
  // With stays, every fact that the prices lack has a warning of its own.
  if (table.options.conditions || (table.role === 'prices' && flow.stays)) return [];
  const conditions = table.reads.filter(({ by }) => by === 'condition');
  const isSuspect = (read: Read) =>
    (soundsDescriptive(read) || isNamed(identifier, read)) && !read.isDeclared && read.kind === 'equals';
  const suspects = conditions.filter((read) => isSuspect(read) && !isKnown(flow, table, read));
  const found = table.role === 'prices' ? needlessReads(table, suspects) : suspects.filter(soundsDescriptive);
  const rest = conditions
    .filter((read) => !found.includes(read) && read.kind === 'equals')
    .map(({ name }) => name);
  for (const read of found) {
    const [column] = read.columns as [Read['columns'][number]];
    const example =
      rest.length > 0 && rest.length <= mostSuggested
        ? `, such as ${tableHint(table, { conditions: rest })}`
        : '';
    table.warner.warn(
      `${onlyFor(table, read, 'text')}; list the columns that are conditions in ${table.path}.conditions${example}`,
      { row: firstFilled(column), column: column.name },
    );
  }
  return found;
}
