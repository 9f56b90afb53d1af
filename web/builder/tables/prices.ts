import { show } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ConditionData, CoreBuilder, PricesData } from '../core-builder.js';
import type { PricesOptions, StaysOptions } from '../types.js';
import { claimCondition, type ResolvedCondition, resolveConditions } from './conditions.js';
import { warnOfDittoBlanks } from './ditto-blanks.js';
import { faultDuplicates, refuseFaults } from './duplicates.js';
import { PricedResources } from './priced-resources.js';
import { type StayRole, stayConditions, warnOfUnfilledConditions } from './stays.js';
import { TableColumns } from './table-columns.js';

const amountNames = ['amount', 'price', 'value', 'rate'] as const;

function amountColumn(table: RawTable, given: string | undefined): string {
  const candidates = table.names.filter((name) =>
    (amountNames as readonly string[]).includes(foldName(name)),
  );
  if (given === undefined && candidates.length > 1) {
    const problem = `${table.origin.label}: the amount could be ${candidates.map(show).join(' or ')}`;
    throw badOption(`${problem}. Set prices.amount (--amount) to one of them.`);
  }
  return table.requireOr(
    given,
    given === undefined ? 'prices.amount (--amount)' : 'prices.amount',
    amountNames,
  );
}

/** Unlike the id and the amount, the priority is not found by its name. */
function warnOfUnusedPriority(
  columns: TableColumns,
  options: PricesOptions,
  conditions: readonly ResolvedCondition[],
): void {
  const { table } = columns;
  const name = table.names.find((name) => foldName(name) === 'priority');
  if (name === undefined || options.priority !== undefined || columns.isDeclared(name)) return;
  if (options.conditions && conditions.some(({ field }) => field === name)) return;
  table.warn(
    `the column ${show(name)} does not rank the prices; if it should, set prices.priority (--priority), and if not, give it a type in fields`,
  );
}

/** Types and checks the price table, and hands it to the core. Returns the resources that it names, to be checked. */
export async function addPrices(
  core: CoreBuilder,
  table: RawTable,
  options: PricesOptions,
  staysOptions: StaysOptions | undefined,
): Promise<PricedResources | undefined> {
  const columns = new TableColumns(table, 'prices', options);
  const amount = amountColumn(table, options.amount);
  const priority =
    options.priority === undefined ? undefined : table.require(options.priority, 'prices.priority');
  if (!options.conditions) {
    for (const [role, name] of Object.entries(staysOptions ?? {}))
      if (name !== undefined) table.require(name, `stays.${role}`);
  }
  const others = table.names.filter(
    (name) => name !== columns.idColumn && name !== amount && name !== priority,
  );
  const resolved = resolveConditions(table, options.conditions ?? others);
  const stays =
    staysOptions &&
    stayConditions(
      staysOptions,
      resolved.map(({ name }) => name),
    );

  columns.claimAmount(amount);
  if (priority !== undefined) columns.claim('the priority', [{ name: priority, type: 'number' }]);
  const conditions: ConditionData[] = [];
  for (const condition of resolved) {
    await table.context.pause();
    const stayRole = Object.entries(stays ?? {}).find(([, name]) => name === condition.name)?.[0];
    conditions.push(claimCondition(columns, condition, stayRole as StayRole | undefined));
  }
  const prices: PricesData = {
    ...(await columns.finish()),
    amount,
    conditions,
    prefer: [...new Set(options.prefer ?? (['priority', 'specific'] as const))],
    ...(priority !== undefined && { priority }),
    ...(stays && { stays }),
  };
  refuseFaults(table, prices.id, columns.ids);
  warnOfUnusedPriority(columns, options, resolved);
  warnOfDittoBlanks(columns, resolved);

  await table.context.report({ phase: 'index', table: 'prices', rows: table.rows });
  const { duplicates, currency } = core.addPrices(prices);
  faultDuplicates(table, prices.id, columns.ids, duplicates);
  table.faults.throwIfAny();
  if (stays && !options.conditions) warnOfUnfilledConditions(table, prices, currency);
  const resourceField = resolved.find(({ name }) => name === stays?.resource)?.field;
  const named = prices.columns.find(({ name }) => name === resourceField && !columns.isDeclared(name));
  return named && new PricedResources(named, table.warner);
}
