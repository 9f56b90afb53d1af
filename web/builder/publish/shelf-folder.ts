import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import { RatebookError } from '../../runtime/errors.js';
import { unlessAborted } from '../../runtime/load/interruptions.js';
import { isPartFile, partFile } from '../../shelf/part-file.js';
import { indexFile, partsFor, readIndex, type ShelfIndex } from '../../shelf/shelf-index.js';
import { Draft } from './drafts.js';

const reasons: Record<string, string> = {
  EEXIST: 'it is a file; name a folder',
  ENOENT: 'files were removed from it meanwhile; publish again',
  ENOTDIR: 'its path leads through a file',
  EACCES: 'there is no permission to write there',
  EROFS: 'there is no permission to write there',
  ENOSPC: 'the disk is full',
};

const filesOf = (index: ShelfIndex) => partsFor(index).map(({ name }) => partFile(name));

function contentsOf(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

function unpacksTo(file: Buffer, snapshot: Uint8Array): boolean {
  try {
    return gunzipSync(file, { maxOutputLength: snapshot.length }).equals(snapshot);
  } catch {
    return false;
  }
}

/** After a power cut, an index must not name a part that never reached the disk. */
function flush(path: string): void {
  const file = fs.openSync(path, 'r+');
  try {
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** A shelf's folder, while one version is written to it. Nothing that a visitor reads changes before `commit`. */
export class ShelfFolder {
  readonly #path: string;
  readonly #draft: Draft;
  /** The outermost folder that had to be made. */
  #made: string | undefined;

  /** Refuses, before any work is done, a folder that cannot take a shelf. */
  constructor(readonly name: string) {
    this.#path = resolve(name);
    try {
      this.#made = fs.mkdirSync(this.#path, { recursive: true });
      this.#published();
      this.#draft = new Draft(this.#path);
    } catch (error) {
      this.#explain(error);
    }
  }

  /** Packs a part, and gives its size. */
  async add(name: string, snapshot: Uint8Array): Promise<number> {
    const file = partFile(name);
    try {
      const present = contentsOf(join(this.#path, file));
      const packed =
        present && unpacksTo(present, snapshot) ? present : await promisify(gzip)(snapshot, { level: 9 });
      // One that is there is drafted too, since another run may clear it away before this one commits.
      fs.writeFileSync(this.#draft.path(file), packed);
      return packed.length;
    } catch (error) {
      this.#explain(error);
    }
  }

  /** Puts the parts in place, then the index, and clears away the parts of all versions but this and the one before. */
  async commit(index: ShelfIndex, signal: AbortSignal | undefined): Promise<void> {
    const files = [...new Set(filesOf(index))];
    const moveIn = () => {
      const before = this.#published();
      for (const file of [...files, indexFile]) this.#moveIn(file);
      // When the version stays the same, so does the one before it, whose parts no index names any more.
      if (!before || before.version === index.version) return;
      const wanted = new Set([...files, ...filesOf(before)]);
      for (const file of fs.readdirSync(this.#path)) {
        if (isPartFile(file) && !wanted.has(file)) fs.rmSync(join(this.#path, file), { force: true });
      }
    };
    try {
      fs.writeFileSync(this.#draft.path(indexFile), JSON.stringify(index));
      await unlessAborted('The build', signal, () => this.#draft.alone(moveIn));
    } catch (error) {
      this.#explain(error);
    }
  }

  /** Leaves no draft, nor an empty folder that was made for a shelf that failed. */
  close(): void {
    this.#draft.remove();
    try {
      for (let path = this.#path; this.#made && path.length >= this.#made.length; path = dirname(path))
        fs.rmdirSync(path);
    } catch {
      // It is not empty.
    }
  }

  /** A file that is already right keeps its date, so that a tool that uploads what changed passes it by. */
  #moveIn(file: string): void {
    const [drafted, target] = [this.#draft.path(file), join(this.#path, file)];
    if (contentsOf(target)?.equals(fs.readFileSync(drafted))) return;
    flush(drafted);
    fs.renameSync(drafted, target);
  }

  /** The index that visitors get. A damaged one may be replaced, but not somebody else's file of that name. */
  #published(): ShelfIndex | undefined {
    const text = contentsOf(join(this.#path, indexFile))?.toString();
    try {
      return text === undefined ? undefined : readIndex(text);
    } catch (error) {
      if (!(error instanceof RatebookError) || error.code !== 'CORRUPT_SNAPSHOT') throw error;
      if (fs.readdirSync(this.#path).some(isPartFile)) return undefined;
      throw new Error(`its ${indexFile} is not the index of a shelf; move that file, or name another folder`);
    }
  }

  #explain(cause: unknown): never {
    if (cause instanceof RatebookError) throw cause;
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const text = `Cannot publish to ${JSON.stringify(this.name)}: ${reasons[code] ?? message}.`;
    throw new RatebookError('INVALID_INPUT', text, { cause });
  }
}
