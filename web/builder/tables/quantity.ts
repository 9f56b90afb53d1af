import { show } from '../../runtime/errors.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { badOption } from '../check-options.js';
import type { Filling } from './claim-condition.js';
import type { Roles } from './roles.js';

/** The name of the condition that a table's quantity fills, if it has that. */
export const quantityName = ({ quantityCondition }: Roles) => quantityCondition ?? 'quantity';

/** Says so if a total fills a condition with a number. Prices that set no option for it may have a `quantity` of words. */
export function numberFilling(roles: Roles, name: string): Filling | undefined {
  const { quantityCondition, tiers, pool } = roles.options;
  const needs = { type: 'number' } as const;
  if (name === 'subtotal' && roles.role === 'adjustment') return { role: 'the subtotal', needs };
  const isCounted = roles.role !== 'prices' || (quantityCondition ?? tiers ?? pool) !== undefined;
  const isQuantity = name === quantityName(roles) || name === 'quantity';
  return isCounted && isQuantity ? { role: 'the quantity', needs } : undefined;
}

/** Refuses tiers and pools that have no bands to work on. */
export function checkQuantityCondition(roles: Roles): void {
  const { path, options, conditions } = roles;
  const isGraduated = options.tiers === 'graduated';
  if (!isGraduated && options.pool === undefined) return;
  const option = `${path}.${isGraduated ? 'tiers' : 'pool'}`;
  const bands = (column: string) => `{ name: ${show(quantityName(roles))}, upTo: ${show(column)} }`;
  const condition = conditions.find(({ name }) => name === quantityName(roles));
  if (!condition) {
    const likely = conditions.find(({ name }) => isQuantityName(name));
    const fix =
      likely && (likely.field === undefined || likely.rules || likely.bands)
        ? `Set ${path}.quantityCondition to ${show(likely.name)}`
        : `In ${path}.conditions, write ${bands(likely?.field ?? 'max_quantity')}, or name another in ${path}.quantityCondition`;
    throw badOption(
      `${option} needs a condition that holds the quantity, and none is named "quantity". ${fix}. The condition that quantityCondition names is filled with the line's quantity (in a stay, the nights), and not with a fact of that name.`,
    );
  }
  if (isGraduated && condition.field !== undefined && !condition.rules && !condition.bands) {
    throw badOption(
      `${option}: graduated tiers need bands, but ${show(condition.name)} matches exact values. In ${path}.conditions, write ${bands(condition.field)} if those are upper limits, or from in place of upTo if they are thresholds.`,
    );
  }
}
