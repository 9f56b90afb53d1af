// Which values share a part. Each value has a hash, and a part has a span of hashes. A span is halved until it has
// few rows or one value (extendible hashing). So small values share a part, a large one has its own, and a change
// to one value's rows moves no other value unless it tips its own span over the size.

/** A part is halved if it has more rows than this, or than its share of `partsWanted`. */
const leastRows = 256;
const partsWanted = 512;

interface Hashed {
  hash: number;
  rows: number;
}

const rowsOf = (values: readonly Hashed[]) => values.reduce((sum, { rows }) => sum + rows, 0);

/** The values of each part, and the hash at which its span starts, in order. */
export function shareOut<Item extends Hashed>(values: readonly Item[]): { from: number; members: Item[] }[] {
  // A power of two, so that it stays as it is while the data grows a little.
  const mostRows = Math.max(leastRows, 2 ** Math.ceil(Math.log2(rowsOf(values) / partsWanted)));
  const halve = (members: Item[], from: number, span: number): { from: number; members: Item[] }[] => {
    if (members.length === 0) return [];
    if (members.length === 1 || span === 1 || rowsOf(members) <= mostRows) return [{ from, members }];
    const middle = from + span / 2;
    return [
      ...halve(
        members.filter(({ hash }) => hash < middle),
        from,
        span / 2,
      ),
      ...halve(
        members.filter(({ hash }) => hash >= middle),
        middle,
        span / 2,
      ),
    ];
  };
  return halve([...values], 0, 2 ** 32);
}
