import { badOption } from '../check-options.js';
import type { BuildOptions } from '../types.js';

/** The options of `publish`. */
export interface PublishOptions extends BuildOptions {
  /** An equals or rule condition of the prices, or a field of the resources. With none, there is one part. */
  split?: string | undefined;
}

/** What `publish` wrote. */
export interface Publication {
  /** Names the data: the same input gives the same version. */
  version: string;
  /** How many parts the version has, and their size together. */
  parts: number;
  bytes: number;
}

/**
 * Builds a shelf and writes it into a folder, for `openShelf` to load in parts. It needs a file system, as Node has.
 * If it fails or is killed, the folder still holds the version before.
 */
export async function publish(_options: PublishOptions, _folder: string | URL): Promise<Publication> {
  throw badOption(
    'publish writes files, and this host has no file system. Run it in Node, or use build here.',
  );
}
