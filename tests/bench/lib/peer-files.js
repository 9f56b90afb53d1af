// The workloads in other formats than Ratebook's.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { workload } from '../data/workloads.js';
import { groupBy } from '../peers/common.js';
import { priceDownloads, rentalDownloads } from '../peers/downloads.js';
import { indexes, loadSqlite, sqliteOf } from '../peers/sqlite.js';
import { benchFolder, dataFile } from './files.js';

const peerFile = (name, write) => dataFile(join(benchFolder, 'peers'), name, write);

const csvCell = (value) => (String(value).includes(',') ? `"${value}"` : value);

/** The path of a catalogue as CSV. */
export function csvPath(name) {
  const { columns, rows } = workload(name);
  return peerFile(`${name}.csv`, (path) => {
    const lines = [`${columns}\n`];
    for (const row of rows()) {
      lines.push(`${columns.map((column) => csvCell(row[column]))}\n`);
      if (lines.length === 1000) appendFileSync(path, lines.splice(0).join(''));
    }
    appendFileSync(path, lines.join(''));
  });
}

/** The paths of a catalogue as JSON, and as an SQLite file with its look-up index. */
export async function peerFiles(name) {
  const rows = () => [...workload(name).rows()];
  const sqlite = await loadSqlite();
  return {
    json: peerFile(`${name}.json`, (path) => writeFileSync(path, JSON.stringify(rows()))),
    sqlite: peerFile(`${name}.sqlite`, (path) =>
      writeFileSync(path, sqliteOf(sqlite, rows(), [indexes.lookup]).export()),
    ),
  };
}

/** The path of a folder of gzipped files: all the JSON, the database, and in split/ the JSON of each value. */
export async function visitorFiles(name) {
  const data = workload(name);
  const sqlite = await loadSqlite();
  return peerFile(`${name}.downloads`, (folder) => {
    const { columns, rows, database } = data.rows ? priceDownloads(sqlite, data) : rentalDownloads(sqlite);
    const write = (file, contents) => writeFileSync(join(folder, `${file}.gz`), gzipSync(contents));
    mkdirSync(join(folder, 'split'), { recursive: true });
    write('whole.sqlite', database.export());
    database.close();
    write('whole.json', JSON.stringify({ columns, rows }));
    const splitAt = columns.indexOf(data.split);
    for (const [value, own] of groupBy(rows, (row) => row[splitAt])) {
      write(`split/${encodeURIComponent(value)}.json`, JSON.stringify({ columns, rows: own }));
    }
  });
}
