// The storage holds one index, for use with no network, and the values that `keep` was asked for. A newer index
// takes its place only once those values' parts are stored too. So a visitor who loses the connection half way
// through an update still has all that was kept, in the version before.
import { RatebookError } from '../runtime/errors.js';
import type { ReadOptions } from '../runtime/load/chunks.js';
import { describeCause } from '../runtime/load/location.js';
import { isDate } from '../runtime/values/kinds.js';
import { partFile } from './part-file.js';
import type { Parts } from './parts.js';
import { indexFile, type Part, partsFor, readIndex, type ShelfIndex } from './shelf-index.js';

/** Values of the split field, each as JSON, or null for all. */
type Selection = readonly string[] | null;

interface Note {
  /** With its query: the same folder under another query may be another shelf. */
  location: string;
  index: ShelfIndex;
  /** Left out until `keep` is called. */
  kept?: Selection | undefined;
}

const noteFile = 'index';

/** A Date is written as a list of its time, since as text it could mean another day. */
function selectionOf(only: readonly unknown[] | undefined): Selection {
  const plain = (value: unknown) =>
    isDate(value) ? [+value] : typeof value === 'bigint' ? `${value}` : value;
  return only?.map((value) => JSON.stringify(plain(value))) ?? null;
}

function valuesOf(selection: Selection): unknown[] | undefined {
  return selection
    ?.map((text) => JSON.parse(text))
    .map((value) => (Array.isArray(value) ? new Date(value[0]) : value));
}

/** What is still to be kept under a new index. Values mean nothing once the shelf is split by something else. */
function carriedOver(note: Note | undefined, { split, kind }: ShelfIndex): Selection | undefined {
  if (!note?.kept) return note?.kept;
  return note.index.split === split && note.index.kind?.type === kind?.type ? note.kept : undefined;
}

function united(one: Selection | undefined, other: Selection | undefined): Selection | undefined {
  if (one === undefined || other === undefined) return one === undefined ? other : one;
  return one && other && [...new Set([...one, ...other])];
}

function notStored(cause: unknown): never {
  const advice =
    Object(cause).name === 'QuotaExceededError'
      ? "The browser's storage quota for this site is full. Free some space, or keep fewer values."
      : 'Allow this site to store data, and try again.';
  throw new RatebookError('LOAD_FAILED', `Could not store the shelf (${describeCause(cause)}). ${advice}`, {
    cause,
  });
}

/** What this device holds of a shelf. */
export class OfflineCopy {
  readonly #location: string;
  #updating: Promise<unknown> = Promise.resolve();

  constructor(readonly parts: Parts) {
    this.#location = parts.host.locate(indexFile);
  }

  /** The stored index, if there is one. */
  async index(): Promise<ShelfIndex | undefined> {
    const note = await this.#note();
    return note?.location === this.#location ? note.index : undefined;
  }

  /** Moves on to this index if it can. Nothing is lost if it cannot, so this never fails. */
  async follow(index: ShelfIndex): Promise<void> {
    await this.#update(index, undefined, undefined).catch(() => {});
  }

  /** Stores the parts of these values, and notes that later versions need them too. */
  async keep(index: ShelfIndex, only: readonly unknown[] | undefined, options: ReadOptions): Promise<void> {
    await this.#store(partsFor(index, only), options);
    await this.#update(index, selectionOf(only), options.signal);
  }

  #store(parts: Part[], options: ReadOptions): Promise<unknown> {
    return this.parts.load(parts, options, ({ stored }) => stored.catch(notStored));
  }

  async #note(): Promise<Note | undefined> {
    try {
      const note = JSON.parse(new TextDecoder().decode(await this.parts.storage.get(noteFile)));
      return { ...note, index: readIndex(JSON.stringify(note.index)) };
    } catch {
      return undefined;
    }
  }

  #update(index: ShelfIndex, added: Selection | undefined, signal: AbortSignal | undefined): Promise<void> {
    const { storage } = this.parts;
    const work = async () => {
      const before = await this.#note();
      const note: Note = { location: this.#location, index, kept: united(carriedOver(before, index), added) };
      const held = await this.#dropAllBut(before?.kept === undefined ? [index] : [index, before.index]);
      if (note.kept !== undefined) {
        const missing = partsFor(index, valuesOf(note.kept)).filter(({ name }) => !held.has(partFile(name)));
        await this.#store(missing, { signal });
      }
      const text = JSON.stringify(note);
      if (text === JSON.stringify(before)) return;
      await storage.put(noteFile, new TextEncoder().encode(text)).catch(notStored);
      await this.#dropAllBut([index]);
    };
    const done = this.#updating.then(() => storage.alone(work));
    this.#updating = done.catch(() => {});
    return done;
  }

  /** Drops the parts that none of these indexes names, and gives the files that stay. */
  async #dropAllBut(indexes: ShelfIndex[]): Promise<Set<string>> {
    const { storage } = this.parts;
    const named = indexes.flatMap((index) => partsFor(index)).map(({ name }) => partFile(name));
    const wanted = new Set([noteFile, ...named]);
    const files = await storage.list().catch(notStored);
    await Promise.all(files.filter((file) => !wanted.has(file)).map(storage.delete)).catch(notStored);
    return new Set(files.filter((file) => wanted.has(file)));
  }
}
