import { times } from '../../support/random.js';
import { NaiveCalendar } from './calendar.js';
import { Clock, WEEKDAYS } from './clock.js';
import { randomIdStyle } from './random-tables.js';
import { NaiveTable } from './table.js';

/** Zones, each with a first day shortly before its clocks change, if they do. */
export const SEASONS = [
  ['Europe/Berlin', '2024-03-27'],
  ['Europe/Berlin', '2024-10-23'],
  ['UTC', '2024-02-25'],
  ['Asia/Kolkata', '2024-12-27'],
  ['America/St_Johns', '2024-10-30'],
  ['Australia/Lord_Howe', '2024-10-02'],
  ['Australia/Lord_Howe', '2024-04-03'],
  ['America/Santiago', '2024-09-04'],
  ['America/Santiago', '2024-04-03'],
  ['America/Havana', '2024-10-30'],
  ['Pacific/Chatham', '2024-09-25'],
  ['America/Los_Angeles', '1969-12-28'],
];

const OPENINGS = [
  ['00:00-24:00'],
  ['00:00-24:00'],
  ['09:00-12:00', '13:00-17:00'],
  ['08:15-12:00', '12:00-20:45'],
  ['22:00-06:00'],
  ['00:00-07:30', '18:00-24:00'],
];

const RULE_VALUES = {
  capacity: (random) => random.pick([1, 1, 2, 3, 6]),
  bufferMinutes: (random) => random.pick([0, 1, 15, 60, 240, 1500]),
  minNights: (random) => random.pick([0, 0, 1, 2]),
  maxNights: (random) => random.pick([2, 3, 5]),
  checkInDays: (random) => random.some(WEEKDAYS, 3, 7),
  hours: (random) => {
    const usual = random.pick(OPENINGS);
    const days = random.some(WEEKDAYS, 5, 7);
    return Object.fromEntries(days.map((day) => [day, random.chance(0.6) ? usual : random.pick(OPENINGS)]));
  },
};

/** Lists and objects go into a resource's cell as JSON text. */
export const asSource = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([name, cell]) => [
      name,
      cell && typeof cell === 'object' ? JSON.stringify(cell) : cell,
    ]),
  );

/**
 * A calendar with its model, and what makes more resources and bookings for it. Each rule is on with the chance
 * `ruleShare`, for all resources or from a column.
 */
export function randomCalendar(random, { season, days, size, ruleShare, load = 3 }) {
  const [timeZone, firstDate] = season;
  const clock = new Clock(timeZone, firstDate, days);
  const ruleNames = Object.keys(RULE_VALUES).filter(() => random.chance(ruleShare));
  const fromColumns = ruleNames.filter(() => random.chance(0.6));
  const rules = Object.fromEntries(
    ruleNames.map((name) => [name, fromColumns.includes(name) ? { field: name } : RULE_VALUES[name](random)]),
  );
  const types = { beds: 'integer' };
  for (const name of fromColumns)
    types[name] = name === 'hours' || name === 'checkInDays' ? 'string' : 'integer';
  const newResource = (id) => ({
    id,
    beds: random.pick([null, 1, 2, 2, 4]),
    ...Object.fromEntries(
      fromColumns.map((name) => [name, random.chance(0.35) ? null : RULE_VALUES[name](random)]),
    ),
  });
  const idOf = randomIdStyle(random);
  const resources = new NaiveTable(
    types,
    times(size, (n) => newResource(idOf(n))),
  );
  const model = new NaiveCalendar(clock, rules, resources, []);

  /** A range that tends to start or end at a midnight, or just at the edge of a reservation or its buffer. */
  function range(resource) {
    const buffer = model.rule(resource, 'bufferMinutes');
    const edges = model
      .near({ resource, from: 0, to: clock.length }, 0)
      .flatMap(({ from, to }) => [from, to, from - buffer, to + buffer]);
    const length = random.pick([1, 30, 60, 60, 180, 600, 1440, 1440, 2880, random.int(1, 6000)]);
    const point = random.pick([
      random.pick(clock.midnights),
      random.int(0, clock.length / 30) * 30,
      random.pick(edges) ?? 0,
    ]);
    const from = point - random.pick([0, length]) + random.pick([0, 0, 0, 0, -1, 1]);
    const midnights = random
      .some(clock.midnights.slice(random.int(0, days - 1)).slice(0, 5), 2, 2)
      .sort((a, b) => a - b);
    const [start, end] = random.chance(0.2) ? midnights : [from, from + length];
    return start >= 0 && end <= clock.length ? { from: start, to: end } : range(resource);
  }
  const booking = (resource = random.pick(resources.rows).id) => ({
    resource,
    ...range(resource),
    seats: random.pick([1, 1, 1, 1, 2, 3]),
  });

  // Imported reservations are kept whatever the rules say, so these may overbook.
  for (let n = 0; n < size * load; n++) model.byId.set(`${n}`, { id: `${n}`, ...booking(), guest: null });
  const options = {
    timeZone,
    resources: { source: resources.rows.map(asSource), fields: types },
    calendar: {
      from: firstDate,
      to: clock.date(clock.length),
      reservations: {
        source: [...model.byId.values()].map((r) => clock.written(r)),
        fields: { guest: 'string' },
      },
      rules,
    },
  };
  return { clock, model, options, booking, newResource, anyId: () => idOf(random.int(0, size + 3)) };
}
