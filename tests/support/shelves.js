// A small shop to publish, and ways for its publishing and its host to go wrong.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { publish } from 'ratebook/build';
import { dist, serve } from './server.js';

export const offerings = ['cable', 'fibre', 'mobile'];
const terms = 300;

/**
 * Each offering has enough prices for a part of its own. `firsts` sets what each costs for term 1, and `fee` is the price
 * of the row that they all share.
 */
export function shop({ fee = '9.00', ...firsts } = {}) {
  const source = [{ offering: '*', term: 0, amount: fee }];
  for (const [place, offering] of offerings.entries()) {
    source.push({ offering, term: 1, amount: firsts[offering] ?? '1.00' });
    for (let term = 2; term <= terms; term++) source.push({ offering, term, amount: `${term + place}.50` });
  }
  return { prices: { source }, split: 'offering' };
}

/** A shop in which every part differs from that of another day. */
export const shopOfDay = (day) =>
  shop(Object.fromEntries(['fee', ...offerings].map((name) => [name, `${day}.00`])));

/** An empty folder that lasts until the test ends. */
export function emptyFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'ratebook-shelf-'));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const isPart = (path) => path.endsWith('.ratebook.bin');
export const partsIn = (folder) => readdirSync(folder).filter(isPart).sort();

/**
 * Publishes the first day's shop, and serves it at /shop/ with the package at /dist/. Adds to what `serve` gives:
 * `folder`, `publish(options)`, `file(path)`, and `asked()`, which gives the shelf's paths requested since its last call.
 */
export async function servedShop(t, { folders, ...options } = {}) {
  const folder = emptyFolder(t);
  await publish(shopOfDay(1), folder);
  const server = await serve({ folders: { '/shop/': folder, '/dist/': dist, ...folders }, ...options });
  t.after(server.close);
  return {
    ...server,
    folder,
    publish: (next) => publish(next, folder),
    file: (path) => readFileSync(join(folder, path.slice('/shop/'.length))),
    asked: () => server.requests.splice(0).filter((path) => path.startsWith('/shop/')),
  };
}

/** Publishes a day's shop in a process that is killed before its nth change to the disk. False if it got to the end. */
export function publishKilled(day, folder, nth) {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    import { publish } from ${JSON.stringify(import.meta.resolve('ratebook/build'))};
    import { shopOfDay } from ${JSON.stringify(import.meta.url)};
    let left = ${nth};
    for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
      const change = fs[name];
      fs[name] = (...args) => (--left === 0 ? process.kill(process.pid, 'SIGKILL') : change(...args));
    }
    syncBuiltinESMExports();
    await publish(shopOfDay(${day}), ${JSON.stringify(folder)});`;
  const { status, signal, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script]);
  if (status !== 0 && signal !== 'SIGKILL') throw new Error(String(stderr));
  return signal === 'SIGKILL';
}
