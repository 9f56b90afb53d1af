// Warnings about facts that a total does get, but not from where their author expects.
import { show } from '../../runtime/errors.js';
import { fieldsOption } from '../check-options.js';
import { matchingNames } from '../names.js';
import { holdsRates } from '../tables/price-table.js';
import type { FactFlow } from './fact-flow.js';
import { wordsOf } from './near-names.js';
import type { TableFacts } from './table-facts.js';

const partySize =
  /^(?:(?:num|number|no|nr)(?: of)? )?(?:guests?|adults?|children|kids|infants|people|persons?|pax|occupants|travell?ers|passengers|party|gaste|personen|personnes)(?: count| size)?$/;

/** A row for each unit is multiplied by the quantity already. */
export function warnOfDoubledQuantity({ stays }: FactFlow, table: TableFacts): void {
  const { role, path, options, quantity, warner } = table;
  const { times, per = role === 'prices' ? 'unit' : 'line' } = options;
  if (!times || per !== 'unit' || holdsRates(table)) return;
  if (!['quantity', quantity, stays?.nights?.normalize()].includes(times.fact.normalize())) return;
  warner.warn(
    `${path}.times multiplies by ${show(times.fact)}, and the amount is for each unit already, so the quantity counts twice; set ${path}.per to "line", or leave times out`,
  );
}

/** A home's `guests` is how many it sleeps, and it beats the caller's. `declared` are the keys of resources.fields. */
export function warnOfShadowedFacts(flow: FactFlow, table: TableFacts, declared: readonly string[]): void {
  const warned = new Set<string>();
  for (const read of table.reads) {
    if (warned.has(read.name) || (read.by !== 'times' && !partySize.test(wordsOf(read.name).join(' '))))
      continue;
    const { column } = flow.supplyOf(table, read) ?? {};
    if (!column || !flow.resourceFields.includes(column)) continue;
    if (matchingNames(column.name, declared).length > 0) continue;
    warned.add(read.name);
    table.warner.warn(
      `this table takes ${show(read.name)} from the resource's field, so a caller's fact of that name is ignored; if the caller should give it, rename the field, such as ${show(`max_${column.name}`)} for a capacity, or else give the resources ${fieldsOption([[column.name, column.type]])}`,
    );
  }
}
