// What the visitor is looking for. The form, the address bar and the server all spell it as a query string.
import { addDays, addMonths, monthOf, weekdayIndex } from '../common/days.js';
import { type Feature, featureNames } from './shape.js';

export const sorts = { cheapest: 'Cheapest', dearest: 'Dearest', rating: 'Best rated' };
export const mostNights = 14;
export const mostGuests = 11;

export interface Search {
  /** Whether any `nights` in `month` will do, rather than those after `from`. */
  flexible: boolean;
  from: string;
  month: string;
  nights: number;
  guests: number;
  region: string[];
  kind: string[];
  features: Feature[];
  sort: keyof typeof sorts;
}

function whole(text: string | null, usual: number, most: number): number {
  const value = Number(text);
  return Number.isInteger(value) && value >= 1 && value <= most ? value : usual;
}

/** By default, a long weekend about two weeks from `today`. */
export function readSearch(query: URLSearchParams, today: string): Search {
  const sort = query.get('sort') ?? '';
  return {
    flexible: query.get('dates') === 'flexible',
    from: query.get('from') ?? addDays(today, 18 - weekdayIndex(today)),
    month: query.get('month') ?? addMonths(monthOf(today), 1),
    nights: whole(query.get('nights'), 3, mostNights),
    guests: whole(query.get('guests'), 2, mostGuests),
    region: query.getAll('region').sort(),
    kind: query.getAll('kind').sort(),
    features: featureNames.filter((name) => query.getAll('feature').includes(name)),
    sort: Object.hasOwn(sorts, sort) ? (sort as Search['sort']) : 'cheapest',
  };
}

export function writeSearch(search: Search): string {
  const dates = search.flexible ? { dates: 'flexible', month: search.month } : { from: search.from };
  return new URLSearchParams([
    ...Object.entries({
      ...dates,
      nights: `${search.nights}`,
      guests: `${search.guests}`,
      sort: search.sort,
    }),
    ...search.region.map((value) => ['region', value]),
    ...search.kind.map((value) => ['kind', value]),
    ...search.features.map((value) => ['feature', value]),
  ]).toString();
}
