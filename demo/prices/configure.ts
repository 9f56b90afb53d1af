// Every question that the configurator asks of Ratebook.
import type { Book, Explanation, PriceOption, Quote } from 'ratebook';
import type { Choices, CityTariff, Order, Price, Tariff } from './shape.js';

/** What is chosen within a city. */
export const steps = ['service', 'bandwidth', 'support', 'term'] as const;
export type Step = (typeof steps)[number];
/** All that the tariff has, in any city. A city's book names only its own. */
export type AllChoices = Record<keyof Choices, PriceOption['value'][]>;
export type Option = PriceOption<number | null>;
export type Tiers = 'volume' | 'graduated';

export interface Configuration {
  /** What was wished for, with any impossible choice replaced. */
  order: Order;
  replaced: Step[];
  options: Record<Step, Option[]>;
  priced: { explanation: Explanation<Price>; quote: Quote<Price> } | undefined;
  /** The typed facts that no price of the city fits. */
  unmet: string[];
}

/** Needs a book of every city. */
export function choicesOf({ prices }: Book<Tariff>): AllChoices {
  const options = Object.entries(prices.options({}, { fields: ['city', ...steps] }));
  return Object.fromEntries(
    options.map(([name, all]) => [name, all.map(({ value }) => value)]),
  ) as AllChoices;
}

/** The wish if it can be had, else the possible choice that is listed closest to it. */
function nearestPossible(options: Option[], wish: string | number) {
  const wished = options.findIndex(({ value }) => value === wish);
  const distance = (option: Option) => Math.abs(options.indexOf(option) - wished);
  const [nearest] = options.filter(({ count }) => count !== 0).sort((a, b) => distance(a) - distance(b));
  return nearest?.value ?? wish;
}

/** Each step's options depend on the steps before it only, so no later choice can lock an earlier one. */
export function configure(
  { prices }: Book<CityTariff>,
  choices: AllChoices,
  wish: Order,
  tiers: Tiers,
): Configuration {
  const { city, customer, lines, date } = wish;
  const known: Partial<Order> = { city, customer, lines, date };
  const options = {} as Configuration['options'];
  for (const step of steps) {
    const local = prices.options(known, { fields: [step] })[step];
    options[step] = choices[step].map(
      (value) => local.find((option) => option.value === value) ?? { value, count: 0, minAmount: null },
    );
    Object.assign(known, { [step]: nearestPossible(options[step], wish[step]) });
  }
  const order = known as Order;
  const chosen = { order, replaced: steps.filter((step) => order[step] !== wish[step]), options };
  // With no price, `explain` would need every city to name the nearest.
  if (prices.find(order).status !== 'found') {
    const unmet = (['lines', 'date'] as const).filter(
      (name) => prices.find({ city, [name]: order[name] }).status === 'none',
    );
    return { ...chosen, priced: undefined, unmet };
  }
  const quote = prices.quote([{ facts: order, quantity: lines }], { quantityCondition: 'lines', tiers });
  return { ...chosen, priced: { explanation: prices.explain(order), quote }, unmet: [] };
}
