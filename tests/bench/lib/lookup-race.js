// The look-up peers, shared by the suites that vary the size and the shape of the catalogue.
import roaring from 'roaring-wasm';
import { joinedKeyMap, offeringScan } from '../peers/plain-lookups.js';
import { roaringLookups } from '../peers/roaring.js';
import { indexes, loadSqlite, sqliteLookups, sqliteOf } from '../peers/sqlite.js';
import { pricesOf } from './answers.js';
import { contender, mapValues, race } from './measure.js';

/** Each has `find(facts)`. */
export async function lookupPeers(rows) {
  await roaring.roaringLibraryInitialize();
  const peers = {
    'roaring-wasm by hand': roaringLookups(roaring, rows),
    'Map on a joined key': joinedKeyMap(rows),
    'sql.js': sqliteLookups(sqliteOf(await loadSqlite(), rows, [indexes.lookup])),
    'scan of one offering': offeringScan(rows),
  };
  globalThis.gc();
  return peers;
}

export function raceLookups(book, job, peers) {
  const looped = mapValues(peers, ({ find }) => ({ run: (list) => list.map(find) }));
  return race(job, { Ratebook: contender(book, job, pricesOf), ...looped });
}
