// first-answer.js CONTENDER FILE FACTS: prints the time from bytes in memory to a price, and the memory kept.
// Its JavaScript is loaded before the clock starts; its WebAssembly is compiled after. Needs --expose-gc.
import { readFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { select } from '../data/workloads.js';

const starters = {
  async Ratebook() {
    const { open } = await import('../../../dist/node/index.js');
    return async (bytes) => {
      const book = await open(bytes);
      return {
        find: (facts) => book.prices.find(facts, { select }).price,
        wasmBytes: () => book.info.memoryBytes,
      };
    };
  },
  async 'JSON.parse + Map'() {
    const { joinedKeyMap } = await import('../peers/plain-lookups.js');
    return (bytes) => joinedKeyMap(JSON.parse(new TextDecoder().decode(bytes)));
  },
  async 'sql.js'() {
    const { loadSqlite, sqliteLookups } = await import('../peers/sqlite.js');
    return async (bytes) => sqliteLookups(new (await loadSqlite()).Database(bytes));
  },
};

async function memory() {
  for (let pass = 0; pass < 2; pass++) {
    globalThis.gc();
    await nextTurn();
  }
  return process.memoryUsage();
}

async function timeStart(start, path, facts) {
  const bytes = new Uint8Array(readFileSync(path));
  const begun = performance.now();
  const opened = await start(bytes);
  const price = opened.find(facts);
  return { ms: performance.now() - begun, price, opened };
}

const [name, path, facts] = process.argv.slice(2);
const start = await starters[name]();
const before = await memory();
const { ms, price, opened } = await timeStart(start, path, JSON.parse(facts));
const after = await memory();
const outsideHeap = opened.wasmBytes?.() ?? after.external - before.external;
console.log(JSON.stringify({ ms, price, bytes: after.heapUsed - before.heapUsed + outsideHeap }));
