import { arcOf, piecesOf, widthOf, withoutEnds } from './bands.js';
import { matchLength, membersOf } from './prefixes.js';
import { NaiveTable } from './table.js';
import { admits, compare, compareIds, distinct, toUnits } from './values.js';

const DAY = 86_400_000;

/** The kind of a condition, as `build` takes it. */
export function kindOf({ rules, bands, prefix, cycle, from, above, to, through, upTo }) {
  const hasEnd = to || through;
  if (cycle) return 'cycle';
  if (upTo) return 'upTo';
  if (from) return hasEnd ? 'range' : 'threshold';
  if (above) return hasEnd ? 'above' : 'over';
  if (bands) return 'bands';
  if (prefix) return 'prefix';
  return rules ? 'rules' : 'equals';
}

export function columnsOf({ name, field = name, from, above, to, through, upTo }) {
  const ends = [from, above, to, through, upTo].filter(Boolean);
  return ends.length > 0 ? ends : [field];
}

const sideOf = (a, b) => (a < b ? -1 : Number(a > b));

/**
 * A price table that tries every row for every question. A row with no price has a null `amount`, and a `$note`.
 * A condition is its options of `build`, with its `kind` and `type`.
 * `money` is the currency's column: its `name`, and `probes` that tell all its cells apart.
 */
export class NaivePrices extends NaiveTable {
  constructor({ types, rows, probes, conditions, prefer = ['priority', 'specific'], money }) {
    super(types, rows, probes);
    Object.assign(this, { conditions, prefer, money, settledBands: new Map() });
  }

  only(passes) {
    return Object.assign(super.only(passes), { settledBands: new Map() });
  }

  upsert(rows) {
    super.upsert(rows);
    this.settledBands.clear();
  }

  remove(ids) {
    super.remove(ids);
    this.settledBands.clear();
  }

  /** What a row says about a condition, as a filter or as the text of its prefixes; null for any. */
  written(row, { name, field = name, type, cycle, from, above, to, upTo, through = upTo }) {
    if (!from && !above && !upTo) return row[field];
    const [low, high] = [row[from ?? above] ?? null, row[to ?? through] ?? null];
    if (low === null && high === null) return null;
    if (cycle) return arcOf(type, low, high, Boolean(through));
    const isDate = (column) => this.types[column] === 'date';
    const dayAfter = (date) => new Date(Date.parse(date) + DAY).toISOString();
    return {
      ...(low !== null && (from ? { gte: low } : isDate(above) ? { gte: dayAfter(low) } : { gt: low })),
      ...(high !== null && (to ? { lt: high } : isDate(through) ? { lt: dayAfter(high) } : { lte: high })),
    };
  }

  /** What a row says about these conditions, as text that is equal for rows that say the same. */
  saying(row, conditions) {
    return JSON.stringify(conditions.map((condition) => this.written(row, condition)));
  }

  /** Each row's bands in one condition, less the ends that belong to a lower band of a row that is otherwise the same. */
  settleBands(condition) {
    const others = this.conditions.filter((other) => other !== condition);
    const banded = this.rows
      .filter((row) => this.written(row, condition) !== null)
      .map((row) => [row, piecesOf(condition.type, this.written(row, condition)), this.saying(row, others)]);
    const upperEnds = new Map(banded.map(([, , rest]) => [rest, []]));
    for (const [, pieces, rest] of banded) upperEnds.get(rest).push(...pieces.map(({ lte }) => lte));
    return new Map(
      banded.map(([row, pieces, rest]) => [row, withoutEnds(condition.type, pieces, upperEnds.get(rest))]),
    );
  }

  /** As `written`, once shared ends are settled. */
  cell(row, condition) {
    if (condition.kind !== 'bands') return this.written(row, condition);
    if (!this.settledBands.has(condition)) this.settledBands.set(condition, this.settleBands(condition));
    return this.settledBands.get(condition).get(row) ?? null;
  }

  seen(row, field) {
    const banded = this.conditions.find(({ name, kind }) => kind === 'bands' && name === field);
    return banded ? this.cell(row, banded) : row[field];
  }

  allows(row, condition, fact) {
    const cell = this.cell(row, condition);
    if (cell === null || fact === undefined) return true;
    if (condition.kind === 'prefix') return matchLength(cell, fact) > 0;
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

  /** Negative if `a` says more about a condition than `b`: it is not any, or has the higher threshold, lower limit or longer prefix. */
  specificity(a, b, condition, fact) {
    const { kind, type, above, from = above, upTo } = condition;
    const [left, right] = [this.cell(a, condition), this.cell(b, condition)];
    if (left === null || right === null) return (left === null) - (right === null);
    if (kind === 'threshold' || kind === 'over') return compare(type, b[from], a[from]);
    if (kind !== 'prefix') return kind === 'upTo' ? compare(type, a[upTo], b[upTo]) : 0;
    const lengthOf = (cell) =>
      fact === undefined
        ? Math.max(...membersOf(cell).map(({ letters }) => letters.length))
        : matchLength(cell, fact);
    return lengthOf(right) - lengthOf(left);
  }

  /** Negative if `a` admits less of a condition's line than `b`, or as much in fewer pieces. */
  narrowness(a, b, condition) {
    const { kind, type } = condition;
    if (kind === 'equals' || type === 'string') return 0;
    const cells = [a, b].map((row) => this.written(row, condition));
    if (cells.includes(null)) return (cells[0] === null) - (cells[1] === null);
    const [left, right] = cells.map((cell) => piecesOf(type, cell));
    return (
      sideOf(widthOf(type, left), widthOf(type, right)) || (kind === 'cycle' ? 0 : left.length - right.length)
    );
  }

  get ranksByAmount() {
    return this.prefer.includes('lowest') || this.prefer.includes('highest');
  }

  /** The first step that tells two rows apart: `side` is negative if `a` wins, and 0 if nothing decides. */
  rank(a, b, places, facts) {
    const cost = ({ amount }) => (amount === null ? Number.POSITIVE_INFINITY : toUnits(amount));
    for (const by of this.prefer) {
      if ((by === 'lowest' || by === 'highest') && this.mixes([a, b], facts)) return { side: 0, clash: true };
      if (by === 'specific' || by === 'narrowest') {
        for (const condition of this.conditions) {
          const side =
            by === 'specific'
              ? this.specificity(a, b, condition, facts[condition.name])
              : this.narrowness(a, b, condition);
          if (side) return { side, by, condition: condition.name };
        }
        continue;
      }
      const score = {
        priority: (row) => -toUnits(row.priority ?? 0),
        lowest: cost,
        highest: (row) => -cost(row),
        first: (row) => places.get(row),
      }[by];
      const side = sideOf(score(a), score(b));
      if (side) return { side, by };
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
    return { candidates, beaten: [...loses].sort(bestFirst), sure, rank, places };
  }

  /** As `prices.find`, with the model's own rows; the status is 'clash' where two currencies would be compared. */
  find(given, { complete } = {}) {
    const facts = this.settled(given, complete);
    const { candidates, rank } = this.contest(facts);
    const comparesAmounts = this.ranksByAmount && this.mixes(candidates, facts);
    if (comparesAmounts && candidates.some((a) => candidates.some((b) => rank(a, b).clash)))
      return { status: 'clash' };
    const missing = this.unknown(candidates, facts);
    if (candidates.length === 0) return { status: 'none' };
    const [price] = candidates;
    if (candidates.length === 1 && price.amount === null)
      return {
        status: 'unpriced',
        price,
        note: price.$note,
        ...(missing.length > 0 && { assumed: missing }),
      };
    if (candidates.length === 1) return { status: 'found', price, assumed: missing };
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

  /** Whether the unknown facts can turn out so that a row fits and no better one does. */
  canWin(row, rows, places, facts) {
    const unknown = this.conditions.filter(({ name }) => facts[name] === undefined);
    // Which prefix is longer depends on the fact, so each is tried.
    const prefix = unknown.find(({ kind }) => kind === 'prefix');
    if (prefix) {
      return [null, ...prefix.probes].some((value) => {
        const fitting = rows.filter((other) => this.allows(other, prefix, value));
        return fitting.includes(row) && this.canWin(row, fitting, places, { ...facts, [prefix.name]: value });
      });
    }
    const rivals = rows.filter((other) => this.rank(other, row, places, facts).side < 0);
    return this.escapes(row, rivals, unknown);
  }

  /** What a choice would leave, and the lowest amount that a purchase with it can have. */
  option(given, name, value) {
    const facts = this.settled({ ...given, [name]: value });
    const { candidates, places } = this.contest(facts);
    const cheapest = (this.mixes(candidates, facts) ? [] : candidates)
      .filter(({ amount }) => amount !== null)
      .sort((a, b) => compare('decimal', a.amount, b.amount))
      .find((row) => this.canWin(row, candidates, places, facts));
    return { count: candidates.length, minAmount: cheapest?.amount ?? null };
  }
}
