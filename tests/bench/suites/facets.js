import roaring from 'roaring-wasm';
import { workload } from '../data/workloads.js';
import { facetLines, pageAndFacets } from '../lib/answers.js';
import { snapshotBytes } from '../lib/files.js';
import { contender, mapValues, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { plainFacets, rowsWithCents } from '../peers/plain-search.js';
import { roaringFacets } from '../peers/roaring.js';
import { itemsFacets, oramaFacets } from '../peers/search-libraries.js';
import { indexes, loadSqlite, sqliteOf, sqliteSearch } from '../peers/sqlite.js';

const title = 'Filter, cheapest 20, 7 facets';
const labels = {
  'grid-487k': '487,200 prices',
  shuffled: 'shuffled rows',
  skewed: 'skewed values',
  'grid-2m': '1,997,520 prices',
};

/** The libraries that are slow to load run on the first catalogue only. */
async function peersOf(catalogue) {
  const rows = rowsWithCents(catalogue);
  await roaring.roaringLibraryInitialize();
  const peers = {
    'roaring-wasm by hand': roaringFacets(roaring, rows),
    'plain JavaScript': (where) => plainFacets(rows, where),
  };
  if (catalogue.name === 'grid-487k') {
    peers.ItemsJS = itemsFacets(rows);
    peers['sql.js'] = sqliteSearch(
      sqliteOf(await loadSqlite(), rows, [indexes.amount, indexes.facets]),
    ).facets;
    peers.Orama = await oramaFacets(rows);
  }
  globalThis.gc();
  return mapValues(peers, (run) => ({
    run,
    read: ({ page, facets }) => ({ page, facets: facetLines(facets) }),
  }));
}

export default async function facets(report, { withPeers }) {
  for (const [name, label] of Object.entries(labels)) {
    const catalogue = workload(name);
    const job = catalogue.jobs.facets;
    const book = await open(snapshotBytes(name));
    const peers = withPeers ? await peersOf(catalogue) : {};
    const figures = race(job, { Ratebook: contender(book, job, pageAndFacets), ...peers });
    report.compare(title, label, figures, { chart: name === 'grid-487k' ? title : undefined });
    if (name === 'grid-487k') report.faster(job.title, figures, 20);
  }
}
