// Opening a shelf where there is no Cache API. tests/browser/shelf.test.js has the cases with one.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { openShelf } from 'ratebook/shelf';
import { isPart, partsIn, servedShop, shop, shopOfDay } from '../../support/shelves.js';

const fibre = { only: ['fibre'] };
const amountIn = (book, offering = 'fibre') => book.prices.find({ offering, term: 1 }).price.amount;
const indexPath = '/shop/shelf.json';

/** A served shop, a shelf on it that has loaded nothing, and the path of the part that only fibre needs. */
async function visit(t, options) {
  const host = await servedShop(t);
  const url = `${host.url}/shop/`;
  const scout = await openShelf(url);
  await scout.open({ only: ['cable'] });
  host.asked();
  await scout.open(fibre);
  const [part] = host.asked();
  const shelf = await openShelf(url, options);
  host.asked();
  return { host, url, shelf, part };
}

/** Holds back a path's responses. Resolves, when it is first asked for, to that response. */
const heldBack = (host, path) =>
  new Promise((resolve) => {
    host.routes[path] = (_, response) => resolve(response);
  });

test('the index says what there is, and a book fetches only its own parts', async (t) => {
  const host = await servedShop(t);
  const shelf = await openShelf(`${host.url}/shop/`);
  assert.deepEqual(host.asked(), [indexPath]);
  const { version, split, values, parts, offline } = shelf.info;
  assert.deepEqual([split, parts, offline], ['offering', 4, false]);
  assert.deepEqual(
    values.map(({ value, minAmount }) => `${value} ${minAmount}`),
    ['cable 1.00', 'fibre 1.00', 'mobile 1.00'],
  );

  const book = await shelf.open(fibre);
  assert.deepEqual([amountIn(book), book.info.version, host.asked().length], ['1.00', version, 2]);
  assert.throws(() => amountIn(book, 'cable'), { code: 'NOT_LOADED', values: ['cable'] });
  assert.deepEqual([amountIn(await shelf.open(), 'cable'), host.asked().length], ['1.00', 2]);
});

test('a folder is named with or without a slash, by its index, by a URL or by a path', async (t) => {
  const { url, folder } = await servedShop(t);
  const bases = [`${url}/shop`, folder, relative('.', folder), pathToFileURL(folder).href];
  const sources = bases.flatMap((base) => [base, `${base}/`, `${base}/shelf.json`]);
  for (const source of [...sources, `${url}/shop#top`, new URL(`${url}/shop`), pathToFileURL(folder)])
    assert.equal(amountIn(await (await openShelf(source)).open(fibre)), '1.00', String(source));
});

test('a query goes with every request, and into no message', async (t) => {
  const host = await servedShop(t);
  const queries = [];
  for (const path of [indexPath, ...partsIn(host.folder).map((name) => `/shop/${name}`)]) {
    host.routes[path] = (request, response) => {
      queries.push(request.url.slice(path.length));
      if (queries.length > 3) response.writeHead(403).end();
      else response.end(host.file(path));
    };
  }
  const shelf = await openShelf(`${host.url}/shop?token=secret`);
  await shelf.open(fibre);
  await assert.rejects(shelf.open(), ({ message }) => /403/.test(message) && !/secret/.test(message));
  assert.deepEqual(new Set(queries), new Set(['?token=secret']));
});

test('bad arguments are named', async (t) => {
  const { shelf, url, host } = await visit(t);
  const refusals = [
    [() => openShelf(), /URL or the path/],
    [() => openShelf(new Uint8Array(3)), /URL or the path/],
    [() => openShelf(url, fibre), /"only" is not an option of openShelf/],
    [() => shelf.open(['fibre']), /must be an object/],
    [() => shelf.open({ onyl: ['fibre'] }), /"only"/],
    [() => shelf.open({ only: 'fibre' }), /only/],
    [() => shelf.keep({ only: [{}] }), /only/],
    [() => shelf.keep({ signal: 3 }), /AbortSignal/],
  ];
  for (const [call, message] of refusals) await assert.rejects(call, { code: 'INVALID_QUERY', message });
  assert.deepEqual(host.asked(), []);
  await assert.rejects(openShelf(join(host.folder, 'no')), {
    code: 'LOAD_FAILED',
    message: /no.shelf\.json/,
  });
  await assert.rejects(openShelf(`${url}no/`), { code: 'LOAD_FAILED', message: /404/ });
});

test('the options of open hold for every book', async (t) => {
  const { shelf, url } = await visit(t, { recordLimit: 5 });
  for (const book of [await shelf.open(), await shelf.open()])
    assert.throws(() => book.prices.list({ limit: 6 }), { code: 'LIMIT_EXCEEDED' });
  await assert.rejects((await openShelf(url, { memoryLimit: 1000 })).open(), { code: 'LIMIT_EXCEEDED' });
  await assert.rejects((await openShelf(url, { wasm: new Uint8Array(8) })).open(), {
    code: 'LOAD_FAILED',
    message: /engine/,
  });
});

test('refresh moves later opens to the new version, and fetches only what changed', async (t) => {
  const { host, shelf } = await visit(t);
  const before = await shelf.open();
  assert.equal(await shelf.refresh(), false);
  const { version } = await host.publish(shop({ fee: '1.00', fibre: '2.00' }));
  assert.equal(amountIn(await shelf.open(fibre)), '1.00');
  assert.deepEqual([await shelf.refresh(), shelf.info.version], [true, version]);
  host.asked();
  assert.deepEqual(
    [amountIn(await shelf.open()), amountIn(before), host.asked().length],
    ['2.00', '1.00', 1],
  );
});

test('a slow answer to an earlier refresh does not bring the older version back', async (t) => {
  const { host, shelf } = await visit(t);
  await host.publish(shopOfDay(2));
  const older = host.file(indexPath);
  const asked = heldBack(host, indexPath);
  const slow = shelf.refresh();
  const response = await asked;
  delete host.routes[indexPath];
  const { version } = await host.publish(shopOfDay(3));
  await shelf.refresh();
  response.end(older);
  await slow;
  assert.equal(shelf.info.version, version);
});

test('refresh with no network throws, and the shelf goes on with what it kept', async (t) => {
  const { host, shelf } = await visit(t);
  assert.equal(await shelf.keep(fibre), false);
  await host.close();
  await assert.rejects(shelf.refresh(), { code: 'LOAD_FAILED' });
  assert.deepEqual([shelf.info.offline, amountIn(await shelf.open(fibre))], [true, '1.00']);
  await assert.rejects(shelf.open(), { code: 'LOAD_FAILED', message: /part .* Check the connection/ });
});

test('when parts have gone from the host or the disk, the book is all of the newest version', async (t) => {
  const { host, shelf } = await visit(t);
  const shelves = [shelf, await openShelf(host.folder)];
  for (const each of shelves) await each.open({ only: ['cable'] });
  await host.publish(shopOfDay(2));
  const { version } = await host.publish(shopOfDay(3));
  for (const each of shelves) {
    const book = await each.open({ only: ['cable', 'fibre'] });
    assert.deepEqual([amountIn(book, 'cable'), amountIn(book), book.info.version], ['3.00', '3.00', version]);
    assert.equal(each.info.version, version);
  }
});

test('a part that stays missing costs one refresh, and the failure is not remembered', async (t) => {
  const { host, shelf, part } = await visit(t);
  rmSync(join(host.folder, part.slice('/shop/'.length)));
  await assert.rejects(shelf.open(fibre), { code: 'LOAD_FAILED', message: /404/ });
  assert.deepEqual(
    host.asked().filter((path) => path === part || !isPart(path)),
    [part, indexPath, part],
  );
  await host.publish(shopOfDay(1));
  assert.equal(amountIn(await shelf.open(fibre)), '1.00');
});

test('a host may unpack the parts, and one that changes a byte of them is found out', async (t) => {
  const { host, shelf, part } = await visit(t);
  const sound = host.file(part);
  const changed = gunzipSync(sound);
  changed[changed.length >> 1] ^= 1;
  for (const body of [changed, gzipSync(changed)]) {
    host.routes[part] = body;
    await assert.rejects(shelf.open(fibre), { code: 'CORRUPT_SNAPSHOT' });
  }
  host.routes[part] = (_, response) => response.setHeader('content-encoding', 'gzip').end(sound);
  assert.equal(amountIn(await shelf.open(fibre)), '1.00');
});

test('progress counts up to the size of the parts wanted', async (t) => {
  const events = [];
  const { shelf } = await visit(t, { onProgress: (event) => events.push(event) });
  const { bytes } = shelf.info;
  for (const load of [shelf.open, shelf.keep]) {
    await load();
    const seen = events.splice(0);
    assert.ok(seen.length >= 4 && seen.every(({ loaded }, at) => loaded > (seen[at - 1]?.loaded ?? 0)));
    assert.deepEqual(seen.at(-1), { loaded: bytes, total: bytes });
  }
});

test("calls at the same time share downloads, and one's abort or listener fails it alone", async (t) => {
  const { host, shelf, part } = await visit(t);
  const asked = heldBack(host, part);
  const stop = new AbortController();
  const aborted = assert.rejects(shelf.open({ ...fibre, signal: stop.signal }), {
    code: 'LOAD_FAILED',
    cause: 'enough',
  });
  const thrown = assert.rejects(shelf.open({ ...fibre, onProgress: assert.fail }), {
    message: /onProgress threw/,
  });
  const others = Promise.all([shelf.open(fibre), shelf.open(), shelf.keep()]);
  const response = await asked;
  stop.abort('enough');
  await Promise.all([aborted, thrown]);
  response.end(host.file(part));
  const [one, other] = await others;
  assert.deepEqual([amountIn(one), amountIn(other), host.asked().length], ['1.00', '1.00', 4]);
});

test('an abort ends a download that nobody else wants, and the shelf stays usable', async (t) => {
  const opening = new AbortController();
  const { host, shelf, part, url } = await visit(t, { signal: opening.signal });
  opening.abort();
  await assert.rejects(openShelf(url, { signal: opening.signal }), {
    code: 'LOAD_FAILED',
    message: /aborted/,
  });

  const asked = heldBack(host, part);
  const stop = new AbortController();
  const keeping = assert.rejects(shelf.keep({ signal: stop.signal }), {
    code: 'LOAD_FAILED',
    message: /aborted/,
  });
  const closed = once(await asked, 'close');
  stop.abort();
  await Promise.all([keeping, closed]);
  delete host.routes[part];
  assert.equal(amountIn(await shelf.open(fibre)), '1.00');
});
