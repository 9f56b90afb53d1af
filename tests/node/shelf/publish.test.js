import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { publish } from 'ratebook/build';
import { openShelf } from 'ratebook/shelf';
import {
  emptyFolder,
  isPart,
  offerings,
  partsIn,
  publishKilled,
  shop,
  shopOfDay,
} from '../../support/shelves.js';

const contents = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name))]));
const others = (folder) => fs.readdirSync(folder).filter((name) => !isPart(name));
const identities = (folder) =>
  fs.readdirSync(folder).map((name) => [name, fs.statSync(join(folder, name)).ino]);

/** The day that every part of the folder's shelf is of. */
async function dayOf(folder) {
  const book = await (await openShelf(folder)).open();
  const questions = [{ offering: 'cable', term: 0 }, ...offerings.map((offering) => ({ offering, term: 1 }))];
  const amounts = new Set(questions.map((facts) => book.prices.find(facts).price.amount));
  assert.equal(amounts.size, 1);
  return Number([...amounts][0]);
}

test('a shelf is an index and gzipped parts, and the same input gives the same files', async (t) => {
  const [one, other] = [join(emptyFolder(t), 'public/shop'), emptyFolder(t)];
  const published = await publish(shop(), one);
  assert.deepEqual(await publish(shop(), pathToFileURL(other)), published);
  assert.deepEqual(contents(one), contents(other));
  assert.deepEqual(others(one), ['shelf.json']);
  const parts = partsIn(one).map((name) => fs.readFileSync(join(one, name)));
  assert.ok(parts.every((bytes) => bytes[0] === 0x1f && bytes[1] === 0x8b));
  const { version } = (await openShelf(one)).info;
  assert.deepEqual(published, { version, parts: 4, bytes: Buffer.concat(parts).length });
});

test('with no split there is one part', async (t) => {
  const folder = emptyFolder(t);
  assert.equal((await publish({ ...shopOfDay(3), split: undefined }, folder)).parts, 1);
  assert.equal(await dayOf(folder), 3);
});

test('changing one price writes one part and the index', async (t) => {
  const folder = emptyFolder(t);
  await publish(shop(), folder);
  const before = new Map(identities(folder));
  await publish(shop({ fibre: '2.00' }), folder);
  const written = identities(folder).filter(([name, file]) => before.get(name) !== file);
  assert.deepEqual(
    written.map(([name]) => (isPart(name) ? 'part' : name)),
    ['part', 'shelf.json'],
  );
});

test('the version before stays, however often the same data is published, and older ones go', async (t) => {
  const folder = emptyFolder(t);
  await publish(shopOfDay(1), folder);
  const first = partsIn(folder);
  await publish(shopOfDay(2), folder);
  const two = identities(folder);
  const second = partsIn(folder).filter((name) => !first.includes(name));
  await publish(shopOfDay(2), folder);
  assert.deepEqual(identities(folder), two);
  assert.equal(partsIn(folder).length, 8);

  await publish(shopOfDay(3), folder);
  assert.equal(partsIn(folder).length, 8);
  assert.deepEqual(
    partsIn(folder).filter((name) => [...first, ...second].includes(name)),
    second,
  );
});

test('publishing again mends a damaged or missing part, and a damaged index', async (t) => {
  const folder = emptyFolder(t);
  await publish(shop(), folder);
  const sound = contents(folder);
  const [cut, swapped, missing] = partsIn(folder).map((name) => join(folder, name));
  fs.truncateSync(cut, 20);
  fs.renameSync(missing, swapped);
  fs.truncateSync(join(folder, 'shelf.json'), 20);
  await publish(shop(), folder);
  assert.deepEqual(contents(folder), sound);
});

test("files that are not Ratebook's are left alone", async (t) => {
  const folder = emptyFolder(t);
  const names = ['.htaccess', '0123456789abcdef.bin', 'index.html', 'shop.ratebook', 'shop.ratebook.bin.old'];
  for (const name of names) fs.writeFileSync(join(folder, name), name);
  for (const day of [1, 2, 3]) await publish(shopOfDay(day), folder);
  for (const name of names) assert.equal(fs.readFileSync(join(folder, name), 'utf8'), name);

  const library = emptyFolder(t);
  fs.writeFileSync(join(library, 'shelf.json'), '{"books":[]}');
  await assert.rejects(publish(shop(), library), {
    code: 'INVALID_INPUT',
    message: /not the index of a shelf/,
  });
  assert.deepEqual(contents(library), { 'shelf.json': Buffer.from('{"books":[]}') });
});

test('a run that fails or is aborted changes nothing, and leaves no folder', async (t) => {
  const folder = emptyFolder(t);
  await publish(shop(), folder);
  const before = contents(folder);
  for (const target of [folder, join(folder, 'new/shop')]) {
    const stop = new AbortController();
    const failures = [
      [shop({ fibre: 'cheap' }), { code: 'INVALID_INPUT' }],
      [{ ...shop(), split: 'ofering' }, { message: /"offering"/ }],
      [
        { ...shop(), splt: 'offering' },
        { code: 'INVALID_INPUT', message: /"split"/ },
      ],
      [undefined, { code: 'INVALID_INPUT' }],
      [{ ...shopOfDay(2), signal: stop.signal, onProgress: () => stop.abort() }, { code: 'LOAD_FAILED' }],
    ];
    for (const [options, error] of failures) {
      await assert.rejects(publish(options, target), { name: 'RatebookError', ...error });
      assert.deepEqual(contents(folder), before);
    }
  }
});

test('a folder that cannot be used is refused before the source is read', async (t) => {
  const file = join(emptyFolder(t), 'file');
  fs.writeFileSync(file, '');
  const options = { prices: { source: { [Symbol.iterator]: () => assert.fail('It was read.') } } };
  for (const folder of [undefined, '', 7, 'https://shop.invalid/', new URL('https://shop.invalid/')])
    await assert.rejects(publish(options, folder), { code: 'INVALID_INPUT', message: /path of a folder/ });
  await assert.rejects(publish(options, file), { code: 'INVALID_INPUT', message: /it is a file/ });
  await assert.rejects(publish(options, join(file, 'shop')), {
    code: 'INVALID_INPUT',
    message: /through a file/,
  });
});

test('a run killed at any step leaves one whole version, and its leftovers go', async (t) => {
  const start = emptyFolder(t);
  for (const day of [1, 2]) await publish(shopOfDay(day), start);
  const days = [];
  for (let step = 2; ; step += 2) {
    const folder = emptyFolder(t);
    fs.cpSync(start, folder, { recursive: true });
    if (!publishKilled(3, folder, step)) break;
    days.push(await dayOf(folder));
    await publish(shopOfDay(4), folder);
    assert.deepEqual([others(folder), partsIn(folder).length], [['shelf.json'], 8]);
  }
  assert.match(days.join(''), /^22+33+$/);
});

test('runs at the same time each publish a whole version', async (t) => {
  const folder = emptyFolder(t);
  await publish(shopOfDay(1), folder);
  const published = await Promise.all([2, 1, 3, 4].map((day) => publish(shopOfDay(day), folder)));
  const { version } = (await openShelf(folder)).info;
  assert.equal(await dayOf(folder), [2, 1, 3, 4][published.findIndex((run) => run.version === version)]);
  assert.deepEqual([others(folder), partsIn(folder).length], [['shelf.json'], 8]);
});

test("a run waits while another machine's is moving files, until that has been silent for a minute", async (t) => {
  const folder = emptyFolder(t);
  await publish(shopOfDay(1), folder);
  const [moving, building] = ['ready', 'draft'].map((state) => `.ratebook-00000000-1-00000000.${state}`);
  for (const name of [moving, building]) fs.mkdirSync(join(folder, name));
  const watcher = fs.watch(folder);
  t.after(() => watcher.close());
  // Each try renames the run's own draft there and back.
  let renames = 0;
  const tried = new Promise((resolve) => watcher.on('change', () => ++renames === 12 && resolve()));
  const waiting = publish(shopOfDay(2), folder);
  await Promise.race([tried, waiting]);
  assert.equal(await dayOf(folder), 1);

  const earlier = new Date(Date.now() - 120_000);
  for (const name of [moving, building]) fs.utimesSync(join(folder, name), earlier, earlier);
  await waiting;
  assert.deepEqual([await dayOf(folder), others(folder)], [2, [building, 'shelf.json']]);
});

test('split values are text, and never part of a path', async (t) => {
  const values = ['../x', '/etc/x', 'a\\b', 'CON', 'nul', '.', 'shelf.json', '%2e%2e', 'x?y#z', 'a:b', 'A:B'];
  values.push('🛰️', '__proto__', 'constructor', 'long'.repeat(200), '"\n');
  const parent = emptyFolder(t);
  const folder = join(parent, 'shop');
  const source = values.map((sku, at) => ({ sku, amount: at }));
  await publish({ prices: { source }, split: 'sku', onWarning() {} }, folder);
  assert.deepEqual([fs.readdirSync(parent), others(folder)], [['shop'], ['shelf.json']]);
  const shelf = await openShelf(folder);
  assert.deepEqual(shelf.info.values.map(({ value }) => value).sort(), values.toSorted());
  for (const [at, sku] of values.entries()) {
    const book = await shelf.open({ only: [sku] });
    assert.equal(Number(book.prices.find({ sku }).price.amount), at);
    assert.throws(() => book.prices.find({ sku: values.at(at - 1) }), { code: 'NOT_LOADED' });
  }
});

test("the browser's entry says that publishing needs a file system", async () => {
  const browser = await import('../../../dist/build.js');
  await assert.rejects(browser.publish(shop(), 'shop'), { code: 'INVALID_INPUT', message: /no file system/ });
});
