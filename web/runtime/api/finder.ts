import type { Engine } from '../core/engine.js';
import type { Request } from '../core/request.js';
import type { Field, Named, TableSchema } from '../core/schema.js';
import { type Given, invalid, record } from '../encode/arguments.js';
import { writeFact } from '../encode/facts.js';
import { writeIndexes } from '../encode/page.js';
import type { Zone } from '../values/zone.js';
import { readFound } from './found.js';

const batchSize = 1024;
/** Bounds the facts that both sides remember, counted in values and in hundreds of bytes. */
const mostRemembered = 16_384;

interface Slot {
  readonly condition: Named;
  readonly handles: Map<unknown, number>;
}

/**
 * `find` and `findMany`. The core is told each distinct fact once, so a look-up crosses the boundary as one
 * integer for each condition (`Finder` in the core). Facts are remembered; answers never are.
 */
export class Finder {
  readonly #engine: Engine;
  readonly #table: TableSchema;
  readonly #zone: Zone;
  readonly #slots: Slot[];
  /** The keys of the last facts, and their slots. The next usually has the same keys in the same order. */
  readonly #lastKeys: string[] = [];
  readonly #lastSlots: Slot[] = [];
  #handles = new Uint32Array();
  #known = 0;
  #weight = 0;
  #busy = false;

  constructor(engine: Engine, table: TableSchema, zone: Zone) {
    this.#engine = engine;
    this.#table = table;
    this.#zone = zone;
    this.#slots = table.conditions.all.map((condition) => ({ condition, handles: new Map() }));
  }

  findMany(
    version: number,
    factsList: readonly unknown[],
    fields: readonly Field[],
    complete: boolean,
  ): unknown[] {
    if (this.#busy)
      throw invalid('find was called while the facts of another find were being read. Pass plain facts.');
    const results = new Array<unknown>(factsList.length);
    this.#busy = true;
    try {
      for (let start = 0; start < results.length; start += batchSize) {
        const count = Math.min(batchSize, results.length - start);
        const request = this.#engine.request('find', version).text(this.#table.name).flag(complete);
        writeIndexes(request, fields);
        this.#writeBatch(request, factsList, start, count);
        readFound(this.#engine, this.#engine.send(request), fields, results, start, count);
      }
    } catch (error) {
      // The core may not have heard of the latest facts.
      this.#forget();
      throw error;
    } finally {
      this.#busy = false;
    }
    return results;
  }

  #forget(): void {
    for (const { handles } of this.#slots) handles.clear();
    this.#known = 0;
    this.#weight = 0;
  }

  #writeBatch(request: Request, factsList: readonly unknown[], start: number, count: number): void {
    if (this.#weight > mostRemembered) this.#forget();
    const width = this.#slots.length;
    if (this.#handles.length < count * width) this.#handles = new Uint32Array(count * width);
    const handles = this.#handles.subarray(0, count * width).fill(0);
    const knownBefore = this.#known;
    const newFactsAt = request.u32(knownBefore).length;
    request.u32(0);
    for (let index = 0; index < count; index++)
      this.#writeHandles(request, factsList[start + index], handles, index * width);
    request
      .setU32(newFactsAt, this.#known - knownBefore)
      .u32(count)
      .numbers(handles);
  }

  #writeHandles(request: Request, given: unknown, handles: Uint32Array, at: number): void {
    const keys = this.#lastKeys;
    const slots = this.#lastSlots;
    const plain = given && Object.getPrototypeOf(given) === Object.prototype;
    const facts = plain ? (given as Given) : record(given, 'The facts');
    let position = 0;
    for (const key in facts) {
      const fact = facts[key];
      if (fact === undefined) continue;
      if (position === keys.length || keys[position] !== key) {
        slots[position] = this.#slots[this.#table.conditions.get(key).index] as Slot;
        keys[position] = key;
      }
      const slot = slots[position++] as Slot;
      handles[at + slot.condition.index] = slot.handles.get(fact) ?? this.#learn(request, slot, fact);
    }
  }

  #learn(request: Request, slot: Slot, fact: unknown): number {
    const before = request.length;
    this.#weight += writeFact(request, fact, slot.condition, this.#zone) + (request.length - before) / 100;
    const handle = ++this.#known;
    // An array or a Date can change after this call.
    if (fact === null || typeof fact !== 'object') slot.handles.set(fact, handle);
    return handle;
  }
}
