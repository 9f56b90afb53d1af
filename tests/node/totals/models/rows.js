import { compareIds } from '../../runtime/models/values.js';
import { piecesOf } from './bands.js';
import { Refusal, tryAll } from './book.js';
import { factOf, factsOf, noPrice, winner } from './facts.js';
import { exact, greater, sum, ZERO } from './fraction.js';

export const unique = (items) => [...new Set(items)];

export function groupsOf(items, keyOf) {
  return unique(items.map(keyOf)).map((key) => items.filter((item) => keyOf(item) === key));
}

/** Finds the rows of one total, says what they are worth, and keeps the `currency` that they all agree on. */
export class RowFinder {
  currency = null;

  /** `lines` has the scope of each line. */
  constructor(book, lines, note) {
    Object.assign(this, { book, lines, note });
  }

  /** A table's facts, with a currency if it needs one and has none. */
  withCurrency(table, facts) {
    if (!table.condition('currency') || facts.currency) return facts;
    const held = table.currencies().flat();
    const only = held.length === 1 ? held[0] : null;
    const followsOrder =
      table.kind && (held.length > 1 || table.rows.some(({ currency }) => currency === null));
    const currency = (followsOrder ? this.currency : null) ?? only;
    if (currency === null && table.kind && held.length > 1) throw new Refusal('INVALID_QUERY', 'no currency');
    return { ...facts, currency };
  }

  agreeOn(currency) {
    if (currency && this.currency && currency !== this.currency)
      throw new Refusal('INVALID_QUERY', 'mixed currencies');
    this.currency = currency ?? this.currency;
  }

  /** The quantity that chooses a table's band. */
  pooled(table, scope) {
    const poolOf = (line) => factOf(this.book, table, line, table.pool).value ?? null;
    if (!table.pool || poolOf(scope) === null) return scope.quantity;
    const mates = this.lines.filter((line) => poolOf(line) === poolOf(scope));
    if (mates.length > 1) this.note('lines in a pool');
    return sum(mates.map(({ quantity }) => quantity));
  }

  multiplier(table, row, scope) {
    if (!table.times) return 1;
    const { fact, above = 0, pack } = table.times;
    const seen = table.kind ? scope : { ...scope, base: row };
    const { value = null, source } = factOf(this.book, table, seen, fact);
    if (value === null && source && source !== 'the caller')
      throw noPrice(table, scope, 'a blank cell for times');
    if (value === null || Array.isArray(value))
      throw new Refusal('INVALID_QUERY', 'no single fact for times');
    const beyond = greater(exact(value).minus(above), 0);
    return pack ? beyond.over(pack).ceiling : beyond;
  }

  /** A row with no price refuses the order, as may a fact that its `times` lacks. */
  refuseUnpriced(table, row, scope) {
    const refuse = () => {
      throw noPrice(table, scope, 'a price on request');
    };
    tryAll([() => this.multiplier(table, row, scope), refuse], (attempt) => attempt());
  }

  /** The rows that fit, each with the `units` that it prices and its `share` of the basis. */
  fitting(table, { scope, night }) {
    const [quantity, units] =
      night === undefined ? [this.pooled(table, scope), scope.quantity] : [scope.quantity, exact(1)];
    const known = factsOf(this.book, table, scope);
    const facts = this.withCurrency(table, known);
    const rowsAt = (fact) => {
      const all = { ...facts, [table.quantityCondition]: fact };
      const rows =
        table.match === 'one'
          ? [winner(table, all, scope)].filter(Boolean)
          : table.filter({ facts: table.settled(all, true) }).sort((a, b) => compareIds(a.id, b.id));
      if (rows.length === 0 && table.required)
        throw noPrice(table, scope, `no row for ${table.kind ?? 'the base'}`);
      const unpriced = rows.find(({ amount }) => amount === null);
      if (unpriced) this.refuseUnpriced(table, unpriced, scope);
      this.agreeOn(known.currency);
      // A currency that nobody gave is no reason to skip a row in another.
      if (rows.length === 0 && !known.currency && facts.currency && facts.currency === this.currency) {
        const { currency, ...others } = table.settled(all, true);
        if (table.filter({ facts: others }).length > 0)
          throw new Refusal('INVALID_QUERY', 'mixed currencies');
      }
      for (const row of rows) this.agreeOn(table.money ? (row.currency ?? facts.currency) : table.currency);
      return rows;
    };
    if (table.tiers !== 'graduated')
      return rowsAt(quantity.text(6)).map((row) => ({
        row,
        units: table.per === 'unit' ? units : 1,
        share: 1,
      }));
    const [from, to] = night === undefined ? [ZERO, quantity] : [exact(night), exact(night + 1)];
    return piecesOf(table, facts, from, to).flatMap(({ size, fact }) => {
      const share = to.sign ? size.over(to.minus(from)) : exact(1);
      return rowsAt(fact).map((row) => ({ row, units: share.times(units), share }));
    });
  }

  /** The rows that a table uses, and what they are worth together. `paid` has the rows whose flat is counted already. */
  worthOf(table, subject, basis, paid = []) {
    const worths = groupsOf(this.fitting(table, subject), ({ row }) => row).map((parts) => {
      const [{ row }] = parts;
      const rate = exact(row.amount.replace('%', ''));
      const isPercent = table.percent || row.amount.endsWith('%');
      const costs = parts.map(({ units, share }) =>
        isPercent ? rate.over(100).times(basis).times(share) : rate.times(units),
      );
      const flat = paid.includes(row) ? 0 : (row[table.flat] ?? 0);
      if (flat) this.note('a flat');
      if (isPercent && !table.percent) this.note('a percent cell');
      return {
        row,
        worth: sum(costs)
          .times(this.multiplier(table, row, subject.scope))
          .plus(flat),
      };
    });
    if (worths.length > 1)
      this.note(`several rows of ${table.tiers === 'graduated' ? 'tiers' : table.match}`);
    const used =
      table.match === 'largest' ? worths.sort((a, b) => b.worth.compare(a.worth)).slice(0, 1) : worths;
    return { rows: used.map(({ row }) => row), worth: sum(used.map(({ worth }) => worth)) };
  }
}
