import { show } from '../../runtime/errors.js';
import { badOption } from '../check-options.js';
import type { ConditionData, CoreBuilder, PricesData } from '../core-builder.js';
import { factsOf, type TableFacts } from '../facts/table-facts.js';
import { claimAmounts } from './amounts.js';
import { claimCondition, columnsOf } from './conditions.js';
import { checkCurrency } from './currency.js';
import { faultDuplicates, refuseFaults } from './duplicates.js';
import { warnOfDoubts } from './price-doubts.js';
import { checkQuantityCondition, numberFilling } from './quantity.js';
import type { Roles } from './roles.js';
import { type StayFacts, stayFilling, storedStays } from './stays.js';
import { termsOf } from './terms.js';

/** The pool chooses the base row, so it cannot come from that row. */
function checkPool({ role, options: { pool }, columns, conditions }: Roles): void {
  if (role !== 'prices' || pool === undefined || !columns.table.names.includes(pool)) return;
  if (conditions.some((condition) => condition.name === pool || columnsOf(condition).includes(pool))) return;
  throw badOption(
    `prices.pool: the column ${show(pool)} is no condition, so it is known only once the price is found. Add it to prices.conditions, or let a lookup give it.`,
  );
}

/** Types and checks the prices, a lookup or an adjustment, and hands it to the core. */
export async function addPrices(
  core: CoreBuilder,
  roles: Roles,
  stayFacts: StayFacts | undefined,
): Promise<TableFacts> {
  const { name, path, options, columns, amount, priority } = roles;
  const { table } = columns;
  checkQuantityCondition(roles);
  checkPool(roles);

  const percentRows = claimAmounts(roles);
  if (priority !== undefined) columns.claim('the priority', [{ name: priority, type: 'number' }]);
  const conditions: ConditionData[] = [];
  for (const condition of roles.conditions) {
    await table.context.pause();
    const filling = stayFilling(condition, stayFacts, path) ?? numberFilling(roles, condition.name);
    conditions.push(claimCondition(columns, condition, filling));
  }
  const [stays, stayTerms] = storedStays(roles, stayFacts);
  const prices: PricesData = {
    ...(await columns.finish()),
    amount,
    priority,
    prefer: [...new Set(options.prefer ?? (['priority', 'specific'] as const))],
    conditions,
    stays,
    terms: termsOf(roles, stayTerms),
    percentRows,
  };
  if (roles.currency !== undefined) checkCurrency(table, roles.currency, prices.columns, `${path}.currency`);
  refuseFaults(table, prices.id, columns.ids);
  warnOfDoubts(roles, prices.columns, Object.values(stayFacts ?? {}));

  await table.context.report({ phase: 'index', table: name, rows: table.rows });
  const { duplicates, currency } = core.addPrices(name, prices);
  faultDuplicates(table, prices.id, columns.ids, duplicates);
  table.faults.throwIfAny();
  return factsOf(roles, prices, currency);
}
