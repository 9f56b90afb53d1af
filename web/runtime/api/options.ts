import type { Named, Schema } from '../core/schema.js';
import { type Given, options, record } from '../encode/arguments.js';
import { factOf, withWeekday } from '../encode/facts.js';
import { writeStatedFacts } from '../encode/filter.js';
import { chosen, writeIndexes } from '../encode/page.js';
import type { Operators, PriceOption } from '../types.js';
import { instantOf, readTime } from '../values/time.js';
import { weekdayOf } from '../values/weekday-cell.js';
import type { ChoiceReply } from './choices.js';
import type { View } from './view.js';

const daysInWeek = 7;

function ask(view: View, facts: Given, conditions: readonly Named[]): PriceOption[][] {
  const request = view.read('options');
  const { schema, choices } = view.session;
  writeIndexes(request, conditions);
  writeStatedFacts(request, facts, schema);
  for (const condition of conditions) request.u32(choices.serialOf(condition));
  const replies = view.send<ChoiceReply[]>(request);
  return conditions.map((condition, at) => choices.optionsOf(condition, replies[at] as ChoiceReply));
}

/** The weekdays on which a choice of date can fall. */
function weekdaysIn(choice: PriceOption['value'], date: Named, { zone }: Schema): string[] {
  /** The day of a bound, or of the value that lies one step from it. */
  const dayAt = (bound: unknown, step: number) => {
    const time = readTime(bound);
    return date.type === 'date' ? time.day + step : zone.dayOf(instantOf(time, zone) + step);
  };
  const band: Operators<unknown> = typeof choice === 'object' ? choice : { gte: choice, lte: choice };
  const [low, high] = [band.gte ?? band.gt, band.lte ?? band.lt];
  const first = low === undefined ? 0 : dayAt(low, band.gte === undefined ? 1 : 0);
  const isOpen = low === undefined || high === undefined;
  const days = isOpen ? daysInWeek : dayAt(high, band.lte === undefined ? -1 : 0) - first + 1;
  return Array.from({ length: Math.min(days, daysInWeek) }, (_, day) => weekdayOf(first + day));
}

/** The amounts of one reply have one scale. */
const unitsOf = ({ minAmount }: PriceOption) => BigInt((minAmount as string).replace('.', ''));

/** A band of several days, with the lowest "from" price of its weekdays. An exact one wins a tie. */
function lowestOf({ value, count }: PriceOption, byWeekday: readonly PriceOption[]): PriceOption {
  let lowest: PriceOption = { value, count, minAmount: null };
  for (const option of byWeekday.filter(({ minAmount }) => minAmount !== null)) {
    const saving = lowest.minAmount === null ? 1n : unitsOf(lowest) - unitsOf(option);
    if (saving > 0n || (saving === 0n && !option.lowerBound)) lowest = { ...option, count };
  }
  return lowest;
}

/** The choices of a stay's date. Each brings its own weekdays, whatever date the facts hold. */
function dateOptions(
  view: View,
  facts: Given,
  { date, weekday }: NonNullable<Schema['night']>,
): PriceOption[] {
  const optionsFor = (known: Given) => ask(view, known, [date])[0] as PriceOption[];
  const byWeekday = new Map<string, PriceOption[]>();
  return optionsFor(facts).map((option, at) => {
    const onEachDay = weekdaysIn(option.value, date, view.schema).map((day) => {
      if (!byWeekday.has(day)) byWeekday.set(day, optionsFor({ ...facts, [weekday.name]: day }));
      return byWeekday.get(day)?.[at] as PriceOption;
    });
    if (onEachDay.length === 1) return onEachDay[0] as PriceOption;
    // Null may stand for several currencies, whose amounts have no lowest.
    return option.minAmount === null ? option : lowestOf(option, onEachDay);
  });
}

export function optionsOf(view: View, given: unknown, settings: unknown): Record<string, PriceOption[]> {
  view.assertAlive();
  const { schema } = view;
  schema.table('prices');
  const conditions = chosen(options(settings, 'options', ['fields']).fields, 'fields', schema.conditions);
  const facts = record(given ?? {}, 'The facts');
  const night =
    schema.night && factOf(facts, schema.night.weekday, schema) === undefined ? schema.night : undefined;
  const lists = ask(
    view,
    withWeekday(facts, schema),
    conditions.filter((condition) => condition !== night?.date),
  );
  return Object.fromEntries(
    conditions.map((condition) => [
      condition.name,
      condition === night?.date ? dateOptions(view, facts, night) : (lists.shift() as PriceOption[]),
    ]),
  );
}
