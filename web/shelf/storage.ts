import type { Host } from './host.js';

/** Files that are held on this device, by name. */
export interface Storage {
  /** Whether they outlast the page. */
  readonly isLasting: boolean;
  /** Whether it was empty when the shelf was opened. */
  readonly isNew: boolean;
  /** Undefined for a file that is missing or cannot be read. */
  get(file: string): Promise<Uint8Array | undefined>;
  put(file: string, bytes: Uint8Array): Promise<void>;
  delete(file: string): Promise<unknown>;
  list(): Promise<string[]>;
  /** Runs `work` while no other tab or worker runs any. */
  alone(work: () => Promise<void>): Promise<void>;
}

function memoryStorage(): Storage {
  const files = new Map<string, Uint8Array>();
  return {
    isLasting: false,
    isNew: true,
    get: async (file) => files.get(file),
    put: async (file, bytes) => void files.set(file, bytes),
    delete: async (file) => files.delete(file),
    list: async () => [...files.keys()],
    alone: (work) => work(),
  };
}

async function cacheStorage(folder: string): Promise<Storage> {
  const name = `ratebook ${folder}`;
  // Opened for each use: once a page has deleted a cache, an older handle writes where nobody will read.
  const cache = () => caches.open(name);
  // Some servers have a Cache API that cannot list, and so could never be cleared out.
  if (typeof Cache.prototype.keys !== 'function') return memoryStorage();
  // Not the file's own URL, or a service worker that looks in every cache would answer with a damaged copy.
  const prefix = `${folder}?stored=`;
  return {
    isLasting: true,
    isNew: !(await caches.has(name)),
    async get(file) {
      try {
        const response = await (await cache()).match(prefix + file);
        return response && new Uint8Array(await response.arrayBuffer());
      } catch {
        return undefined;
      }
    },
    put: async (file, bytes) => (await cache()).put(prefix + file, new Response(bytes as BodyInit)),
    delete: async (file) => (await cache()).delete(prefix + file),
    list: async () => (await (await cache()).keys()).map(({ url }) => url.slice(prefix.length)),
    alone: async (work) => (globalThis.navigator?.locks ? navigator.locks.request(name, work) : work()),
  };
}

/** A cache of the shelf's own where the Cache API is there and allowed, and otherwise memory. */
export async function storageFor(host: Host): Promise<Storage> {
  if (!host.isRemote) return memoryStorage();
  return cacheStorage(new URL('.', host.folder).href).catch(memoryStorage);
}
