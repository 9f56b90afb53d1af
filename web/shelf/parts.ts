import { RatebookError } from '../runtime/errors.js';
import type { ReadOptions } from '../runtime/load/chunks.js';
import { gunzip, isGzip } from '../runtime/load/gunzip.js';
import { notify, unlessAborted } from '../runtime/load/interruptions.js';
import { describeLocation } from '../runtime/load/location.js';
import type { Host } from './host.js';
import { partFile } from './part-file.js';
import { nameOf, type Part } from './shelf-index.js';
import type { Storage } from './storage.js';

/** Enough to fill a connection. Thousands of requests at once exhaust a browser, or a process's files. */
const partsAtOnce = 24;

/** A part that has been checked against the index. */
export interface Arrival {
  snapshot: Uint8Array;
  /** Settles once it is in the storage, or cannot be. */
  stored: Promise<void>;
}

type Follower = (loaded: number) => void;

/** The loading of one part, for all who want it. It stops when the last of them has left. */
interface Transfer {
  arrival: Promise<Arrival>;
  followers: Set<Follower>;
  stop: AbortController;
}

/** Gets a shelf's parts, from the storage or else from the host. */
export class Parts {
  readonly #transfers = new Map<string, Transfer>();
  /** Parts whose stored copy may be bad. */
  readonly #doubted = new Set<string>();
  /** How often parts could not be had. From the first time on, the browser's HTTP cache is not trusted. */
  failures = 0;
  #loads = 0;

  constructor(
    readonly host: Host,
    readonly storage: Storage,
    readonly memoryLimit: number | undefined,
  ) {}

  /** The next load of these goes to the host, past every copy on this device. */
  doubt(parts: readonly Part[]): void {
    this.failures++;
    for (const { name } of parts) {
      this.#doubted.add(name);
      this.#transfers.delete(name);
    }
  }

  /** Loads parts side by side, and gives what `use` makes of each. The first failure ends it all. */
  async load<Result>(
    parts: readonly Part[],
    { onProgress, signal }: ReadOptions,
    use: (arrival: Arrival) => Result | Promise<Result>,
  ): Promise<Result[]> {
    const total = parts.reduce((sum, { bytes }) => sum + bytes, 0);
    const results: Result[] = [];
    const following = new Map<Follower, Transfer>();
    const waiting = [...parts.entries()].reverse();
    let loaded = 0;
    this.#loads++;

    const follow = (part: Part) =>
      new Promise<Arrival>((resolve, reject) => {
        let counted = 0;
        const follower: Follower = (bytes) => {
          const more = Math.min(bytes, part.bytes) - counted;
          if (more <= 0 || !following.has(follower)) return;
          counted += more;
          loaded += more;
          // A listener that throws fails its own call, and not the others that share the transfer.
          try {
            notify('onProgress', onProgress, { loaded, total });
          } catch (error) {
            reject(error);
          }
        };
        const transfer = this.#transferOf(part);
        transfer.followers.add(follower);
        following.set(follower, transfer);
        transfer.arrival.then((arrival) => {
          follower(part.bytes);
          following.delete(follower);
          resolve(arrival);
        }, reject);
      });
    const work = async () => {
      for (let next = waiting.pop(); next; next = waiting.pop())
        results[next[0]] = await use(await follow(next[1]));
    };

    try {
      await unlessAborted('Loading the shelf', signal, () =>
        Promise.all(Array.from({ length: partsAtOnce }, work)),
      );
      return results;
    } finally {
      waiting.length = 0;
      for (const [follower, { followers, stop }] of following) {
        followers.delete(follower);
        if (followers.size === 0) stop.abort();
      }
      following.clear();
    }
  }

  #transferOf(part: Part): Transfer {
    const running = this.#transfers.get(part.name);
    if (running && !running.stop.signal.aborted) return running;
    const followers = new Set<Follower>();
    const stop = new AbortController();
    const arrival = this.#fetch(part, {
      signal: stop.signal,
      memoryLimit: this.memoryLimit,
      onProgress({ loaded }) {
        for (const follower of followers) follower(loaded);
      },
    });
    const transfer = { arrival, followers, stop };
    this.#transfers.set(part.name, transfer);
    const forget = () => this.#transfers.get(part.name) === transfer && this.#transfers.delete(part.name);
    // Until it is stored, whoever comes later would download it again.
    arrival.then(({ stored }) => stored.then(forget, forget), forget);
    return transfer;
  }

  async #fetch(part: Part, options: ReadOptions): Promise<Arrival> {
    const file = partFile(part.name);
    // On a first visit, asking the storage would only hold up the first request.
    const isFirst = this.storage.isNew && this.#loads === 1;
    const copy = isFirst || this.#doubted.has(part.name) ? undefined : await this.storage.get(file);
    const held = copy && (await unpack(copy, part, options));
    if (held) return { snapshot: held, stored: Promise.resolve() };

    const location = this.host.locate(file);
    try {
      const cache = this.failures > 0 ? 'reload' : undefined;
      const bytes = await this.host.read(location, "the shelf's part", { ...options, cache });
      const snapshot = await unpack(bytes, part, options);
      if (!snapshot) throw notThePart(location, bytes);
      this.#doubted.delete(part.name);
      return { snapshot, stored: this.storage.put(file, bytes) };
    } catch (error) {
      if (!options.signal?.aborted) this.failures++;
      throw error;
    }
  }
}

/** The snapshot in a file, if it is whole and is the one that the index names. */
async function unpack(file: Uint8Array, part: Part, options: ReadOptions): Promise<Uint8Array | undefined> {
  try {
    // A host that declares the gzip as an encoding has it unpacked on the way.
    const snapshot = isGzip(file) ? await gunzip(file, options) : file;
    return nameOf(snapshot) === part.name ? snapshot : undefined;
  } catch (error) {
    if (error instanceof RatebookError && error.code === 'CORRUPT_SNAPSHOT') return undefined;
    throw error;
  }
}

function notThePart(location: string, bytes: Uint8Array): RatebookError {
  const isPage = /^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 64)));
  const fault = isPage
    ? 'came as a web page, so the host may lack it'
    : 'is cut short, damaged or another file';
  const message = `The shelf's part ${describeLocation(location)} ${fault}. Publish and upload the shelf again.`;
  return new RatebookError('CORRUPT_SNAPSHOT', message);
}
