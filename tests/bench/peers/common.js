/** The selected fields of a row, as a new object. */
export const priceOf = ({ id, amount, currency }) => ({ id, amount, currency });

const compareIds = (left, right) => (left.id < right.id ? -1 : 1);

/** Candidates as Ratebook lists those that rank alike: the first 20 by id. */
export const firstById = (rows) => rows.map(priceOf).sort(compareIds).slice(0, 20);

export const byAmount = (left, right) => left.cents - right.cents || compareIds(left, right);

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Keeps `best` as the 20 lowest items so far, in order. */
export function keepLowest(best, item, compare) {
  if (best.length === 20 && compare(item, best[19]) > 0) return;
  let at = Math.min(best.length, 19);
  for (; at > 0 && compare(item, best[at - 1]) < 0; at--) best[at] = best[at - 1];
  best[at] = item;
}
