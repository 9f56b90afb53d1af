// Every question that the configurator asks of Ratebook.
import type { Book, Explanation, PriceOption, Quote } from 'ratebook';
import type { Choices, Order, Price, Tariff } from './shape.js';

export const steps = ['city', 'service', 'bandwidth', 'support', 'term'] as const;
export type Step = keyof Choices;
export type Tiers = 'volume' | 'graduated';

export interface Configuration {
  /** What was wished for, with any impossible choice replaced. */
  order: Order;
  replaced: Step[];
  options: Record<Step, PriceOption[]>;
  explanation: Explanation<Price>;
  quote: Quote<Price> | undefined;
}

/** The wish if it can be had, else the possible choice that is listed closest to it. */
function nearestPossible(options: PriceOption[], wish: string | number) {
  const wished = options.findIndex(({ value }) => value === wish);
  const distance = (option: PriceOption) => Math.abs(options.indexOf(option) - wished);
  const [nearest] = options.filter(({ count }) => count > 0).sort((a, b) => distance(a) - distance(b));
  return nearest?.value ?? wish;
}

/** Each step's options depend on the steps before it only, so no later choice can lock an earlier one. */
export function configure({ prices }: Book<Tariff>, wish: Order, tiers: Tiers): Configuration {
  const known: Partial<Order> = { customer: wish.customer, lines: wish.lines, date: wish.date };
  const options = {} as Configuration['options'];
  for (const step of steps) {
    options[step] = prices.options(known, { fields: [step] })[step];
    Object.assign(known, { [step]: nearestPossible(options[step], wish[step]) });
  }
  const order = known as Order;
  const explanation = prices.explain(order);
  const quote =
    explanation.status === 'found'
      ? prices.quote([{ facts: order, quantity: order.lines }], { quantityCondition: 'lines', tiers })
      : undefined;
  return { order, replaced: steps.filter((step) => order[step] !== wish[step]), options, explanation, quote };
}
