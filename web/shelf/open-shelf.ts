import type { CoreModule } from '../runtime/core/module.js';
import { options as knownOptions } from '../runtime/encode/arguments.js';
import { RatebookError } from '../runtime/errors.js';
import { checkSize } from '../runtime/load/chunks.js';
import { unlessAborted } from '../runtime/load/interruptions.js';
import { instantiateCore } from '../runtime/load/wasm.js';
import { openSettings } from '../runtime/open.js';
import type { AnyBook, Book, BookShape, OpenOptions } from '../runtime/types.js';
import { Host } from './host.js';
import { joinParts } from './join.js';
import { OfflineCopy } from './offline-copy.js';
import { Parts } from './parts.js';
import { partsFor, type ShelfIndex, sizeOf } from './shelf-index.js';
import { storageFor } from './storage.js';
import type { PartOptions, Shelf, ShelfInfo } from './types.js';
import { Versions } from './versions.js';

const loading = 'Loading the shelf';

/** Starts an instance of the engine at once, so that it downloads and compiles beside the index and the parts. */
function coresFor({ wasm, memoryLimit }: OpenOptions): () => Promise<CoreModule> {
  const start = () => instantiateCore(wasm, memoryLimit);
  // A failure is left for whoever needs the engine to meet, with a try of their own.
  const early = [start().catch(() => undefined)];
  return async () => (await early.pop()) ?? start();
}

function infoOf({ current, isOffline }: Versions): ShelfInfo {
  return {
    version: current.version,
    split: current.split,
    values: current.values?.map((value) => ({ ...value })) ?? null,
    ...sizeOf(current),
    offline: isOffline,
  };
}

function shelfOf(versions: Versions, nextCore: () => Promise<CoreModule>, settings: OpenOptions) {
  const { copy } = versions;
  const { parts } = copy;

  /** Runs `load` on one version. If a part has gone or is damaged, it refreshes and runs it once more. */
  async function onOneVersion<Result>(
    method: string,
    options: unknown,
    load: (index: ShelfIndex, options: PartOptions) => Promise<Result>,
  ): Promise<Result> {
    const { only, ...others } = knownOptions(options, method, ['only', 'onProgress', 'signal']);
    const { onProgress = settings.onProgress, signal } = openSettings(others, method);
    // The caller may reuse the array while the parts load.
    const given = {
      only: Array.isArray(only) ? [...only] : (only ?? undefined),
      onProgress,
      signal,
    } as PartOptions;
    return unlessAborted(loading, signal, async () => {
      const { failures } = parts;
      try {
        return await load(versions.current, given);
      } catch (error) {
        if (signal?.aborted || parts.failures === failures) throw error;
      }
      // If this fails too, the part's own error says more.
      await versions.refresh(true).catch(() => {});
      return load(versions.current, given);
    });
  }

  async function open(index: ShelfIndex, options: PartOptions): Promise<Book> {
    const wanted = partsFor(index, options.only);
    let size = 0;
    const [snapshots, core] = await Promise.all([
      parts.load(wanted, options, ({ snapshot }) => {
        size += snapshot.length;
        checkSize(size, settings);
        return snapshot;
      }),
      nextCore(),
    ]);
    try {
      return joinParts(index, options.only, snapshots, core, settings);
    } catch (error) {
      if (error instanceof RatebookError && error.code === 'CORRUPT_SNAPSHOT') parts.doubt(wanted);
      throw error;
    }
  }

  async function keep(index: ShelfIndex, options: PartOptions): Promise<boolean> {
    // The engine is needed offline too.
    await Promise.all([copy.keep(index, options.only, options), nextCore()]);
    if (versions.current.version !== index.version) return keep(versions.current, options);
    return parts.storage.isLasting;
  }

  return {
    get info() {
      return infoOf(versions);
    },
    open: (options: unknown) => onOneVersion('shelf.open', options, open),
    keep: (options: unknown) => onOneVersion('shelf.keep', options, keep),
    async refresh() {
      const before = versions.current.version;
      await versions.refresh();
      await versions.followed;
      return versions.current.version !== before;
    },
  };
}

/**
 * Fetches the index of a folder that `publish` wrote. `source` is its URL; in Node, a path too.
 * The options are those of `open`, and hold for every book, but `signal` ends only this call.
 * Pass the type that `ratebook types` wrote, as in `openShelf<Shop>(…)`, to have field names and values checked.
 */
export async function openShelf<Shape extends BookShape = AnyBook>(
  source: string | URL,
  options?: OpenOptions,
): Promise<Shelf<Shape>> {
  const { signal, ...settings } = openSettings(options, 'openShelf');
  const host = new Host(source);
  return unlessAborted(loading, signal, async () => {
    const nextCore = coresFor(settings);
    const copy = storageFor(host).then(
      (storage) => new OfflineCopy(new Parts(host, storage, settings.memoryLimit)),
    );
    return shelfOf(await Versions.start(host, copy, signal), nextCore, settings) as unknown as Shelf<Shape>;
  });
}
