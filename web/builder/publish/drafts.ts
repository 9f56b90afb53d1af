// Each run of `publish` prepares its files in a draft folder of its own, inside the shelf's. To move them into place it
// must be alone, or one run could clear away the parts of another. So it renames its draft to say that it is ready, and
// then looks for another that says so. If there is one, it steps back and tries again.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomHex } from '../../runtime/values/hex.js';

const draftName = /^\.ratebook-([\da-f]{8})-(\d+)-[\da-f]{8}\.(draft|ready)$/;
/** How long a draft may lie untouched, where its process cannot be asked. A build may wait long for its source. */
const patienceMs = { draft: 86_400_000, ready: 60_000 };

/** Process ids mean something only on one machine. Deno needs permissions to look at either, so it goes by age. */
function machineName(): string {
  return 'Deno' in globalThis
    ? randomHex(4)
    : createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

const remove = (path: string) => fs.rmSync(path, { recursive: true, force: true });

/** One run's draft folder. */
export class Draft {
  readonly #machine = machineName();
  readonly #name = `.ratebook-${this.#machine}-${process.pid}-${randomHex(4)}`;
  #state: keyof typeof patienceMs = 'draft';

  constructor(readonly folder: string) {
    fs.mkdirSync(this.path());
    this.#clearAbandoned();
  }

  path(file = ''): string {
    return join(this.folder, `${this.#name}.${this.#state}`, file);
  }

  /** Calls `work` once no other run is moving files. Others then wait until this draft is removed. */
  async alone(work: () => void): Promise<void> {
    for (;;) {
      this.#become('ready');
      if (!this.#clearAbandoned().includes('ready')) return work();
      this.#become('draft');
      await sleep(20 + Math.random() * 80);
    }
  }

  remove(): void {
    remove(this.path());
  }

  #become(state: keyof typeof patienceMs): void {
    const before = this.path();
    const now = new Date();
    fs.utimesSync(before, now, now);
    fs.renameSync(before, join(this.folder, `${this.#name}.${state}`));
    this.#state = state;
  }

  /**
   * Removes the drafts of runs that were killed, and gives the states of the others.
   * A run that is taken for dead loses its index with its draft, so it fails rather than publish a part of its files.
   */
  #clearAbandoned(): string[] {
    return fs.readdirSync(this.folder).flatMap((name) => {
      const [, machine, pid, state] = draftName.exec(name) ?? [];
      if (!state || name.startsWith(this.#name)) return [];
      const path = join(this.folder, name);
      const touched = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      const isSilent = Math.abs(Date.now() - touched) > patienceMs[state as keyof typeof patienceMs];
      if (!isSilent && !(machine === this.#machine && hasEnded(Number(pid)))) return [state];
      remove(path);
      return [];
    });
  }
}
