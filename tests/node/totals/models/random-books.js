import { randomOrder } from '../../runtime/models/random-tables.js';
import { times } from '../../support/random.js';
import { NaiveBook } from './book.js';
import { ROUNDINGS } from './fraction.js';
import { DAYS, dateOf, FACTS, factColumns, randomLookup, randomStep, SUPPLIED } from './random-steps.js';

const STAYS = { resource: 'home', date: 'date', weekday: 'weekday', nights: 'nights' };
const QUANTITIES = [0, 1, 1, 2, 3, 3, 4, 5, 6, 11, '0.5', '2.25', '4.125'];

/** The options of adjustments, taxes last. Included taxes share their `per`, and their `of` is the same or does not overlap. */
function randomStepOptions(random, leastSteps) {
  const anyPer = () => random.pick([undefined, 'unit', 'unit', 'line', 'order', 'order']);
  const kinds = times(random.int(leastSteps, 4), () =>
    random.pick(['charge', 'charge', 'discount', 'discount', 'minimum', 'maximum']),
  );
  const taxes = times(random.pick([0, 1, 1, 2, 3]), () => 'tax');
  const untaxed = ['base', ...kinds.map((kind, n) => `${kind} ${n}`)];
  const shared = { per: anyPer(), of: random.chance(0.3) ? random.some(untaxed, 1, 2) : undefined };
  const apart = shared.of ? untaxed.filter((name) => !shared.of.includes(name)) : [];
  const named = ['base'];
  return [...kinds, ...taxes].map((kind, n) => {
    const options = {
      name: `${kind} ${n}`,
      kind,
      per: anyPer(),
      of: random.chance(0.35) ? random.some(named, 1, 2) : undefined,
      match: random.pick([undefined, 'one', 'all', 'largest']),
      required: random.pick([undefined, undefined, false, false, true]),
    };
    if (kind !== 'tax' || random.chance(0.5)) {
      named.push(options.name);
      return options;
    }
    return {
      ...options,
      included: true,
      ...(apart.length > 0 && random.chance(0.3) ? { of: [apart.pop()] } : shared),
    };
  });
}

/**
 * A config with its model, and what makes orders and more rows for it. With `homes`, it has that many resources, and `stays`.
 * `usual` keeps to what rentals mostly have, and `stays` has fast paths for: plain nightly prices, and steps that no date changes.
 * A shelf of it can be split by `splitBy`: sku, home or guests. `writers` has, by a table's name, what `writeRandomly` takes.
 */
export function randomBook(random, { homes = 0, leastSteps = 0, usual = false, splitBy } = {}) {
  const currencies = random.pick([[], ['EUR'], ['EUR'], ['JPY'], ['KWD'], ['EUR', 'JPY']]);
  const setting = { currencies, signed: random.chance(0.2), usual };
  const ofStays = homes ? ['home', 'weekday', 'nights'] : [];
  const readable = usual ? [...SUPPLIED, 'home', 'nights'] : [...SUPPLIED, 'date', ...ofStays];
  const afterBase = usual ? readable : [...readable, 'subtotal'];

  const lookups = times(random.int(0, usual ? 1 : 3), (n) => randomLookup(random, `lookup ${n}`, afterBase));
  const drawnNames = random.some(usual ? ofStays : readable, 1, 2).filter((name) => name !== splitBy);
  const baseNames = [
    ...new Set([...(splitBy === 'sku' ? ['sku'] : []), ...(homes ? ['home', 'date'] : []), ...drawnNames]),
  ];
  const per = random.pick([...times(8, () => undefined), 'unit', 'line', 'line', 'order']);
  const prices = randomStep(random, usual ? {} : { per }, { ...setting, names: baseNames });
  const adjustments = randomStepOptions(random, leastSteps).map((options) =>
    randomStep(random, options, { ...setting, names: random.some(afterBase, 0, usual ? 1 : 2) }),
  );
  const config = {
    prices: prices.options,
    lookups: lookups.map(({ options }) => options),
    adjustments: adjustments.map(({ options }) => options),
  };
  const writers = Object.fromEntries(
    [prices, ...lookups, ...adjustments].map((table) => [table.options.name ?? 'prices', table]),
  );
  const anyHome = () => `h${random.int(0, homes - 1)}`;
  if (homes) {
    const { fields, cells } = factColumns(random, [...new Set(['guests', ...random.some(SUPPLIED, 0, 2)])]);
    const newRow = (id) => ({ id, ...cells() });
    const isRead = (name) =>
      Object.values(writers).some(({ options }) => options.conditions.some((c) => c.name === name));
    Object.assign(config, {
      timeZone: random.pick(['UTC', 'Europe/Berlin', 'Pacific/Auckland']),
      resources: { source: times(homes, (n) => newRow(`h${n}`)), fields },
      calendar: { from: dateOf(0), to: dateOf(DAYS) },
      stays: Object.fromEntries(Object.entries(STAYS).filter(([, name]) => isRead(name))),
    });
    writers.resources = { newRow, anyId: anyHome };
  }
  const model = new NaiveBook(config);

  const known = model.factNames.filter((name) => name in FACTS && name !== 'subtotal');
  const pools = model.tables.map(({ pool }) => pool);
  /** Some of the known facts, each with the chance `share`. A few are null, or several values. */
  function facts(share, names = known) {
    const drawn = (name) => {
      const { type, values } = FACTS[name];
      if (random.chance(0.03)) return null;
      // Some tables hold codes as text and some as numbers. Digits suit both.
      if (name === 'code') return String(random.pick(values));
      const mayBeSeveral = type === 'string' && name !== 'home' && !pools.includes(name);
      return mayBeSeveral && random.chance(0.15) ? random.some(values, 2, 2) : random.pick(values);
    };
    return Object.fromEntries(names.filter(() => random.chance(share)).map((name) => [name, drawn(name)]));
  }
  const currency = () =>
    model.factNames.includes('currency') &&
    random.chance(currencies.length > 1 ? 0.9 : 0.2) && { currency: random.pick(currencies) };
  const stayFacts = () => ({
    ...facts(
      0.95,
      known.filter((name) => !Object.values(STAYS).includes(name)),
    ),
    ...currency(),
  });

  function line() {
    const quantity = random.pick(QUANTITIES);
    const { quantityCondition } = model.prices;
    const asFact = model.prices.condition(quantityCondition) && random.chance(0.1);
    if (asFact) return { facts: { ...facts(0.6), [quantityCondition]: quantity } };
    return { facts: facts(0.6), quantity: random.chance(0.1) ? undefined : quantity };
  }
  function stay() {
    const nights = random.int(1, 5);
    const first = random.int(0, DAYS - nights);
    return { resource: anyHome(), from: dateOf(first), to: dateOf(first + nights) };
  }
  function staysQuery() {
    const { from, to } = stay();
    const nights = random.int(1, 3);
    const first = random.int(0, DAYS - nights - 2);
    const orderBy = randomOrder(random, ['total', 'from', 'guests']);
    return {
      ...(random.chance(0.6)
        ? { from, to }
        : { within: { from: dateOf(first), to: dateOf(first + nights + 2) }, nights }),
      facts: stayFacts(),
      where: random.chance(0.2) ? { guests: { ne: 2 } } : undefined,
      total: random.chance(0.25)
        ? { [random.pick(['lte', 'gt'])]: random.pick([40, '99.995', 200]) }
        : undefined,
      orderBy: orderBy.length > 0 ? orderBy : undefined,
    };
  }
  const lineOrder = () => ({
    facts: {
      ...facts(
        0.95,
        known.filter((name) => name !== 'home' && name !== 'weekday'),
      ),
      ...currency(),
    },
    lines: times(random.pick([1, 2, 2, 3, 3, 5]), line),
  });
  return {
    config,
    model,
    writers,
    stay,
    stayFacts,
    staysQuery,
    order: () => (homes && random.chance(0.7) ? { stay: stay(), facts: stayFacts() } : lineOrder()),
    rounding: () => ({
      scale: random.chance(0.3) ? random.pick([0, 1, 2, 4]) : undefined,
      rounding: random.chance(0.5) ? random.pick(ROUNDINGS) : undefined,
    }),
  };
}
