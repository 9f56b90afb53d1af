import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { type FileStream, platform } from './platform.js';

// The file is opened only once it is read, so a stream that nobody reads holds no descriptor.
async function streamFile(path: string | URL): Promise<FileStream> {
  const { size } = await stat(path);
  const chunks = () => createReadStream(path, { highWaterMark: 1 << 20 })[Symbol.asyncIterator]();
  return { stream: { [Symbol.asyncIterator]: chunks }, size };
}

// Importing this module is what gives the package file access.
platform.readFile = (path) => readFile(path);
platform.streamFile = streamFile;
