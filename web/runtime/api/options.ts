import { options, record } from '../encode/arguments.js';
import { writeStatedFacts } from '../encode/filter.js';
import { chosen, writeIndexes } from '../encode/page.js';
import type { PriceOption } from '../types.js';
import type { ChoiceReply } from './choices.js';
import type { View } from './view.js';

export function optionsOf(view: View, given: unknown, settings: unknown): Record<string, PriceOption[]> {
  view.assertAlive();
  const { schema, choices } = view.session;
  schema.table('prices');
  const conditions = chosen(options(settings, 'options', ['fields']).fields, 'fields', schema.conditions);
  const facts = record(given ?? {}, 'The facts');
  const request = view.read('options');
  writeIndexes(request, conditions);
  writeStatedFacts(request, facts, schema);
  for (const condition of conditions) request.u32(choices.serialOf(condition));
  const replies = view.send<ChoiceReply[]>(request);
  return Object.fromEntries(
    conditions.map((condition, at) => [
      condition.name,
      choices.optionsOf(condition, replies[at] as ChoiceReply),
    ]),
  );
}
