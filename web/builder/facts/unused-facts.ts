import { show } from '../../runtime/errors.js';
import type { FactFlow } from './fact-flow.js';
import type { TableFacts } from './table-facts.js';

/** Why a fact that a lookup gives does not reach a table that reads it, if it does not. */
function obstacleTo(flow: FactFlow, lookup: TableFacts, name: string): string | undefined {
  const readers = flow.tables.flatMap((table) =>
    table.reads
      .filter((read) => read.name === name)
      .map((read) => ({ table, supply: flow.supplyOf(table, read) })),
  );
  const early = readers.find(({ supply }) => !supply);
  if (early) return `${early.table.title} reads it earlier; change their order`;
  // A lookup that may find no row leaves the fact to the next.
  const isReached = ({ supply }: (typeof readers)[number]) =>
    flow.lookups.some(
      (other) => other === supply?.table && (other === lookup || other.options.required === false),
    );
  if (readers.some(isReached)) return undefined;
  const winner = readers[0]?.supply;
  if (!winner) return 'no table reads that; correct the name, or leave it out';
  return `that ${winner.table ? `comes from ${winner.table.title} first` : 'is filled in'}; rename one`;
}

/** By default a lookup gives its labels too, so there one fact that is used will do. */
export function warnOfUnusedFacts(flow: FactFlow, lookup: TableFacts): void {
  const names = lookup.supplies.map(({ name }) => name.normalize());
  const unused = names.flatMap((name) => {
    const obstacle = obstacleTo(flow, lookup, name);
    return obstacle ? [{ name, obstacle }] : [];
  });
  const isRead = (name: string) => flow.tables.some(({ reads }) => reads.some((read) => read.name === name));
  const shown =
    lookup.options.gives || unused.length === names.length
      ? unused
      : unused.filter(({ name }) => isRead(name));
  for (const { name, obstacle } of shown)
    lookup.warner.warn(`${lookup.title} gives ${show(name)} (see ${lookup.path}.gives), but ${obstacle}`);
}
