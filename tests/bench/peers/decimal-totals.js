// The shop's checkout written by hand: a Map for each table, and decimal.js for the money.
import Decimal from 'decimal.js';
import * as shop from '../data/checkout.js';
import { groupBy } from './common.js';
import { joinedKeyMap } from './plain-lookups.js';

const zero = new Decimal(0);
const cent = new Decimal('0.01');
const rounded = (amount) => amount.toDecimalPlaces(2, Decimal.ROUND_HALF_UP);
const sum = (amounts) => amounts.reduce((total, amount) => total.plus(amount), zero);

const moneyRow = (row) => ({ ...row, amount: new Decimal(row.amount) });
const rateRow = ({ id, amount }) => ({ id, rate: new Decimal(amount.replace('%', '')).div(100) });

/** Shares in proportion to the weights. Leftover cents go to the largest remainders, the earlier first. */
function spread(amount, weights) {
  const [cents, whole] = [amount.times(100), sum(weights)];
  const parts = weights.map((weight) => {
    const exact = cents.times(weight);
    const share = exact.divToInt(whole);
    return { share, remainder: exact.minus(share.times(whole)) };
  });
  const leftover = cents.minus(sum(parts.map(({ share }) => share))).toNumber();
  const byRemainder = parts.toSorted((left, right) => right.remainder.comparedTo(left.remainder));
  for (const part of byRemainder.slice(0, leftover)) part.share = part.share.plus(1);
  return parts.map(({ share }) => share.times(cent));
}

/** Gives a function from an order to its bill. The small tables' amounts are parsed once, beforehand. */
export function decimalTotals(rows) {
  const prices = joinedKeyMap(rows);
  const extras = new Map(shop.extras.map((row) => [row.extra, moneyRow(row)]));
  const discounts = new Map(shop.discounts.map((row) => [row.group, rateRow(row)]));
  const delivery = groupBy(shop.delivery.map(moneyRow), ({ country }) => country);
  const vat = new Map(shop.vat.map((row) => [row.country, rateRow(row)]));

  return ({ facts: { country }, lines: ordered }) => {
    const sums = { base: null, extras: null, discount: null, delivery: null, vat: null };
    function list(line, name, amount, ids) {
      line.steps.push({ name, amount: amount.toFixed(2), ids });
      sums[name] = sums[name]?.plus(amount) ?? amount;
      return amount;
    }
    function add(line, name, amount, ids) {
      line.net = line.net.plus(list(line, name, amount, ids));
    }

    const lines = ordered.map(({ facts, quantity }) => {
      const price = prices.row(facts);
      const line = { price, quantity, steps: [] };
      line.net = list(line, 'base', new Decimal(price.amount).times(quantity), [price.id]);
      if (facts.extra.length > 0) {
        const chosen = facts.extra.map((name) => extras.get(name));
        const each = sum(chosen.map(({ amount }) => amount));
        add(line, 'extras', each.times(quantity), chosen.map(({ id }) => id).sort());
      }
      const discount = discounts.get(facts.group);
      if (discount) add(line, 'discount', rounded(line.net.times(discount.rate)).negated(), [discount.id]);
      return line;
    });

    const nets = lines.map(({ net }) => net);
    const subtotal = sum(nets);
    const band = delivery.get(country).findLast(({ from }) => subtotal.gte(from));
    for (const [at, share] of spread(band.amount, nets).entries())
      add(lines[at], 'delivery', share, [band.id]);

    const { id, rate } = vat.get(country);
    const billed = lines.map((line) => {
      const { price, quantity, net, steps } = line;
      const tax = list(line, 'vat', rounded(net.times(rate)), [id]);
      return {
        price,
        quantity,
        net: net.toFixed(2),
        tax: tax.toFixed(2),
        total: net.plus(tax).toFixed(2),
        steps,
      };
    });
    const net = subtotal.plus(band.amount);
    return {
      currency: lines[0].price.currency,
      net: net.toFixed(2),
      tax: sums.vat.toFixed(2),
      total: net.plus(sums.vat).toFixed(2),
      steps: Object.entries(sums)
        .filter(([, amount]) => amount)
        .map(([name, amount]) => ({ name, amount: amount.toFixed(2) })),
      lines: billed,
    };
  };
}
