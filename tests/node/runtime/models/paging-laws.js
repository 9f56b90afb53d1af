/**
 * Reads page after page with a change between each two, and lists the rows that break the paging laws: a row
 * that matches throughout, and whose sort values do not change, is seen, and is seen once.
 * - `readPage()` gives `{ ids, more }`.
 * - `matching()` gives the model's matching rows now, as a map from id to sort values.
 */
export function brokenLaws({ readPage, matching, change }) {
  const steady = matching();
  const sightings = new Map();
  for (;;) {
    const { ids, more } = readPage();
    for (const id of ids) sightings.set(id, (sightings.get(id) ?? 0) + 1);
    if (!more) break;
    change();
    const now = matching();
    for (const [id, sortValues] of steady) if (now.get(id) !== sortValues) steady.delete(id);
  }
  const ids = [...steady.keys()];
  return {
    steady: ids.length,
    skipped: ids.filter((id) => !sightings.has(id)),
    repeated: ids.filter((id) => sightings.get(id) > 1),
  };
}

/** A `readPage` that follows cursors forwards or backwards. */
export function byCursor(search, direction, size, idOf = (node) => node.id) {
  let cursor;
  return () => {
    const forward = direction === 'forward';
    const { edges, pageInfo } = search(
      forward ? { first: size, after: cursor } : { last: size, before: cursor },
    );
    cursor = forward ? pageInfo.endCursor : pageInfo.startCursor;
    return {
      ids: edges.map(({ node }) => idOf(node)),
      more: forward ? pageInfo.hasNextPage : pageInfo.hasPreviousPage,
    };
  };
}

/** A `readPage` that counts rows, which is what the laws exist to rule out. */
export function byOffset(list, size) {
  let offset = 0;
  return () => {
    const rows = list({ limit: size + 1, offset });
    offset += size;
    return { ids: rows.slice(0, size).map(({ id }) => id), more: rows.length > size };
  };
}
