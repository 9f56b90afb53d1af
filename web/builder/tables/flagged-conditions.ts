import type { RawTable } from '../collect/raw-table.js';
import type { Condition } from '../types.js';
import { bandEndNames } from './band-ends.js';
import { cellForms, columnsOf, type ResolvedCondition } from './conditions.js';
import { flagOf } from './hints.js';
import { flaggedConditions, type PriceTable } from './price-table.js';

/** The condition with its columns as the source spells them. A missing one is blamed on its flag. */
function withColumns(table: RawTable, flagged: ResolvedCondition): ResolvedCondition {
  const form = cellForms.find((option) => flagged[option]);
  const columns = (['field', ...bandEndNames] as const).flatMap((option) => {
    const column = flagged[option];
    const flag = flagOf(option === 'field' ? (form as string) : option);
    return column === undefined ? [] : [[option, table.require(column, flag)]];
  });
  return { ...flagged, ...Object.fromEntries(columns) };
}

/** Flags that name a column say anew how a condition is read. Others add to what the config says. */
function merged(listed: Condition, flagged: ResolvedCondition): ResolvedCondition {
  if (typeof listed === 'string') return flagged;
  const { field, rules: _rules, bands: _bands, prefix: _prefix, ...range } = listed as ResolvedCondition;
  return cellForms.some((option) => flagged[option]) ? { field, ...flagged } : { ...range, ...flagged };
}

/**
 * A table's conditions with those that the command's flags describe. Each takes the place of the listed condition
 * that has its name, or else of its first column, since the order decides which row is the more specific.
 */
export function withFlaggedConditions(
  table: RawTable,
  { options }: PriceTable,
  listed: readonly Condition[],
): Condition[] {
  let conditions = [...listed];
  for (const given of options[flaggedConditions] ?? []) {
    const flagged = withColumns(table, given);
    const used = columnsOf(flagged);
    const isReplaced = (one: Condition) =>
      typeof one === 'string' &&
      (used.length > 0 ? used : [table.find(flagged.name)]).includes(table.find(one));
    // A column that only happens to have the name stays a condition, and so is refused as a twin.
    const hasName = (one: Condition) =>
      typeof one === 'string' ? options.conditions && one === flagged.name : one.name === flagged.name;
    const at = [hasName, isReplaced].map((test) => conditions.findIndex(test)).find((index) => index >= 0);
    if (at === undefined) conditions.push(flagged);
    else conditions[at] = merged(conditions[at] as Condition, flagged);
    conditions = conditions.filter((one) => !isReplaced(one));
  }
  return conditions;
}
