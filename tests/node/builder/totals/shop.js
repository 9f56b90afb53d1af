import assert from 'node:assert/strict';
import { built } from '../../support/building.js';

export const prices = {
  source: [
    { id: 'p1', product: 'mug', tax_class: 'standard', weight: '0.4', amount: '10.00' },
    { id: 'p2', product: 'book', tax_class: 'reduced', weight: '1.2', amount: '20.00' },
  ],
  conditions: ['product'],
};

export const step = (name, kind, source = [{ amount: '1' }], options = {}) => ({
  name,
  kind,
  source,
  ...options,
});

export const shop = (...adjustments) => ({ prices, adjustments });

export const zones = { name: 'zones', source: [{ country: 'GB', zone: 'home' }], gives: ['zone'] };

/** Two homes at 100 a night. */
export function homes(adjustments, stays = {}) {
  return {
    prices: { source: [{ home: null, date: null, amount: '100' }] },
    adjustments,
    resources: {
      source: [
        { id: '1', city: 'Rome' },
        { id: '2', city: 'Pisa' },
      ],
    },
    calendar: { from: '2027-01-01', to: '2028-01-01' },
    stays: { resource: 'home', date: 'date', ...stays },
  };
}

/** A book whose build must give no warning. */
export async function quietly(options) {
  const { book, warnings } = await built(options);
  assert.deepEqual(warnings, []);
  return book;
}

/** The amounts of an order of one line, by step. */
export function stepsOf(book, facts, quantity) {
  const { steps } = book.total({ facts, lines: [{ quantity }] });
  return Object.fromEntries(steps.map(({ name, amount }) => [name, amount]));
}
