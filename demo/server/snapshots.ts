import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { build } from 'ratebook/build';
import { homes } from '../data/homes.js';
import { sampleFile } from '../data/sample-file.js';
import { tariff } from '../data/tariff.js';

const makers: Record<string, (month: string) => Promise<Uint8Array | string> | string> = {
  'tariff.ratebook': async (month) => gzipSync(await build(tariff(month))),
  'homes.ratebook': async (month) => gzipSync(await build(homes(month))),
  'sample.csv': sampleFile,
};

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

/** The data files by name. They are kept beside the compiled server until the month or the code changes. */
export async function dataFiles(month: string): Promise<Map<string, Uint8Array>> {
  const code = [
    readFile(new URL(import.meta.url)),
    ...['ratebook/build', 'ratebook/ratebook.wasm'].map(packageFile),
  ];
  const folder = await onlyFolder(fingerprint([month, ...(await Promise.all(code))]));
  const files = new Map<string, Uint8Array>();
  for (const [name, make] of Object.entries(makers)) {
    const file = new URL(name, folder);
    let bytes = await readFile(file).catch(() => undefined);
    if (!bytes) {
      console.log(`Generating ${name}…`);
      bytes = Buffer.from(await make(month));
      // An interrupted start must not leave half a file for the next.
      const draft = new URL(`${name}.${process.pid}`, folder);
      await writeFile(draft, bytes);
      await rename(draft, file);
    }
    files.set(name, bytes);
  }
  return files;
}
