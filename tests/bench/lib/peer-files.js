import { workload } from '../data/workloads.js';
import { indexes, loadSqlite, sqliteOf } from '../peers/sqlite.js';
import { dataFileOf } from './files.js';

/** The paths of a catalogue as JSON, and as an SQLite file with its look-up index. */
export async function peerFiles(name) {
  const { rows } = workload(name);
  const sqlite = await loadSqlite();
  return {
    json: dataFileOf(`${name}.json`, () => JSON.stringify([...rows()])),
    sqlite: dataFileOf(`${name}.sqlite`, () => sqliteOf(sqlite, rows(), [indexes.lookup]).export()),
  };
}
