import type { Request } from '../core/request.js';
import type { Condition, Schema } from '../core/schema.js';
import {
  array,
  choice,
  type Given,
  invalid,
  isGiven,
  options,
  reading,
  record,
  wholeNumber,
} from '../encode/arguments.js';
import { factOf } from '../encode/facts.js';
import { writeFacts } from '../encode/filter.js';
import { writeIndexes } from '../encode/page.js';
import { show } from '../errors.js';
import type { Quote } from '../types.js';
import { comparedScalar } from '../values/cell.js';
import { isCountName, isQuantityName } from '../values/column-names.js';
import { maxDecimals } from '../values/decimal.js';
import type { View } from './view.js';

interface Quantities {
  /** The condition that a line's quantity is the fact of, if the table has one. */
  condition?: Condition;
  /** Those that seem to be about the quantity, but cannot be given it. No price may depend on one in silence. */
  unclear: Condition[];
}

const isNumeric = ({ type }: Condition) => type === 'integer' || type === 'decimal';

/** An equals condition of numbers such as `qty` may be the size of a pack, so it is a fact like any other. */
function seemsQuantity(condition: Condition): boolean {
  const names = [condition.name, ...condition.columns];
  if (condition.kind === 'equals') return condition.type === 'string' && isQuantityName(condition.name);
  return names.some(isQuantityName) || (isNumeric(condition) && names.some(isCountName));
}

function quantitiesByName({ conditions }: Schema): Quantities {
  const exact = conditions.find('quantity');
  if (exact && isNumeric(exact)) return { condition: exact, unclear: [] };
  const unclear = conditions.all.filter(seemsQuantity);
  const [named, rival] = unclear.filter(({ name, kind }) => kind !== 'equals' && isQuantityName(name));
  if (!named || rival || !isNumeric(named)) return { unclear };
  return { condition: named, unclear: unclear.filter((other) => other !== named) };
}

const knownQuantities = new WeakMap<Schema, Quantities>();

function quantitiesOf(schema: Schema, name: unknown, graduated: boolean): Quantities {
  const found = knownQuantities.get(schema) ?? quantitiesByName(schema);
  knownQuantities.set(schema, found);
  if (!isGiven(name) && (found.condition || !graduated)) return found;
  const candidate = isGiven(name) ? undefined : found.unclear[0];
  const condition = candidate ?? schema.conditions.get(name ?? 'quantity');
  if (!isNumeric(condition)) {
    throw invalid(
      `The condition ${show(condition.name)} is a ${condition.type}, so it cannot hold quantities. Give it a type in fields.`,
    );
  }
  if (!candidate) return { condition, unclear: [] };
  throw invalid(
    `Graduated tiers need the quantity's condition. If it is ${show(candidate.name)}, name it in quantityCondition.`,
  );
}

function writeSettings(request: Request, settings: Given, schema: Schema): Quantities {
  const graduated = choice(settings.tiers, 'tiers', ['volume', 'graduated']) === 1;
  const quantities = quantitiesOf(schema, settings.quantityCondition, graduated);
  request.flag(graduated).flag(quantities.condition);
  if (quantities.condition) request.u32(quantities.condition.index);
  request.flag(isGiven(settings.scale));
  if (isGiven(settings.scale)) request.u8(wholeNumber(settings.scale, 'scale', 0, maxDecimals));
  request.u8(choice(settings.rounding, 'rounding', ['half-even', 'half-up', 'half-down']));
  return quantities;
}

export function quote(view: View, lines: unknown, settings: unknown): Quote<unknown> {
  const request = view.read('quote');
  const { schema } = view;
  schema.table('prices');
  const { condition, unclear } = writeSettings(
    request,
    options(settings, 'quote', ['tiers', 'quantityCondition', 'scale', 'rounding']),
    schema,
  );
  const quantities: (string | number)[] = [];
  request.list(array(lines, 'The lines of a quote'), (line, index) => {
    const name = `Line ${index + 1} of the quote`;
    const given = options(record(line, name), 'a quote line', ['facts', 'quantity']);
    const facts = record(given.facts ?? {}, 'The facts');
    const fact = condition && factOf(facts, condition, schema);
    const { quantity = isGiven(fact) && fact !== '' ? fact : 1 } = given;
    const amount = reading(`${name}, "quantity"`, () =>
      comparedScalar(quantity, { type: 'decimal' }, schema.zone),
    );
    if (Number(amount) < 0) throw invalid(`${name} has the quantity ${amount}; it must be 0 or more.`);
    writeFacts(request, facts, schema);
    request.value(amount, false);
    quantities.push(typeof quantity === 'number' ? quantity : String(quantity));
  });
  writeIndexes(request, unclear);
  const result = view.send<Quote<unknown>>(request, quantities.length);
  for (const [index, line] of result.lines.entries()) line.quantity = quantities[index] as string | number;
  return result;
}
