import type { AnyBook, Operators, ShelfShape } from 'ratebook';

/** What the visitor picks, in the order of the steps. */
export interface Choices {
  city: string;
  service: string;
  bandwidth: number;
  support: string;
  term: number;
}

/** Every fact that a price depends on. */
export interface Order extends Choices {
  customer: string;
  lines: number;
  date: string;
}

export interface Price extends Choices {
  id: string;
  amount: string;
  plan: string;
  customer: Operators<string> | null;
  priority: number;
  min_lines: number;
  max_lines: number;
  valid_from: string;
  valid_to: string | null;
}

/** The types of the tariff's book. */
export interface Tariff extends Omit<AnyBook, 'prices'> {
  prices: { row: Price; input: Price; facts: Order };
}

/** The types of one city's book. */
export type CityTariff = ShelfShape<Tariff>;
