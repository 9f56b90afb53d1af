import { csv } from '../support/building.js';

/** A table's source from text such as `'sku,amount; tea,4.50'`. */
export const rows = (text) => csv(text.split('; '));

export const line = (facts, quantity) => ({ facts, quantity });

/** The amounts of a bill or a line, by step. */
export const amountsOf = ({ steps }) => Object.fromEntries(steps.map(({ name, amount }) => [name, amount]));

/** The options of an adjustment, whose source is as `rows` takes it. */
export const step = (kind, name, source, options) => ({ kind, name, source: rows(source), ...options });
