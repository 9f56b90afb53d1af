import { show } from '../../runtime/errors.js';
import { fieldsOption } from '../check-options.js';
import { matchingNames } from '../names.js';
import type { StayFacts } from '../tables/stays.js';
import type { FactFlow } from './fact-flow.js';
import { isNeverAny, namedValues, type TableFacts } from './table-facts.js';

/** Where every column became a condition by default, some may leave `stays` with no price for any night. */
export function warnOfUnfilledConditions(
  prices: TableFacts,
  stays: StayFacts,
  flow: FactFlow | undefined,
): void {
  if (prices.options.conditions) return;
  const filled = [...Object.values(stays).map((name) => name.normalize()), prices.currency];
  const unfilled = prices.reads.filter(
    (read) => !filled.includes(read.name) && !flow?.supplyOf(prices, read) && read.columns.some(isNeverAny),
  );
  if (unfilled.length === 0) return;
  const names = unfilled.map(({ name }) => show(name)).join(', ');
  prices.warner.warn(
    `stays will find no price without facts for ${names}; if prices do not depend on that, set prices.conditions`,
  );
}

/** The resources that a table names, kept until the book's own are known. */
export interface NamedResources {
  firstRows: Map<string, number>;
  column: string;
  table: Pick<TableFacts, 'role' | 'warner'>;
}

export function namedResources({ role, reads, warner }: TableFacts, stays: StayFacts): NamedResources[] {
  const read = reads.find(({ name }) => name === stays.resource.normalize());
  const column = read?.columns[0];
  if (!column || read.isDeclared) return [];
  return [{ firstRows: namedValues(column), column: column.name, table: { role, warner } }];
}

/** A misspelt resource gets the fallback row, or none. */
export function warnOfUnknownResources(named: readonly NamedResources[], ids: readonly string[]): void {
  const known = new Set(named.length > 0 ? ids : []);
  for (const { firstRows, column, table } of named) {
    const [first, ...more] = [...firstRows].filter(([id]) => !known.has(id));
    if (!first) continue;
    const [id, row] = first;
    const [twin] = matchingNames(id, ids);
    const others = more.length > 0 ? `, nor for ${more.length} more in this column` : '';
    const problem = `there is no resource for ${show(id)}${others}, so no stay gets a ${table.role === 'prices' ? 'price' : 'row'} by that name`;
    const fix =
      twin === undefined ? 'correct it or add the resource' : `write ${show(twin)} if that is meant`;
    const accept = `or accept such names with ${fieldsOption([[column, 'string']])}`;
    table.warner.warn(`${problem}; ${fix}, ${accept}`, { row, column });
  }
}
