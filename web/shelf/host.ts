import { invalid } from '../runtime/encode/arguments.js';
import { RatebookError, show } from '../runtime/errors.js';
import type { ReadOptions } from '../runtime/load/chunks.js';
import { describeCause, describeLocation, fileOf } from '../runtime/load/location.js';
import { readLocation } from '../runtime/load/source.js';
import { randomHex } from '../runtime/values/hex.js';
import { isUrl } from '../runtime/values/kinds.js';
import { indexFile, readIndex, type ShelfIndex } from './shelf-index.js';

/** The folder's path with a final slash, whether it was given with one, with none, or as that of the index. */
function folderPath(path: string): string {
  const folder = path.split(/[/\\]/).at(-1) === indexFile ? path.slice(0, -indexFile.length) || '.' : path;
  return folder.endsWith('/') ? folder : `${folder}/`;
}

function folderOf(source: unknown): string | URL {
  if (!(isUrl(source) || (typeof source === 'string' && source !== '')))
    throw invalid(`openShelf takes the URL or the path of a shelf's folder, not ${show(source)}.`);
  try {
    const file = fileOf(source);
    if (typeof file === 'string') return folderPath(file);
    // Resolved once, since a page's own address may change while the shelf is in use.
    const url = new URL(String(source), globalThis.document?.baseURI ?? globalThis.location?.href);
    url.pathname = folderPath(url.pathname);
    url.hash = '';
    return url;
  } catch (cause) {
    throw new RatebookError('LOAD_FAILED', `The shelf ${describeLocation(source)} is no URL.`, { cause });
  }
}

/** Where a shelf's files are: a folder on a server or, in Node, on a disk. */
export class Host {
  readonly folder: string | URL;
  readonly isRemote: boolean;

  constructor(source: unknown) {
    this.folder = folderOf(source);
    this.isRemote = isUrl(this.folder) && /^https?:$/.test(this.folder.protocol);
  }

  /** The folder's query goes with every file, as it may hold a token. */
  locate(file: string): string {
    const { folder } = this;
    return typeof folder === 'string' ? folder + file : new URL(file + folder.search, folder).href;
  }

  /** The bytes of a file. `what` names it in an error. */
  async read(location: string, what: string, options: ReadOptions): Promise<Uint8Array> {
    try {
      return await readLocation(location, options);
    } catch (cause) {
      if (cause instanceof RatebookError) throw cause;
      const advice = this.isRemote ? 'the connection, and that it is published' : 'that it is published';
      const message = `Could not load ${what} ${describeLocation(location)} (${describeCause(cause)}). Check ${advice} there.`;
      throw new RatebookError('LOAD_FAILED', message, { cause });
    }
  }

  /** The index. The browser's cache is always checked with the host. `pastCaches` also gets round a CDN's. */
  async index(options: ReadOptions, pastCaches = false): Promise<ShelfIndex> {
    const location = this.locate(indexFile);
    const read = (from: string) => this.read(from, "the shelf's index", { ...options, cache: 'no-cache' });
    // A query of the user's may be signed, so nothing is added to it.
    const bytes = await (pastCaches && this.isRemote && !location.includes('?')
      ? read(`${location}?${randomHex(8)}`).catch(() => read(location))
      : read(location));
    try {
      return readIndex(new TextDecoder().decode(bytes));
    } catch (error) {
      if (!(error instanceof RatebookError)) throw error;
      throw new RatebookError(error.code, `${describeLocation(location)}: ${error.message}`);
    }
  }

  /** Whether a read failed for want of a working server, rather than by its word that the file is not to be had. */
  wasUnreachable(error: unknown): boolean {
    if (!this.isRemote || !(error instanceof RatebookError) || error.code !== 'LOAD_FAILED') return false;
    const { status = 500 } = Object(Object(error.cause).cause);
    return status >= 500;
  }
}
