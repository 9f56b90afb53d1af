import type { Engine } from '../core/engine.js';
import type { Field, TableSchema } from '../core/schema.js';
import { writeFact } from '../encode/facts.js';
import { writeIndexes } from '../encode/page.js';
import type { Zone } from '../values/zone.js';
import { readFound } from './found.js';
import { KnownFacts } from './known-facts.js';

const batchSize = 1024;

/** `find` and `findMany` (`Finder` in the core). Facts are remembered; answers never are. */
export class Finder {
  readonly #engine: Engine;
  readonly #table: string;
  readonly #facts: KnownFacts;

  constructor(engine: Engine, table: TableSchema, zone: Zone) {
    this.#engine = engine;
    this.#table = table.name;
    this.#facts = new KnownFacts(
      table.conditions,
      (request, fact, condition) => writeFact(request.u32(condition.index), fact, condition, zone),
      table.conditions.all.filter(({ kind }) => kind === 'prefix'),
    );
  }

  findMany(
    version: number,
    factsList: readonly unknown[],
    fields: readonly Field[],
    complete: boolean,
  ): unknown[] {
    return this.#facts.during('find', () => {
      const results = new Array<unknown>(factsList.length);
      for (let start = 0; start < results.length; start += batchSize) {
        const count = Math.min(batchSize, results.length - start);
        const request = this.#engine.request('find', version).text(this.#table).flag(complete);
        writeIndexes(request, fields);
        const handles = this.#facts.write(request, factsList, start, count);
        request.u32(count).numbers(handles);
        readFound(this.#engine, this.#engine.send(request), fields, results, start, count);
      }
      return results;
    });
  }
}
