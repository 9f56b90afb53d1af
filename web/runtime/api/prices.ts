import type { Request } from '../core/request.js';
import type { Named, Schema } from '../core/schema.js';
import {
  array,
  choice,
  clampedCount,
  flag,
  type Given,
  invalid,
  isGiven,
  options,
  reading,
  record,
  wholeNumber,
} from '../encode/arguments.js';
import { writeFacts } from '../encode/filter.js';
import { chosen, writeIndexes } from '../encode/page.js';
import { show } from '../errors.js';
import type { Quote } from '../types.js';
import { comparedScalar } from '../values/cell.js';
import { maxDecimals } from '../values/decimal.js';
import type { ChoiceReply } from './choices.js';
import type { View } from './view.js';

const defaultFindings = 1000;
const findOptionNames = ['select', 'complete'];

function findOptions(view: View, given: unknown, of: string) {
  view.assertAlive();
  const { select, complete } = options(given, of, findOptionNames);
  return {
    fields: chosen(select, 'select', view.schema.table('prices').fields),
    complete: flag(complete, 'complete'),
  };
}

function findMany(view: View, factsList: unknown, given: unknown, of: string): unknown[] {
  const { fields, complete } = findOptions(view, given, of);
  const list = array(factsList, 'The list of facts');
  view.draw(list.length);
  return view.session.finder.findMany(view.version, list, fields, complete);
}

/** The condition that a line's quantity is the fact of, if the table has one. */
function quantityCondition({ conditions }: Schema, settings: Given, graduated: boolean) {
  const required = graduated || isGiven(settings.quantityCondition);
  const condition = required
    ? conditions.get(settings.quantityCondition ?? 'quantity')
    : conditions.find('quantity');
  if (!condition || condition.type === 'integer' || condition.type === 'decimal') return condition;
  if (!required) return undefined;
  throw invalid(
    `The condition ${show(condition.name)} is a ${condition.type}, so it cannot hold quantities. Give it a type in fields.`,
  );
}

/** Gives the quantity condition. */
function writeQuoteSettings(request: Request, settings: Given, schema: Schema): Named | undefined {
  const graduated = choice(settings.tiers, 'tiers', ['volume', 'graduated']) === 1;
  const condition = quantityCondition(schema, settings, graduated);
  request.flag(graduated).flag(condition);
  if (condition) request.u32(condition.index);
  request.flag(isGiven(settings.scale));
  if (isGiven(settings.scale)) request.u8(wholeNumber(settings.scale, 'scale', 0, maxDecimals));
  request.u8(choice(settings.rounding, 'rounding', ['half-even', 'half-up', 'half-down']));
  return condition;
}

function quote(view: View, lines: unknown, settings: unknown): Quote<unknown> {
  const request = view.read('quote');
  const { schema } = view;
  schema.table('prices');
  const condition = writeQuoteSettings(
    request,
    options(settings, 'quote', ['tiers', 'quantityCondition', 'scale', 'rounding']),
    schema,
  );
  const quantities: (string | number)[] = [];
  request.list(array(lines, 'The lines of a quote'), (line, index) => {
    const name = `Line ${index + 1} of the quote`;
    const given = options(record(line, name), 'a quote line', ['facts', 'quantity']);
    const facts = record(given.facts ?? {}, 'The facts');
    const asFact = condition && Object.hasOwn(facts, condition.name) ? facts[condition.name] : undefined;
    const { quantity = asFact ?? 1 } = given;
    const amount = reading(`${name}, "quantity"`, () =>
      comparedScalar(quantity, { type: 'decimal' }, schema.zone),
    );
    if (Number(amount) < 0) throw invalid(`${name} has the quantity ${amount}; it must be 0 or more.`);
    writeFacts(request, facts, schema);
    request.value(amount, false);
    quantities.push(typeof quantity === 'number' ? quantity : String(quantity));
  });
  const result = view.send<Quote<unknown>>(request, quantities.length);
  for (const [index, line] of result.lines.entries()) line.quantity = quantities[index] as string | number;
  return result;
}

function optionsOf(view: View, facts: unknown, given: unknown) {
  const request = view.read('options');
  const { schema, choices } = view.session;
  schema.table('prices');
  const conditions = chosen(options(given, 'options', ['fields']).fields, 'fields', schema.conditions);
  writeIndexes(request, conditions);
  writeFacts(request, facts, schema);
  for (const condition of conditions) request.u32(choices.serialOf(condition));
  const replies = view.send<ChoiceReply[]>(request);
  return Object.fromEntries(
    conditions.map((condition, at) => [
      condition.name,
      choices.optionsOf(condition, replies[at] as ChoiceReply),
    ]),
  );
}

/** The reads that only the price table has. */
export function priceReads(view: View) {
  return {
    find: (facts?: unknown, given?: unknown) => findMany(view, [facts ?? {}], given, 'find')[0],
    findMany: (factsList: unknown, given?: unknown) => findMany(view, factsList, given, 'findMany'),
    quote: (lines: unknown, given?: unknown) => quote(view, lines, given),
    explain(facts?: unknown, given?: unknown) {
      const { fields, complete } = findOptions(view, given, 'explain');
      const request = view.read('explain').flag(complete);
      writeIndexes(request, fields);
      writeFacts(request, facts, view.schema);
      return view.send(request, 1);
    },
    options: (facts?: unknown, given?: unknown) => optionsOf(view, facts, given),
    check(given?: unknown) {
      const request = view.read('check');
      const limit = wholeNumber(options(given, 'check', ['limit']).limit ?? defaultFindings, 'limit', 1);
      return view.send(request.u32(clampedCount(limit)));
    },
  };
}
