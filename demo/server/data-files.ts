import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { publish } from 'ratebook/build';
import type { ShelfName } from '../common/shelves.js';
import { homes } from '../data/homes.js';
import { sampleFile } from '../data/sample-file.js';
import { tariff } from '../data/tariff.js';

export const packageFile = (name: string) => readFile(createRequire(import.meta.url).resolve(name));

/** A short name for these contents. */
export function fingerprint(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 12);
}

/** Makes a folder for this version of the data, and removes those of other versions. */
async function onlyFolder(version: string): Promise<URL> {
  const parent = new URL('data/', import.meta.url);
  const folder = new URL(`${version}/`, parent);
  await mkdir(folder, { recursive: true });
  for (const name of await readdir(parent)) {
    if (name !== version) await rm(new URL(name, parent), { recursive: true, force: true });
  }
  return folder;
}

/** The path of a file or folder, which `write` makes unless it is there. */
async function kept(location: URL, write: (path: string) => Promise<unknown>): Promise<string> {
  const path = fileURLToPath(location);
  if (existsSync(path)) return path;
  console.log(`Generating ${basename(path)}…`);
  // An interrupted start must not leave half of it for the next.
  const draft = `${path}.${process.pid}`;
  await write(draft);
  await rename(draft, path).catch(async (error) => {
    // Another demo may have been first.
    if (!existsSync(path)) throw error;
    await rm(draft, { recursive: true });
  });
  return path;
}

/** The paths of the shelves and the sample. They stay beside the compiled server until the month or the code changes. */
export async function dataFiles(month: string): Promise<Record<ShelfName | 'sample', string>> {
  const code = [
    readFile(new URL(import.meta.url)),
    ...['ratebook/build', 'ratebook/ratebook.wasm'].map(packageFile),
  ];
  const folder = await onlyFolder(fingerprint([month, ...(await Promise.all(code))]));
  return {
    tariff: await kept(new URL('tariff', folder), (path) =>
      publish({ ...tariff(month), split: 'city' }, path),
    ),
    // Not split, since every search counts the homes of every region.
    homes: await kept(new URL('homes', folder), (path) => publish(homes(month), path)),
    sample: await kept(new URL('sample.csv.gz', folder), (path) =>
      writeFile(path, gzipSync(sampleFile(month))),
    ),
  };
}
