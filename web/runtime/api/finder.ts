import type { Engine } from '../core/engine.js';
import type { Request } from '../core/request.js';
import type { Field, Named, Schema } from '../core/schema.js';
import { type Given, invalid, record } from '../encode/arguments.js';
import { weekdaysOf } from '../encode/facts.js';
import { writeFact } from '../encode/filter.js';
import { writeIndexes } from '../encode/page.js';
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
 * integer for each condition (src/wire/batch_finder.h). Facts are remembered; answers never are.
 */
export class Finder {
  readonly #engine: Engine;
  readonly #schema: Schema;
  readonly #slots: Slot[];
  /** The keys of the last facts, and their slots. The next usually has the same keys in the same order. */
  readonly #lastKeys: string[] = [];
  readonly #lastSlots: Slot[] = [];
  /** In a book whose `stays` has a weekday: by the handle of a date, that of its weekday. */
  readonly #weekdays = new Map<number, number>();
  #handles = new Uint32Array();
  #known = 0;
  #weight = 0;
  #busy = false;

  constructor(engine: Engine, schema: Schema) {
    this.#engine = engine;
    this.#schema = schema;
    this.#slots = schema.conditions.all.map((condition) => ({ condition, handles: new Map() }));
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
        const request = this.#engine.request('find', version).flag(complete);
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
    this.#weekdays.clear();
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
      .bytes(handles);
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
        slots[position] = this.#slots[this.#schema.conditions.get(key).index] as Slot;
        keys[position] = key;
      }
      const slot = slots[position++] as Slot;
      handles[at + slot.condition.index] = slot.handles.get(fact) ?? this.#learn(request, slot, fact);
    }
    const { night } = this.#schema;
    if (night)
      handles[at + night.weekday.index] ||= this.#weekdays.get(handles[at + night.date.index] as number) ?? 0;
  }

  #learn(request: Request, slot: Slot, fact: unknown): number {
    const before = request.length;
    this.#weight +=
      writeFact(request, fact, slot.condition, this.#schema.zone) + (request.length - before) / 100;
    const handle = ++this.#known;
    // An array or a Date can change after this call.
    if (fact === null || typeof fact !== 'object') slot.handles.set(fact, handle);
    const { night, zone } = this.#schema;
    const weekdays = night?.date === slot.condition && weekdaysOf(fact, night.date, zone);
    if (weekdays) {
      const own = this.#slots[night.weekday.index] as Slot;
      const weekday = weekdays.length === 1 ? weekdays[0] : weekdays;
      this.#weekdays.set(handle, own.handles.get(weekday) ?? this.#learn(request, own, weekday));
    }
    return handle;
  }
}
