import { times } from '../../support/random.js';
import { WEEKDAYS } from './clock.js';
import { kindOf, NaivePrices } from './prices.js';
import { randomCalendar } from './random-calendars.js';
import { withWord } from './random-prices.js';
import { randomOrder } from './random-tables.js';
import { formatUnits } from './values.js';

const DAYS = 12;

/** Ways for a price list to name its nights: the condition, its columns' types, and cells for two dates. */
const DATINGS = [
  [{ name: 'date' }, { date: 'date' }, (first) => ({ date: first })],
  [
    { name: 'date', from: 'since', to: 'until' },
    { since: 'date', until: 'date' },
    (since, until) => ({ since, until }),
  ],
  [
    { name: 'date', from: 'since', through: 'until' },
    { since: 'date', until: 'date' },
    (since, until) => ({ since, until }),
  ],
  [{ name: 'date', from: 'since' }, { since: 'date' }, (since) => ({ since })],
  [{ name: 'date', upTo: 'until' }, { until: 'date' }, (until) => ({ until })],
  [
    { name: 'date', rules: true },
    { date: 'date' },
    (first, last) => ({ date: first && { between: [first, last] } }),
  ],
  [{ name: 'date', above: 'since' }, { since: 'date' }, (since) => ({ since })],
  [{ name: 'date', bands: true }, { date: 'date' }, (gte, lte) => ({ date: gte && { gte, lte } })],
  [
    { name: 'date', from: 'since', through: 'until', cycle: 'year' },
    { since: 'monthDay', until: 'monthDay' },
    (...dates) => {
      // Every other pair of dates is turned round, so that its season wraps.
      const [since, until] = dates.map((date) => date?.slice(5) ?? null);
      return since?.slice(-1) % 2 ? { since, until } : { since: until, until: since };
    },
  ],
];

/** A calendar with base, seasonal, weekend, long-stay and members' prices, and a model of both. */
export function randomStays(random, { season, size, ruleShare }) {
  const made = randomCalendar(random, { season, days: DAYS, size, ruleShare, load: 1 });
  const { clock } = made;
  const dateOf = (day) => clock.date(clock.midnights[day]);
  const [dating, dateTypes, dateCells] = random.pick(DATINGS);
  const declared = random.shuffle([
    { name: 'room', type: 'string' },
    { ...dating, type: Object.values(dateTypes)[0] },
    { name: 'weekday', rules: true, type: 'string' },
    { name: 'nights', [random.pick(['from', 'upTo'])]: 'length', type: 'integer' },
    { name: 'group', type: 'string' },
  ]);
  const types = {
    room: 'string',
    ...dateTypes,
    weekday: 'string',
    length: 'integer',
    group: 'string',
    priority: 'integer',
    amount: 'decimal',
  };
  const amounts = random.pick([3, 20_000]);
  const noPrice = random.chance(0.3) ? 'keep' : undefined;
  const base = (id, room) => ({
    ...{ id, room, ...dateCells(null, null), weekday: null, length: null, group: null, priority: 0 },
    amount: formatUnits(BigInt(random.int(0, amounts) * 25), 2, 2),
  });
  const newRow = (id) => {
    const first = random.int(0, DAYS - 1);
    return {
      ...base(id, random.chance(1 / (size + 2)) ? null : made.anyId()),
      ...(random.chance(0.6) && dateCells(dateOf(first), dateOf(random.int(first + 1, DAYS)))),
      ...(random.chance(0.3) && {
        weekday: random.pick([{ in: ['fri', 'sat'] }, { ne: 'sun' }, random.pick(WEEKDAYS)]),
      }),
      ...(random.chance(0.2) && { length: random.int(2, 4) }),
      ...(random.chance(0.2) && { group: random.pick(['member', 'staff']) }),
      ...(noPrice && random.chance(0.2) && { amount: null, $note: 'POA' }),
      priority: random.pick([0, 0, 0, 1]),
    };
  };
  const priced = made.model.resources.rows.filter(() => random.chance(0.9));
  const rows = [
    ...priced.map(({ id }) => base(`base-${id}`, id)),
    ...times(size * 3, (n) => newRow(`p${n}`)),
  ];
  const prefer = random.pick([
    undefined,
    undefined,
    ['specific', 'lowest'],
    ['lowest', 'first'],
    ['narrowest', 'highest', 'first'],
    ['priority', 'specific', 'first'],
  ]);
  const conditions = declared.map((condition) => ({ ...condition, kind: kindOf(condition) }));

  /** One question, as the product takes it (`sent`) and as the model does (`meant`). */
  function query() {
    const nights = random.pick([1, 2, 2, 3, 4]);
    const first = random.int(0, DAYS - nights);
    const last = random.chance(0.4) ? random.int(first, DAYS - nights) : undefined;
    const dates = { from: dateOf(first), to: dateOf((last ?? first) + nights) };
    const orderBy = randomOrder(random, ['total', 'from', 'beds']);
    const rest = {
      where: random.pick([undefined, undefined, { beds: { ne: 1 } }]),
      facts: random.pick([undefined, { group: 'member' }, { group: ['member', 'staff'] }]),
      seats: random.pick([undefined, undefined, undefined, 2]),
      total: random.chance(0.25) ? { [random.pick(['lte', 'gt', 'ne'])]: (amounts * nights) / 8 } : undefined,
      orderBy: orderBy.length && random.chance(0.5) ? orderBy : undefined,
    };
    return {
      sent: { ...(last === undefined ? dates : { within: dates, nights }), ...rest },
      meant: { firstDays: times((last ?? first) - first + 1, (n) => first + n), nights, ...rest },
    };
  }

  return {
    calendar: made,
    prices: { newRow, anyId: () => `p${random.int(0, size * 4)}` },
    model: { calendar: made.model, prices: new NaivePrices({ types, rows, conditions, prefer }) },
    query,
    options: {
      ...made.options,
      prices: {
        source: rows.map(withWord),
        fields: types,
        conditions: declared.map(({ type, ...c }) => c),
        priority: 'priority',
        prefer,
        noPrice,
      },
      stays: { resource: 'room', date: 'date', weekday: 'weekday', nights: 'nights' },
    },
  };
}
