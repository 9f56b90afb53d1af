import type { Request } from '../core/request.js';
import type { Named, Names } from '../core/schema.js';
import { type Given, invalid, record } from '../encode/arguments.js';

/** Bounds the facts that both sides remember, counted in values and in hundreds of bytes. */
const mostRemembered = 16_384;
const longestRememberedList = 16;

/** The handle of a list of values, and the lists that are one value longer. */
interface Lists {
  handle?: number;
  longer?: Map<unknown, Lists>;
}

interface Slot {
  readonly named: Named;
  readonly handles: Map<unknown, number>;
  lists: Lists;
  /** Keeping such facts would cost more than sending them again. */
  readonly seldomRepeats: boolean;
}

/** An array or a Date can change after the call. */
const isFixed = (value: unknown) => value === null || typeof value !== 'object';

function placeOfList(slot: Slot, values: readonly unknown[]): Lists {
  if (values.length > longestRememberedList || !values.every(isFixed)) return {};
  let lists = slot.lists;
  for (const value of values) {
    lists.longer ??= new Map();
    lists = lists.longer.get(value) ?? (lists.longer.set(value, {}).get(value) as Lists);
  }
  return lists;
}

/**
 * The facts that the core has been told. It hears each distinct fact once, so that a purchase then crosses the
 * boundary as one integer for each name.
 */
export class KnownFacts {
  readonly #names: Names<Named>;
  readonly #write: (request: Request, fact: unknown, named: Named) => number;
  readonly #slots: Slot[];
  /** The keys of the last facts, and their slots. The next usually has the same keys in the same order. */
  readonly #lastKeys: string[] = [];
  readonly #lastSlots: Slot[] = [];
  #handles = new Uint32Array();
  #known = 0;
  #weight = 0;
  #busy = false;

  /** `write` tells the core a new fact, and gives how many values it has. */
  constructor(
    names: Names<Named>,
    write: (request: Request, fact: unknown, named: Named) => number,
    seldomRepeating: readonly Named[] = [],
  ) {
    this.#names = names;
    this.#write = write;
    this.#slots = names.all.map((named) => ({
      named,
      handles: new Map(),
      lists: {},
      seldomRepeats: seldomRepeating.includes(named),
    }));
  }

  /** `call` writes facts, and sends them. */
  during<Result>(method: string, call: () => Result): Result {
    if (this.#busy)
      throw invalid(
        `${method} was called while the facts of another ${method} were being read. Pass plain facts.`,
      );
    this.#busy = true;
    try {
      return call();
    } catch (error) {
      // The core may not have heard of the latest facts.
      this.#forget();
      throw error;
    } finally {
      this.#busy = false;
    }
  }

  /** Writes the new facts of `count` purchases, and gives a handle for each name of each. Zero is none. */
  write(request: Request, factsList: readonly unknown[], start: number, count: number): Uint32Array {
    if (this.#weight > mostRemembered) this.#forget();
    const width = this.#slots.length;
    if (this.#handles.length < count * width) this.#handles = new Uint32Array(count * width);
    const handles = this.#handles.subarray(0, count * width).fill(0);
    const knownBefore = this.#known;
    const newFactsAt = request.u32(knownBefore).length;
    request.u32(0);
    for (let index = 0; index < count; index++)
      this.#writeHandles(request, factsList[start + index], handles, index * width);
    request.setU32(newFactsAt, this.#known - knownBefore);
    return handles;
  }

  #forget(): void {
    for (const slot of this.#slots) {
      slot.handles.clear();
      slot.lists = {};
    }
    this.#known = 0;
    this.#weight = 0;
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
        slots[position] = this.#slots[this.#names.get(key).index] as Slot;
        keys[position] = key;
      }
      const slot = slots[position++] as Slot;
      handles[at + slot.named.index] = slot.handles.get(fact) ?? this.#learn(request, slot, fact);
    }
  }

  #learn(request: Request, slot: Slot, fact: unknown): number {
    const list = Array.isArray(fact) ? placeOfList(slot, fact) : undefined;
    if (list?.handle) return list.handle;
    const before = request.length;
    this.#weight += this.#write(request, fact, slot.named) + (request.length - before) / 100;
    const handle = ++this.#known;
    if (list) list.handle = handle;
    else if (isFixed(fact) && !slot.seldomRepeats) slot.handles.set(fact, handle);
    return handle;
  }
}
