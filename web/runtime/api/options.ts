import { options } from '../encode/arguments.js';
import { writeFacts } from '../encode/facts.js';
import { chosen, writeIndexes } from '../encode/page.js';
import type { PriceOption } from '../types.js';
import type { ChoiceReply } from './choices.js';
import type { View } from './view.js';

export function optionsOf(
  view: View,
  name: string,
  facts: unknown,
  settings: unknown,
): Record<string, PriceOption[]> {
  const request = view.request('options').text(name);
  const table = view.schema.table(name);
  const conditions = chosen(options(settings, 'options', ['fields']).fields, 'fields', table.conditions);
  const choices = view.session.choicesOf(name);
  writeIndexes(request, conditions);
  writeFacts(request, facts, table, view.schema.zone);
  request.list(conditions, (condition) => request.u32(choices.serialOf(condition)));
  const replies = view.send<ChoiceReply[]>(request);
  return Object.fromEntries(
    conditions.map((condition, at) => [
      condition.name,
      choices.optionsOf(condition, replies[at] as ChoiceReply),
    ]),
  );
}
