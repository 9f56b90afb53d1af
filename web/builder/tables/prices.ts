import { show } from '../../runtime/errors.js';
import { badOption } from '../check-options.js';
import type { ConditionData, CoreBuilder, PricesData } from '../core-builder.js';
import { factsOf, type TableFacts } from '../facts/table-facts.js';
import { claimAmounts } from './amounts.js';
import { choiceTerms } from './choices.js';
import { claimCondition } from './claim-condition.js';
import { columnsOf } from './conditions.js';
import { checkCurrency } from './currency.js';
import { faultDuplicates, refuseFaults } from './duplicates.js';
import { noteColumns } from './no-price.js';
import { warnOfDoubts } from './price-doubts.js';
import { checkQuantityCondition, numberFilling } from './quantity.js';
import type { Roles } from './roles.js';
import { type StayFacts, stayFilling, storedStays } from './stays.js';
import { columnTerms, termsOf } from './terms.js';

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
    conditions.push(claimCondition(roles, condition, filling));
  }
  const [stays, stayTerms] = storedStays(roles, stayFacts);
  const typed = await columns.finish();
  typed.columns.push(...noteColumns(roles));
  const terms = termsOf(roles, stayTerms);
  const prices: PricesData = {
    ...typed,
    amount,
    priority,
    prefer: [...new Set(options.prefer ?? (['priority', 'specific'] as const))],
    conditions,
    stays,
    terms: [...terms, ...columnTerms(roles, typed.columns)],
    percentRows,
  };
  if (roles.currency !== undefined) checkCurrency(table, roles.currency, prices.columns, `${path}.currency`);
  refuseFaults(table, prices.id, columns.ids);
  prices.terms = prices.terms.concat(choiceTerms(roles, prices.columns));
  warnOfDoubts(roles, prices.columns, Object.values(stayFacts ?? {}));

  await table.context.report({ phase: 'index', table: name, rows: table.rows });
  const { duplicates, currency } = core.addPrices(name, prices);
  faultDuplicates(table, prices.id, columns.ids, duplicates);
  table.faults.throwIfAny();
  return factsOf(roles, prices, currency, terms.length > 0);
}
