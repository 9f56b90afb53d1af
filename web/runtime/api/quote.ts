import { constants, enums } from '../core/boundary.js';
import type { Request } from '../core/request.js';
import type { Condition, TableSchema } from '../core/schema.js';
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
import { factOf, writeFacts } from '../encode/facts.js';
import { writeIndexes } from '../encode/page.js';
import { show } from '../errors.js';
import type { Quote } from '../types.js';
import { comparedScalar, type Scalar } from '../values/cell.js';
import { isCountName, isQuantityName } from '../values/column-names.js';
import type { Zone } from '../values/zone.js';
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

function quantitiesByName({ conditions }: TableSchema): Quantities {
  const exact = conditions.find('quantity');
  if (exact && isNumeric(exact)) return { condition: exact, unclear: [] };
  const unclear = conditions.all.filter(seemsQuantity);
  const [named, rival] = unclear.filter(({ name, kind }) => kind !== 'equals' && isQuantityName(name));
  if (!named || rival || !isNumeric(named)) return { unclear };
  return { condition: named, unclear: unclear.filter((other) => other !== named) };
}

const knownQuantities = new WeakMap<TableSchema, Quantities>();

/** The condition that `quote` takes for the quantity by its name alone. */
export function guessedQuantity(table: TableSchema): Condition | undefined {
  return quantitiesByName(table).condition;
}

function quantitiesOf(table: TableSchema, name: unknown, graduated: boolean): Quantities {
  const found = knownQuantities.get(table) ?? quantitiesByName(table);
  knownQuantities.set(table, found);
  if (!isGiven(name) && (found.condition || !graduated)) return found;
  const candidate = isGiven(name) ? undefined : found.unclear[0];
  const condition = candidate ?? table.conditions.get(name ?? 'quantity');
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

export function writeScale(request: Request, scale: unknown): Request {
  return request.optional(scale, () => request.u32(wholeNumber(scale, 'scale', 0, constants.maxDecimals)));
}

/** `line` names its line in errors. */
export function readQuantity(quantity: unknown, line: () => string, zone: Zone): Scalar {
  const amount = reading(
    () => `${line()}, "quantity"`,
    () => comparedScalar(quantity, { type: 'decimal' }, zone),
  );
  if (Number(amount) < 0) throw invalid(`${line()} has the quantity ${amount}; it must be 0 or more.`);
  return amount;
}

/** Gives the condition that holds the quantity. */
function writeSettings(request: Request, settings: Given, table: TableSchema): Condition | undefined {
  const tiers = choice(settings.tiers ?? table.terms.tiers, 'tiers', enums.Tiers);
  const { condition, unclear } = quantitiesOf(
    table,
    settings.quantityCondition ?? table.terms.quantityCondition,
    enums.Tiers[tiers] === 'graduated',
  );
  request
    .flag(true)
    .u8(tiers)
    .optional(condition, ({ index }) => request.u32(index));
  writeScale(request, settings.scale);
  writeIndexes(request.u8(choice(settings.rounding, 'rounding', enums.Rounding)).flag(true), unclear);
  return condition;
}

export function quote(view: View, tableName: string, lines: unknown, settings: unknown): Quote<unknown> {
  const request = view.request('quote').text(tableName);
  const table = view.schema.table(tableName);
  const { zone } = view.schema;
  const condition = writeSettings(
    request,
    options(settings, 'quote', ['tiers', 'quantityCondition', 'scale', 'rounding']),
    table,
  );
  const quantities: (string | number)[] = [];
  request.list(array(lines, 'The lines of a quote'), (line, index) => {
    const name = `Line ${index + 1} of the quote`;
    const given = options(record(line, name), 'a quote line', ['facts', 'quantity']);
    const facts = record(given.facts ?? {}, 'The facts');
    const fact = condition && factOf(facts, condition, table.conditions);
    const { quantity = isGiven(fact) && fact !== '' ? fact : 1 } = given;
    const amount = readQuantity(quantity, () => name, zone);
    writeFacts(request, facts, table, zone);
    request.value(amount, false);
    quantities.push(typeof quantity === 'number' ? quantity : String(quantity));
  });
  const result = view.send<Quote<unknown>>(request, quantities.length);
  for (const [index, line] of result.lines.entries()) line.quantity = quantities[index] as string | number;
  return result;
}
