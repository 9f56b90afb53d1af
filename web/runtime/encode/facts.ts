import type { Named, Schema } from '../core/schema.js';
import { show } from '../errors.js';
import { dayOf } from '../values/cell.js';
import { weekdayOf } from '../values/weekday-cell.js';
import type { Zone } from '../values/zone.js';
import { type Given, isGiven, reading } from './arguments.js';

/** The fact of a condition, however the accents of its name are encoded. */
export function factOf(facts: Given, condition: Named, { conditions }: Schema): unknown {
  return Object.entries(facts).find(
    ([name, fact]) => fact !== undefined && conditions.find(name) === condition,
  )?.[1];
}

/** The weekdays of a date fact, in the book's zone; undefined if it holds no date. */
export function weekdaysOf(fact: unknown, date: Named, zone: Zone): string[] | undefined {
  const dates = [fact].flat().filter((value) => isGiven(value) && value !== '');
  const read = () => dates.map((value) => weekdayOf(dayOf(value, zone)));
  return dates.length === 0 ? undefined : [...new Set(reading(() => `The fact ${show(date.name)}`, read))];
}

/** The facts, with the weekday of a book's `stays` taken from their date if it is left out. */
export function withWeekday(facts: Given, schema: Schema): Given {
  const { night, zone } = schema;
  if (!night || factOf(facts, night.weekday, schema) !== undefined) return facts;
  return { ...facts, [night.weekday.name]: weekdaysOf(factOf(facts, night.date, schema), night.date, zone) };
}

/** The facts less the weekday, for a search that fills it in for each night. */
export function withoutWeekday(facts: Given, { night, conditions }: Schema): Given {
  if (!night) return facts;
  return Object.fromEntries(
    Object.entries(facts).filter(([name]) => conditions.find(name) !== night.weekday),
  );
}
