import roaring from 'roaring-wasm';
import { workload } from '../data/workloads.js';
import { candidatesOf } from '../lib/answers.js';
import { snapshotBytes } from '../lib/files.js';
import { lookupPeers, raceLookups } from '../lib/lookup-race.js';
import { contender, mapValues, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { partialKeyMap } from '../peers/plain-lookups.js';
import { roaringLookups } from '../peers/roaring.js';
import { indexes, loadSqlite, sqliteLookups, sqliteOf } from '../peers/sqlite.js';

const caption = '3,000 look-ups, 487,200 prices';

async function partialPeers(rows) {
  await roaring.roaringLibraryInitialize();
  const peers = {
    'roaring-wasm by hand': roaringLookups(roaring, rows),
    'Map on a joined key': partialKeyMap(rows),
    'sql.js': sqliteLookups(sqliteOf(await loadSqlite(), rows, [indexes.withoutOffering])),
  };
  return mapValues(peers, ({ candidates }) => ({ run: (list) => list.map(candidates) }));
}

export default async function shapes(report, { withPeers }) {
  for (const [name, label] of Object.entries({ shuffled: 'shuffled rows', skewed: 'skewed values' })) {
    const { rows, jobs } = workload(name);
    const book = await open(snapshotBytes(name));
    report.compare(
      caption,
      label,
      raceLookups(book, jobs.lookups, withPeers ? await lookupPeers([...rows()]) : {}),
    );
  }

  const { rows, jobs } = workload('grid-487k');
  const book = await open(snapshotBytes('grid-487k'));
  const peers = withPeers ? await partialPeers([...rows()]) : {};
  const figures = race(jobs.partial, { Ratebook: contender(book, jobs.partial, candidatesOf), ...peers });
  report.compare(caption, 'leading condition left out', figures);
}
