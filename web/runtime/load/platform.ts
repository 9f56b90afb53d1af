/** A file being read piece by piece. */
export interface FileStream {
  stream: AsyncIterable<Uint8Array>;
  size: number;
}

/** What only some hosts can do. Both fail with the host's own error, such as `ENOENT`. */
export interface Platform {
  readFile?: (path: string | URL) => Promise<Uint8Array>;
  streamFile?: (path: string | URL) => Promise<FileStream>;
}

/** Empty in a browser. The Node entries fill it in, so that shared code imports nothing from Node. */
export const platform: Platform = {};
