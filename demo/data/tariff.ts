// The price list of an imaginary carrier: about 500,000 monthly prices for business connections.
import type { BuildOptions } from 'ratebook/build';
import { addMonths, firstDayOf } from '../common/days.js';
import { Random } from '../common/random.js';
import type { Price } from '../prices/shape.js';
import { type City, cities } from './cities.js';

const supportFactors = { Basic: 1, Business: 1.18, Critical: 1.55 };
const termFactors = { 1: 1.35, 12: 1, 24: 0.91, 36: 0.84, 60: 0.76 };
const lineBands = [
  { min_lines: 1, max_lines: 4, factor: 1 },
  { min_lines: 5, max_lines: 19, factor: 0.94 },
  { min_lines: 20, max_lines: 49, factor: 0.88 },
  { min_lines: 50, max_lines: 250, factor: 0.81 },
];

interface Service {
  name: string;
  /** The price of 100 Mbit/s. */
  base: number;
  slowest: number;
  /** By the city's tier; 0 where it is not sold. */
  fastest: [number, number, number];
  support: (keyof typeof supportFactors)[];
  terms: (keyof typeof termFactors)[];
}

const bandwidths = [100, 300, 500, 1000, 2500, 10_000, 100_000];
const services: Service[] = [
  {
    name: '5G wireless',
    base: 39,
    slowest: 100,
    fastest: [500, 500, 300],
    support: ['Basic', 'Business'],
    terms: [1, 12, 24],
  },
  {
    name: 'Fibre broadband',
    base: 49,
    slowest: 100,
    fastest: [2500, 2500, 1000],
    support: ['Basic', 'Business'],
    terms: [1, 12, 24, 36],
  },
  {
    name: 'Dedicated internet',
    base: 189,
    slowest: 100,
    fastest: [10_000, 10_000, 2500],
    support: ['Basic', 'Business', 'Critical'],
    terms: [12, 24, 36, 60],
  },
  {
    name: 'Private Ethernet',
    base: 239,
    slowest: 100,
    fastest: [100_000, 10_000, 1000],
    support: ['Business', 'Critical'],
    terms: [12, 24, 36, 60],
  },
  {
    name: 'Wavelength',
    base: 165,
    slowest: 10_000,
    fastest: [100_000, 10_000, 0],
    support: ['Business', 'Critical'],
    terms: [24, 36, 60],
  },
];

type Product = Pick<Price, 'city' | 'service' | 'bandwidth' | 'support' | 'term'>;

/** What is sold in a city, each with its price for one line. */
function* products(city: City, random: Random): Generator<[Product, number]> {
  for (const { name, base, slowest, fastest, support: levels, terms } of services) {
    const local = base * city.level * (1 + city.tier * 0.07) * random.between(0.95, 1.05);
    for (const bandwidth of bandwidths.filter((speed) => speed >= slowest && speed <= fastest[city.tier]!)) {
      for (const support of levels) {
        // A four-hour repair needs engineers in town.
        if (support === 'Critical' && city.tier === 2) continue;
        for (const term of terms) {
          const price = local * (bandwidth / 100) ** 0.42 * supportFactors[support] * termFactors[term];
          yield [{ city: city.name, service: name, bandwidth, support, term }, price];
        }
      }
    }
  }
}

/** The list price and what may beat it: a narrower audience wins by being specific, a campaign by priority. */
function plans({ service, term }: Product, city: City) {
  const found = [{ plan: 'List price', customer: '*', priority: 0, factor: 1 }];
  if (term >= 24) {
    found.push({ plan: 'Public-interest rate', customer: 'Education|Non-profit', priority: 0, factor: 0.88 });
  }
  if (service === 'Dedicated internet' && term === 36 && city.tier < 2) {
    found.push({ plan: 'Metro fibre campaign', customer: '*', priority: 10, factor: 0.82 });
  }
  if (service === 'Fibre broadband' && term === 24) {
    found.push({ plan: 'Switch-to-fibre offer', customer: '*', priority: 10, factor: 0.85 });
  }
  return found;
}

/** Price lists follow each other from `month` on, each a little cheaper. The last has no end. */
function periods(month: string) {
  const starts = [0, 3, 6, 9].map((offset) => firstDayOf(addMonths(month, offset)));
  return starts.map((valid_from, at) => ({
    valid_from,
    valid_to: starts[at + 1] ?? null,
    factor: 0.985 ** at,
  }));
}

export function* tariffRows(month: string) {
  const lists = periods(month);
  for (const [index, city] of cities.entries()) {
    for (const [product, price] of products(city, new Random(index))) {
      for (const { plan, customer, priority, factor } of plans(product, city)) {
        for (const band of lineBands) {
          for (const list of lists) {
            yield {
              city: product.city,
              service: product.service,
              bandwidth: product.bandwidth,
              support: product.support,
              term: product.term,
              amount: `${Math.floor(price * factor * band.factor * list.factor)}.90`,
              plan,
              customer,
              priority,
              min_lines: band.min_lines,
              max_lines: band.max_lines,
              valid_from: list.valid_from,
              valid_to: list.valid_to,
            };
          }
        }
      }
    }
  }
}

export const tariff = (month: string): BuildOptions => ({
  prices: {
    source: tariffRows(month),
    conditions: [
      'city',
      'service',
      'bandwidth',
      'support',
      'term',
      { name: 'customer', rules: true },
      { name: 'lines', from: 'min_lines', through: 'max_lines' },
      { name: 'date', from: 'valid_from', to: 'valid_to' },
    ],
    priority: 'priority',
  },
});
