import type { Host } from './host.js';
import type { OfflineCopy } from './offline-copy.js';
import type { ShelfIndex } from './shelf-index.js';

/** How long a connection may stay silent before a stored index is used in its place. */
const patienceMs = 5000;

/** Which version of a shelf is the one to open. */
export class Versions {
  /** Those that were current before. A cache that lags behind may offer them again. */
  readonly #left = new Set<string>();
  #asked = 0;
  #answered = 0;
  /** Settles once the offline copy has followed the current version, or has failed to. */
  followed: Promise<void>;

  private constructor(
    readonly host: Host,
    readonly copy: OfflineCopy,
    public current: ShelfIndex,
    public isOffline: boolean,
  ) {
    this.followed = isOffline ? Promise.resolve() : copy.follow(current);
  }

  /** Starts from the host's index or, if the host cannot be reached, from the stored one. */
  static async start(host: Host, opening: Promise<OfflineCopy>, signal: AbortSignal | undefined) {
    const stored = async () => (await opening).index();
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const [index, isOffline] = await new Promise<[ShelfIndex, boolean]>((resolve, reject) => {
        const useStored = () => stored().then((index) => index && resolve([index, true]));
        timer = setTimeout(useStored, patienceMs);
        host.index({ signal }).then(
          (index) => resolve([index, false]),
          async (error) => {
            if (host.wasUnreachable(error)) await useStored();
            reject(error);
          },
        );
      });
      return new Versions(host, await opening, index, isOffline);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Asks the host for its index, and makes that the current one. */
  async refresh(pastCaches = false): Promise<void> {
    const { host } = this;
    const turn = ++this.#asked;
    let index: ShelfIndex;
    try {
      index = await host.index({}, pastCaches);
      if (!pastCaches && this.#left.has(index.version)) index = await host.index({}, true);
    } catch (error) {
      if (turn > this.#answered) this.isOffline = host.wasUnreachable(error);
      throw error;
    }
    // A slow answer must not undo that to a later question.
    if (turn < this.#answered) return;
    this.#answered = turn;
    this.isOffline = false;
    this.#left.add(this.current.version).delete(index.version);
    this.current = index;
    this.followed = this.copy.follow(index);
  }
}
