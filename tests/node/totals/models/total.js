// `book.total`, one step after another in exact fractions.
//
// A line keeps its `steps`, and its `nights` if it is a stay. So does a night, whose steps are not rounded. The order is
// priced as if it were one more line. Each of the three has a `scope`, which facts.js describes.
import { isoDate } from '../../runtime/models/random-tables.js';
import { times } from '../../support/random.js';
import { MINOR_UNITS, tryAll } from './book.js';
import { lookUp, weekdayOf } from './facts.js';
import { exact, greater, lesser, spread, sum, ZERO } from './fraction.js';
import { groupsOf, RowFinder, unique } from './rows.js';

const DAY = 86_400_000;

const sumOf = (steps, counts) => sum(steps.filter(counts).map(({ amount }) => amount));
const runningTotal = ({ steps }) => sumOf(steps, ({ table }) => !table.included);

/** What a table's percentages are taken of. */
const basisOf = ({ of, kind }, { steps }) =>
  sumOf(steps, ({ table }) => {
    if (of) return of.includes(stepName(table));
    return kind !== 'tax' || table.kind !== 'tax';
  });

const stepName = ({ kind, name }) => (kind ? name : 'base');

/** What a step adds, from what its rows are worth. */
function amountOf({ kind }, worth, running) {
  if (kind === 'discount') return lesser(greater(worth, 0), greater(running, 0)).negated;
  if (kind === 'minimum') return greater(0, worth.minus(running));
  if (kind === 'maximum') return lesser(0, worth.minus(running));
  return worth;
}

const isListed = ({ kind }, rows, amount) =>
  kind === 'minimum' || kind === 'maximum' ? amount.sign !== 0 : rows.length > 0;

class Checkout {
  constructor(book, { facts = {}, lines, stay }, { scale, rounding = 'half-up' }, note) {
    Object.assign(this, { book, chosenScale: scale, rounding, note });
    this.lines = stay
      ? [this.stayLine(stay, facts)]
      : lines.map((line, at) => this.line(line, at + 1, facts));
    const scopes = this.lines.map(({ scope }) => scope);
    this.finder = new RowFinder(book, scopes, note);
    this.orderScope = {
      note,
      given: facts,
      lines: scopes,
      quantity: sum(scopes.map(({ quantity }) => quantity)),
    };
  }

  line({ facts = {}, quantity }, number, orderFacts) {
    const { prices, resources, stays } = this.book;
    const own = Object.entries(facts).filter(([, value]) => value !== undefined);
    const given = { ...orderFacts, ...Object.fromEntries(own) };
    const count = exact(quantity ?? given[prices.quantityCondition] ?? given.quantity ?? 1);
    const resource = stays && resources.byId.get(given[stays.resource]);
    return { steps: [], scope: { note: this.note, number, given, resource, quantity: count } };
  }

  stayLine({ resource, from, to }, facts) {
    const count = (Date.parse(to) - Date.parse(from)) / DAY;
    const nights = times(count, (night) => {
      const date = isoDate(Date.parse(from) + night * DAY);
      const known = { resource, date, weekday: weekdayOf(date), nights: count };
      const filled = Object.fromEntries(
        Object.entries(this.book.stays).map(([role, name]) => [name, known[role]]),
      );
      const { steps, scope } = this.line({ quantity: count }, 1, facts);
      return { steps, night, scope: { ...scope, filled, resource: this.book.resources.byId.get(resource) } };
    });
    return { steps: [], nights, scope: nights[0].scope };
  }

  get scale() {
    return this.chosenScale ?? MINOR_UNITS[this.finder.currency] ?? 2;
  }

  round(amount) {
    this.firstScale ??= this.scale;
    return amount.rounded(this.scale, this.rounding);
  }

  /** Adds a rounded step to a line. Each night takes its own part of it, or else an equal share. */
  record(line, step, nightly) {
    line.steps.push(step);
    for (const [at, night] of (line.nights ?? []).entries())
      night.steps.push({ ...step, amount: nightly?.[at] ?? step.amount.over(line.nights.length) });
  }

  /** What a table is looked up for in a line: each of its nights, or the line itself. */
  subjectsOf(table, line) {
    return table.per === 'unit' && line.nights ? line.nights : [line];
  }

  /** A line's step, not rounded. */
  priceLine(table, line) {
    const rows = [];
    const subjects = this.subjectsOf(table, line);
    const parts = subjects.map((subject) => {
      const found = this.finder.worthOf(table, subject, basisOf(table, subject), rows);
      rows.push(...found.rows);
      if (!table.kind) subject.price = this.finder.fitting(table, subject).at(-1).row;
      return found.rows.length > 0 ? amountOf(table, found.worth, runningTotal(subject)) : ZERO;
    });
    return { rows: unique(rows), amount: sum(parts), nightly: subjects === line.nights ? parts : undefined };
  }

  addToLines(table) {
    const found = tryAll(this.lines, (line) => this.priceLine(table, line));
    for (const [at, line] of this.lines.entries()) {
      const { rows, amount, nightly } = found[at];
      if (!isListed(table, rows, amount)) continue;
      const rounded = this.round(amount);
      // The nights of a stay may sum to more than its rounded steps, so a discount is held to those once more.
      const held = table.kind === 'discount' ? amountOf(table, rounded.negated, runningTotal(line)) : rounded;
      this.record(line, { table, rows, amount: held }, nightly);
    }
  }

  addToOrder(table) {
    const order = { scope: this.orderScope, steps: this.lines.flatMap(({ steps }) => steps) };
    const { rows, amount } = this.priceLine(table, order);
    if (!isListed(table, rows, amount)) return;
    const totals = this.lines.map(runningTotal);
    const weights = totals.some(({ sign }) => sign > 0) ? totals.map((total) => greater(total, 0)) : totals;
    const shares = spread(this.round(amount), weights, this.scale);
    for (const [at, line] of this.lines.entries()) {
      line.price ??= order.price;
      this.record(line, { table, rows, amount: shares[at] });
    }
  }

  /** For each line, a tax's rows, and its basis and rate in each night or in the line as a whole. */
  ratesOf(table) {
    return tryAll(this.lines, (line) => {
      const parts = this.subjectsOf(table, line).map((subject) => {
        const { rows, worth } = this.finder.worthOf(table, subject, 1);
        return { rows, rate: worth, basis: basisOf(table, subject) };
      });
      return { table, parts, rows: unique(parts.flatMap(({ rows }) => rows)) };
    });
  }

  /** Settles an added tax, or included ones that are taken out together. `taxes` has the `ratesOf` each. */
  addTaxes(taxes) {
    const [[{ table: first }]] = taxes;
    const lines = this.lines.map((line, at) => {
      const own = taxes.map((tax) => tax[at]);
      const divisor = (part) => (first.included ? sum(own.map(({ parts }) => parts[part].rate)).plus(1) : 1);
      const due = own.map(({ parts }) =>
        parts.map(({ rate, basis }, part) => basis.times(rate).over(divisor(part))),
      );
      const rates = own
        .map(({ rows, parts: [{ rate }] }) => rows.length > 0 && `${rate.top}/${rate.bottom}`)
        .join();
      return { line, own, due, rates, basis: basisOf(first, line) };
    });
    for (const group of groupsOf(lines, (line) => (first.per === 'order' ? line.rates : line))) {
      if (group.length > 1) this.note('lines taxed together');
      const dues = taxes.map((_, tax) => sum(group.flatMap(({ due }) => due[tax])));
      const bases = group.map(({ basis }) => basis);
      const whole = first.included
        ? sum(bases).minus(this.round(sum(bases).minus(sum(dues))))
        : this.round(sum(dues));
      for (const [tax, amount] of spread(whole, dues, this.scale).entries()) {
        const shares = spread(amount, bases, this.scale);
        for (const [at, { line, own, due }] of group.entries()) {
          const { table, rows } = own[tax];
          const nightly = table.per === 'unit' ? due[tax] : undefined;
          if (rows.length > 0) this.record(line, { table, rows, amount: shares[at] }, nightly);
        }
      }
    }
  }

  add(table) {
    const isStay = this.lines[0].nights;
    return table.per === 'order' && !isStay ? this.addToOrder(table) : this.addToLines(table);
  }

  /** Tells every scope the order's running total. */
  fillSubtotal() {
    const subtotal = sum(this.lines.map(runningTotal));
    const subjects = this.lines.flatMap((line) => line.nights ?? [line]);
    for (const scope of [this.orderScope, ...subjects.map(({ scope }) => scope)]) scope.subtotal = subtotal;
  }

  run() {
    const { prices, guards, adjustments } = this.book;
    this.add(prices);
    for (const line of this.lines) {
      line.price ??= line.nights[0].price;
      for (const subject of line.nights ?? [line]) subject.scope.base = subject.price ?? line.price;
    }
    if (prices.per === 'order') this.orderScope.base = this.lines[0].price;
    this.fillSubtotal();
    tryAll(guards, (guard) => tryAll(this.lines, ({ scope }) => lookUp(this.book, guard, scope)));
    const included = [];
    for (const table of adjustments.filter(({ kind }) => kind !== 'tax')) {
      this.add(table);
      this.fillSubtotal();
    }
    tryAll(
      adjustments.filter(({ kind }) => kind === 'tax'),
      (table) => {
        if (table.included) included.push(this.ratesOf(table));
        else this.addTaxes([this.ratesOf(table)]);
        this.fillSubtotal();
      },
    );
    for (const taxes of groupsOf(included, ([{ table }]) => String(table.of?.toSorted()))) {
      if (taxes.length > 1) this.note('taxes taken out together');
      this.addTaxes(taxes);
    }
  }

  /** The sums and steps of a line, or of all lines. */
  summary(steps, withIds) {
    const [total, tax] = [runningTotal({ steps }), sumOf(steps, ({ table }) => table.kind === 'tax')];
    const listed = this.book.tables.flatMap((table) => {
      const own = steps.filter((step) => step.table === table);
      if (own.length === 0) return [];
      return {
        name: stepName(table),
        amount: sum(own.map(({ amount }) => amount)).text(this.scale),
        ...(withIds && { ids: own[0].rows.map(({ id }) => id) }),
        ...(table.included && { included: true }),
      };
    });
    return {
      net: total.minus(tax).text(this.scale),
      tax: tax.text(this.scale),
      total: total.text(this.scale),
      steps: listed,
    };
  }
}

/** As `book.total`, with the model's own rows as prices and numbers as quantities. Throws a `Refusal`. */
export function naiveTotal(book, order, options = {}, note = () => {}) {
  const checkout = new Checkout(book, order, options, note);
  const { lines } = checkout;
  if (lines.length > 0) checkout.run();
  // A late step may be the first to name the currency, whose scale holds for all.
  if (checkout.scale !== (checkout.firstScale ?? checkout.scale))
    return naiveTotal(book, order, { ...options, scale: checkout.scale }, note);
  return {
    currency: checkout.finder.currency,
    ...checkout.summary(lines.flatMap(({ steps }) => steps)),
    lines: lines.map(({ price, scope, steps }) => ({
      price,
      quantity: Number(scope.quantity.text(6)),
      ...checkout.summary(steps, true),
    })),
  };
}
