import { NaiveTable } from './table.js';
import { admits, compare, compareIds, distinct, toUnits } from './values.js';

const DAY = 86_400_000;

/** The kind of a condition, as `build` takes it. */
export function kindOf({ rules, from, to, through, upTo }) {
  if (upTo) return 'upTo';
  if (from) return to || through ? 'range' : 'threshold';
  return rules ? 'rules' : 'equals';
}

/**
 * A price table that tries every row for every question.
 * A condition is `{ name, kind, type }` with its columns: `from`, and `to` or `through`; or `upTo`; or else `field` or `name`.
 * `money` is the currency's column: its `name`, and `probes` that tell all its cells apart.
 */
export class NaivePrices extends NaiveTable {
  constructor({ types, rows, probes, conditions, prefer = ['priority', 'specific'], money }) {
    super(types, rows, probes);
    Object.assign(this, { conditions, prefer, money });
  }

  /** What a row says about a condition, as a filter; null for any. */
  cell(row, { name, field = name, from, to, upTo, through = upTo }) {
    if (!from && !upTo) return row[field];
    const [low, high] = [row[from] ?? null, row[to ?? through] ?? null];
    if (low === null && high === null) return null;
    const band = low === null ? {} : { gte: low };
    if (high === null) return band;
    if (to) return { ...band, lt: high };
    const wholeDay = this.types[through] === 'date';
    return wholeDay
      ? { ...band, lt: new Date(Date.parse(high) + DAY).toISOString() }
      : { ...band, lte: high };
  }

  allows(row, condition, fact) {
    const cell = this.cell(row, condition);
    if (cell === null || fact === undefined) return true;
    return [fact].flat().some((value) => value !== null && admits(condition.type, cell, value));
  }

  /** The conditions on which facts contradict a row. */
  failed(row, facts) {
    return this.conditions.filter((c) => !this.allows(row, c, facts[c.name])).map(({ name }) => name);
  }

  /** The conditions that some of these rows depend on and no fact settles. */
  unknown(rows, facts) {
    return this.conditions
      .filter((c) => facts[c.name] === undefined && rows.some((row) => this.cell(row, c) !== null))
      .map(({ name }) => name);
  }

  filter(query = {}) {
    return super.filter(query).filter((row) => this.failed(row, query.facts ?? {}).length === 0);
  }

  /** The different currencies that these rows name. A rule's is the list of all that it admits. */
  currencies(rows = this.rows) {
    const cells = rows.map((row) => row[this.money?.name] ?? null).filter((cell) => cell !== null);
    const lists = cells.map((cell) => this.money.probes.filter((probe) => admits('string', cell, probe)));
    return [...new Map(lists.map((list) => [String(list), list])).values()];
  }

  /** Whether amounts of these rows cannot be compared. With one currency as a fact, all are in that one. */
  mixes(rows, facts) {
    const asked = distinct('string', [facts[this.money?.name] ?? []].flat());
    return asked.length !== 1 && this.currencies(rows).length > 1;
  }

  /** Facts with the table's only currency filled in, and with `complete`, null for the rest. */
  settled(facts, complete) {
    const currencies = this.currencies();
    const absent = (name) =>
      name === this.money?.name && currencies.length === 1 ? currencies[0] : complete ? null : undefined;
    return Object.fromEntries(
      this.conditions.map(({ name }) => [name, facts[name] === undefined ? absent(name) : facts[name]]),
    );
  }

  /** Negative if `a` says more about a condition than `b`: it is not any, or has the higher threshold or lower limit. */
  specificity(a, b, condition) {
    const { kind, type, from, upTo } = condition;
    const [left, right] = [this.cell(a, condition), this.cell(b, condition)];
    if (left === null || right === null) return (left === null) - (right === null);
    if (kind === 'threshold') return compare(type, b[from], a[from]);
    return kind === 'upTo' ? compare(type, a[upTo], b[upTo]) : 0;
  }

  /** The first step that tells two rows apart: `side` is negative if `a` wins, and 0 if nothing decides. */
  rank(a, b, places, facts) {
    for (const by of this.prefer) {
      if (by === 'lowest' && this.mixes([a, b], facts)) return { side: 0, clash: true };
      if (by === 'specific') {
        for (const condition of this.conditions) {
          const side = this.specificity(a, b, condition);
          if (side) return { side, by, condition: condition.name };
        }
        continue;
      }
      const score = {
        priority: (row) => -toUnits(row.priority ?? 0),
        lowest: (row) => toUnits(row.amount),
        first: (row) => places.get(row),
      }[by];
      if (score(a) !== score(b)) return { side: score(a) < score(b) ? -1 : 1, by };
    }
    return { side: 0 };
  }

  /** The rows that fit settled facts, split into those that can still win (best first) and the rest. */
  contest(facts) {
    const fitting = this.filter({ facts });
    const places = new Map(fitting.map((row, place) => [row, place]));
    const rank = (a, b) => this.rank(a, b, places, facts);
    const sure = fitting.filter((row) => this.unknown([row], facts).length === 0);
    const losesTo = (rivals) => (row) => rivals.some((other) => rank(other, row).side < 0);
    // Only unbeaten rows beat others, or a row with no currency would rank euros against dollars.
    const unbeaten = sure.filter((row) => !losesTo(sure)(row));
    const loses = new Set(fitting.filter(losesTo(unbeaten)));
    const bestFirst = (a, b) => rank(a, b).side || compareIds(a.id, b.id);
    const candidates = fitting.filter((row) => !loses.has(row)).sort(bestFirst);
    return { candidates, beaten: [...loses].sort(bestFirst), sure, rank };
  }

  /** As `prices.find`, with the model's own rows; the status is 'clash' where two currencies would be compared. */
  find(given, { complete } = {}) {
    const facts = this.settled(given, complete);
    const { candidates, rank } = this.contest(facts);
    const comparesAmounts = this.prefer.includes('lowest') && this.mixes(candidates, facts);
    if (comparesAmounts && candidates.some((a) => candidates.some((b) => rank(a, b).clash)))
      return { status: 'clash' };
    const missing = this.unknown(candidates, facts);
    if (candidates.length === 0) return { status: 'none' };
    if (candidates.length === 1) return { status: 'found', price: candidates[0], assumed: missing };
    const several = { count: candidates.length, candidates: candidates.slice(0, 20) };
    return missing.length
      ? { status: 'incomplete', ...several, missing }
      : { status: 'ambiguous', ...several };
  }

  /** Whether the unknown facts can turn out so that a row fits and none of its rivals does. */
  escapes(row, rivals, unknown) {
    let outcomes = [rivals];
    for (const condition of unknown) {
      const values = [null, ...condition.probes].filter((value) => this.allows(row, condition, value));
      const left = outcomes.flatMap((rows) =>
        values.map((value) => rows.filter((rival) => this.allows(rival, condition, value))),
      );
      // Facts that leave more rivals than others do cannot help.
      outcomes = [];
      for (const rows of left.sort((a, b) => a.length - b.length)) {
        if (!outcomes.some((fewer) => fewer.every((rival) => rows.includes(rival)))) outcomes.push(rows);
      }
    }
    return outcomes.some((rows) => rows.length === 0);
  }

  /** What a choice would leave, and the lowest amount that a purchase with it can have. */
  option(given, name, value) {
    const facts = this.settled({ ...given, [name]: value });
    const { candidates, rank } = this.contest(facts);
    const unknown = this.conditions.filter((condition) => facts[condition.name] === undefined);
    const wins = (row) =>
      this.escapes(
        row,
        candidates.filter((other) => rank(other, row).side < 0),
        unknown,
      );
    const comparable = this.mixes(candidates, facts) ? [] : candidates;
    const cheapest = comparable.toSorted((a, b) => compare('decimal', a.amount, b.amount)).find(wins);
    return { count: candidates.length, minAmount: cheapest?.amount ?? null };
  }
}
