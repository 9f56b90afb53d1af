// Imaginary holiday homes with their rates and bookings. Both depend on the date alone, never on the day of
// the build, so next month's shelf agrees with this one and a visitor's bookings stay valid.
import type { BuildOptions } from 'ratebook/build';
import { addDays, addMonths, daysBetween, firstDayOf } from '../common/days.js';
import { Random } from '../common/random.js';
import type { Home } from '../stays/shape.js';
import { landscapes, regions } from './regions.js';

const homeCount = 1500;
const monthCount = 13;

const kinds: Record<Home['kind'], { nouns: string[]; bedrooms: [number, number]; factor: number }> = {
  Apartment: { nouns: ['Loft', 'Terrace', 'Suite'], bedrooms: [1, 3], factor: 0.95 },
  Cabin: { nouns: ['Cabin', 'Lodge', 'Hideaway'], bedrooms: [1, 3], factor: 0.95 },
  Cottage: { nouns: ['Cottage', 'Nook', 'Retreat'], bedrooms: [1, 3], factor: 0.95 },
  Farmhouse: { nouns: ['Farm', 'Barn', 'Grange'], bedrooms: [2, 5], factor: 0.95 },
  Villa: { nouns: ['Villa', 'House', 'Court'], bedrooms: [2, 5], factor: 1.1 },
};

interface Listing {
  home: Home;
  nightly: number;
}

function listing(index: number): Listing {
  const random = new Random(index);
  const region = random.pick(regions);
  const character = landscapes[region.landscape];
  const kind = random.pick(character.kinds);
  const bedrooms = random.whole(...kinds[kind].bedrooms);
  const home: Home = {
    id: String(index + 1),
    name: `${random.pick(character.names)} ${random.pick(kinds[kind].nouns)}`,
    town: random.pick(region.towns),
    region: region.name,
    landscape: region.landscape,
    kind,
    bedrooms,
    sleeps: bedrooms * 2 + random.whole(0, 1),
    rating: (5 - random.next() ** 1.6 * 0.9).toFixed(2),
    pool: random.chance(character.pool),
    sauna: random.chance(character.sauna),
    pets: random.chance(0.35),
    charger: random.chance(0.25),
    min_nights: random.pick([1, 1, 2, 2, 2, 3]),
  };
  const comfort = (0.8 + bedrooms * 0.2) * kinds[kind].factor * (home.pool ? 1.1 : 1);
  return { home, nightly: region.nightly * comfort * random.between(0.7, 1.6) };
}

/** For each month a nightly rate, a dearer one for weekends, and a cheaper one from seven nights. */
function* rates(listings: Listing[], firstMonth: string) {
  const months = Array.from({ length: monthCount }, (_, offset) => ({
    from: firstDayOf(addMonths(firstMonth, offset)),
    to: firstDayOf(addMonths(firstMonth, offset + 1)),
  }));
  for (const { home, nightly } of listings) {
    for (const { from, to } of months) {
      const usual = nightly * landscapes[home.landscape].seasons[new Date(from).getUTCMonth()]!;
      const rate = (factor: number) => ({ home: home.id, from, to, amount: Math.round(usual * factor) });
      yield { ...rate(1), min_nights: null, weekday: null };
      yield { ...rate(1.2), min_nights: null, weekday: 'fri|sat' };
      yield { ...rate(0.9), min_nights: 7, weekday: null };
    }
  }
}

/** Each home's time is cut into four-week spells, and each spell is booked from a seed of its own. */
function* bookings(listings: Listing[], bounds: { from: string; to: string }) {
  const epoch = '2000-01-01';
  const spell = 28;
  const [first, end] = [daysBetween(epoch, bounds.from), daysBetween(epoch, bounds.to)];
  for (const [index, { home }] of listings.entries()) {
    for (let start = first - ((first + index) % spell); start < end; start += spell) {
      const random = new Random(index, start);
      let from = start + random.whole(0, 10);
      for (let to = from + random.whole(3, 7); to <= start + spell; to = from + random.whole(3, 7)) {
        if (to > first && from < end) {
          const id = `${home.id}-${from}`;
          yield { id, resource: home.id, from: addDays(epoch, from), to: addDays(epoch, to) };
        }
        from = to + random.whole(3, 14);
      }
    }
  }
}

export function homes(month: string): BuildOptions {
  const listings = Array.from({ length: homeCount }, (_, index) => listing(index));
  const bounds = { from: firstDayOf(month), to: firstDayOf(addMonths(month, monthCount)) };
  return {
    resources: { source: listings.map(({ home }) => home) },
    prices: {
      source: rates(listings, month),
      conditions: [
        'home',
        { name: 'date', from: 'from', to: 'to' },
        { name: 'nights', from: 'min_nights' },
        { name: 'weekday', rules: true },
      ],
    },
    calendar: {
      ...bounds,
      // Only a visitor's own bookings fill `total`.
      reservations: { source: bookings(listings, bounds), fields: { total: 'decimal' } },
      rules: { minNights: { field: 'min_nights' } },
    },
    stays: { resource: 'home', date: 'date', weekday: 'weekday', nights: 'nights' },
  };
}
