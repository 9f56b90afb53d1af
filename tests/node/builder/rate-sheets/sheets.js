import assert from 'node:assert/strict';
import { built, csv } from '../../support/building.js';

/** Prices from the lines of a file, with these conditions. */
export const sheet = (lines, conditions, options = {}, reader = {}) => ({
  prices: { source: csv(lines, reader), conditions, ...options },
});

/** The prices of a book that builds with no warning. */
export const quietPrices = async (options) => (await built({ strict: true, ...options })).book.prices;

/** For each value of a fact, the amount as a number, or else the status. */
export function amounts(prices, name, values, facts = {}) {
  return values.map((value) => {
    const { status, price } = prices.find({ ...facts, [name]: value }, { complete: true });
    return status === 'found' ? Number(price.amount) : status;
  });
}

/** The one warning of a build. */
export async function warningOf(options) {
  const { warnings } = await built(options);
  assert.equal(warnings.length, 1, warnings.map(({ message }) => message).join('\n'));
  return warnings[0];
}

/** The condition that a message gives to paste. */
export function pastedCondition(message) {
  const json = /write the condition as (\{.*?\})/.exec(message)?.[1];
  assert.ok(json, message);
  return JSON.parse(json);
}
