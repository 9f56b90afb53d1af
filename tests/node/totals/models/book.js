import { columnsOf, kindOf, NaivePrices } from '../../runtime/models/prices.js';
import { NaiveTable } from '../../runtime/models/table.js';

export const MINOR_UNITS = { EUR: 2, JPY: 0, KWD: 3, USD: 2 };

/** Why an order has no total: the `code` of the error, its `table` and `line` if it is NO_PRICE, and a `reason` to count by. */
export class Refusal {
  constructor(code, reason, place = {}) {
    Object.assign(this, { code, reason, place, others: [] });
  }
}

/** As `items.map(attempt)`, for work whose order is not promised. Throws the first refusal, with the rest as its `others`. */
export function tryAll(items, attempt) {
  const refusals = [];
  const results = items.map((item) => {
    try {
      return attempt(item);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return refusals.push(error, ...error.others);
    }
  });
  if (refusals.length > 0) throw Object.assign(refusals[0], { others: refusals.slice(1) });
  return results;
}

const withNote = (row) => (row.amount === 'POA' ? { ...row, amount: null, $note: 'POA' } : row);

/** A table of a config, with the default of each option filled in. Its rows have ids, and `fields` types every other column. */
class StepTable extends NaivePrices {
  constructor({ source, fields, conditions, prefer, ...options }) {
    super({
      types: fields,
      rows: options.noPrice ? source.map(withNote) : source,
      prefer,
      conditions: conditions.map((c) => ({ ...c, kind: kindOf(c), type: fields[columnsOf(c)[0]] })),
      money: fields.currency && { name: 'currency', probes: Object.keys(MINOR_UNITS) },
    });
    const isTax = options.kind === 'tax';
    Object.assign(
      this,
      { per: 'line', match: 'one', required: isTax, percent: isTax, quantityCondition: 'quantity' },
      Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    );
  }

  /** The names of the facts that decide which rows fit. */
  get choosesBy() {
    return [...this.conditions.map(({ name }) => name), this.pool].filter(Boolean);
  }

  get reads() {
    return [...this.choosesBy, this.times?.fact].filter(Boolean);
  }

  /** The columns that are no condition's. */
  get plainColumns() {
    const taken = this.conditions.flatMap(columnsOf);
    return Object.keys(this.types).filter((column) => !taken.includes(column));
  }

  condition(name) {
    return this.conditions.find((condition) => condition.name === name);
  }
}

/** The tables of a config, as `total` in total.js takes them. */
export class NaiveBook {
  constructor({ prices, lookups = [], adjustments = [], resources, stays }) {
    this.prices = new StepTable({ ...prices, name: 'prices', per: prices.per ?? 'unit', required: true });
    this.lookups = lookups.map((lookup) => new StepTable({ ...lookup, required: lookup.required ?? true }));
    this.adjustments = adjustments.map((adjustment) => new StepTable(adjustment));
    this.resources = resources && new NaiveTable(resources.fields, resources.source);
    this.stays = stays;
  }

  get tables() {
    return [this.prices, ...this.lookups, ...this.adjustments];
  }

  /** The names that a caller may give. */
  get factNames() {
    return [...new Set(this.tables.flatMap(({ reads }) => reads))];
  }

  /** Whether the choice of a base row needs what a lookup gives, directly or through later lookups. */
  feedsBase(lookup) {
    const later = this.lookups.slice(this.lookups.indexOf(lookup) + 1);
    const readers = [this.prices, ...later.filter((other) => this.feedsBase(other))];
    return readers.some(({ choosesBy }) => choosesBy.some((name) => lookup.gives.includes(name)));
  }

  /** Required lookups that no table reads, which only vet a line. */
  get guards() {
    return this.lookups.filter((lookup, at) => {
      const readers = [this.prices, ...this.lookups.slice(at + 1), ...this.adjustments];
      return (
        lookup.required && !readers.some(({ reads }) => reads.some((name) => lookup.gives.includes(name)))
      );
    });
  }

  pin() {
    return Object.assign(Object.create(NaiveBook.prototype), this, {
      prices: this.prices.pin(),
      lookups: this.lookups.map((table) => table.pin()),
      adjustments: this.adjustments.map((table) => table.pin()),
      resources: this.resources?.pin(),
    });
  }
}
