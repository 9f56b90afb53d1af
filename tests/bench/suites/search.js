import { workload } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { contender, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { plainSearch, rowsWithCents } from '../peers/plain-search.js';
import { indexes, loadSqlite, sqliteOf, sqliteSearch } from '../peers/sqlite.js';
import { number } from '../report/format.js';

async function peersOf(catalogue) {
  const rows = rowsWithCents(catalogue);
  const peers = { 'plain JavaScript': { run: (where) => plainSearch(rows, where) } };
  if (catalogue.name !== 'grid-487k') return peers;
  return {
    ...peers,
    'sql.js': { run: sqliteSearch(sqliteOf(await loadSqlite(), rows, [indexes.amount])).search },
  };
}

export default async function search(report, { withPeers }) {
  for (const name of ['grid-487k', 'grid-2m']) {
    const catalogue = workload(name);
    const job = catalogue.jobs.search;
    const book = await open(snapshotBytes(name));
    const figures = race(job, {
      Ratebook: contender(book, job),
      ...(withPeers && (await peersOf(catalogue))),
    });
    const size = `${number(catalogue.count)} prices`;
    report.compare('Filter, cheapest 20', size, figures);
    if (name === 'grid-2m') report.atMost(`one search, ${size}`, figures.Ratebook, 10);
  }
}
