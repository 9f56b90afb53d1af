import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { publish } from 'ratebook/build';
import { launchChromium, openPage } from '../support/browser.js';
import {
  emptyFolder,
  isPart,
  partsIn,
  publishKilled,
  servedShop,
  shop,
  shopOfDay,
} from '../support/shelves.js';

const indexPath = '/shop/shelf.json';
const page404 = '<!doctype html><title>Our shop</title>';

let browser;
before(async () => {
  browser = await launchChromium({
    args: ['--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
});
after(() => browser.close());

/** Runs in the page. Each step gives a result, or the error as text. */
async function addSteps() {
  const { openShelf } = await import('/dist/shelf.js');
  let shelf;
  const steps = {
    async enter(url = '/shop/') {
      shelf = await openShelf(url);
      return shelf.info.offline ? 'offline' : 'online';
    },
    /** The distinct amounts that say which day the parts of a new book are of. */
    async amounts(...only) {
      const book = await shelf.open({ only });
      const rows = only.flatMap((offering) =>
        [0, 1].map((term) => book.prices.find({ offering, term }).price),
      );
      return [...new Set(rows.map(({ amount }) => amount))].join(' ');
    },
    keep: (...only) => shelf.keep(only.length > 0 ? { only } : undefined),
    refresh: () => shelf.refresh(),
  };
  globalThis.step = (name, args) => steps[name](...args).catch((error) => `${error.code}: ${error.message}`);
  return Object.keys(steps);
}

/** A new page, with a method for each step. */
async function tabIn(context, url) {
  const page = await openPage(context, url);
  const names = await page.evaluate(addSteps);
  const steps = names.map((name) => [
    name,
    (...args) => page.evaluate((call) => step(...call), [name, args]),
  ]);
  /** The parts in the Cache API. */
  const stored = () =>
    page.evaluate(async () => {
      const lists = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
      );
      return lists
        .flat()
        .flatMap(({ url }) => /\w+\.ratebook\.bin$/.exec(url) ?? [])
        .sort();
    });
  return { page, stored, ...Object.fromEntries(steps) };
}

/** A host, and a visitor who has opened its shelf. `newTab` shares the visitor's storage. */
async function visit(t, options) {
  const host = await servedShop(t, options);
  const context = await browser.newContext();
  const tabs = [];
  t.after(async () => {
    await context.close();
    const uncaught = tabs
      .flatMap(({ page }) => page.problems)
      .filter((text) => !/^Failed to load resource/.test(text));
    assert.deepEqual(uncaught, []);
  });
  const newTab = async (url = host.url) => tabs[tabs.push(await tabIn(context, url)) - 1];
  const tab = await newTab();
  assert.equal(await tab.enter(), 'online');
  const partPaths = () => partsIn(host.folder).map((name) => `/shop/${name}`);
  /** Lets `answer` stand in for these paths; with none, they are served from the folder again. */
  const answer = (paths, route) => {
    for (const path of paths) host.routes[path] = route;
  };
  return { host, context, tab, newTab, partPaths, answer };
}

const hangUp = (request) => request.socket.destroy();

test('the engine is fetched while the index is still on its way', async (t) => {
  const host = await servedShop(t);
  const tab = await tabIn(browser, host.url);
  t.after(() => tab.page.close());
  const engine = tab.page.waitForResponse(/ratebook\.wasm$/);
  host.routes[indexPath] = (_, response) => engine.then(() => response.end(host.file(indexPath)));
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre')], ['online', '1.00']);
});

test('the first answer does not wait for the cache to be written, nor is a part fetched twice meanwhile', async (t) => {
  const { host, newTab } = await visit(t);
  const tab = await newTab();
  await tab.page.evaluate(() => {
    Cache.prototype.put = () => new Promise(() => {});
  });
  await tab.enter();
  assert.deepEqual([await tab.amounts('fibre'), await tab.amounts('fibre')], ['1.00', '1.00']);
  assert.equal(host.asked().filter(isPart).length, 2);
});

test('offline after keep, what was kept opens and the rest is a clear error', async (t) => {
  const { host, context, tab, newTab, partPaths, answer } = await visit(t);
  assert.equal(await tab.keep('fibre'), true);
  await context.setOffline(true);
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre')], ['offline', '1.00']);
  assert.match(
    await tab.amounts('cable'),
    /^LOAD_FAILED: Could not load the shelf's part .* Check the connection/,
  );
  assert.match(await tab.refresh(), /^LOAD_FAILED/);
  assert.match(await tab.enter('/shop/?of=another'), /^LOAD_FAILED: Could not load the shelf's index/);

  await context.setOffline(false);
  assert.deepEqual([await tab.refresh(), await tab.keep()], [false, true]);
  answer([indexPath, ...partPaths()], hangUp);
  const later = await newTab();
  assert.deepEqual([await later.enter('shop'), await later.amounts('cable', 'mobile')], ['offline', '1.00']);

  host.routes[indexPath] = (_, response) => response.writeHead(503).end();
  assert.equal(await later.enter(), 'offline');
  host.routes[indexPath] = (_, response) => response.writeHead(404).end();
  assert.match(await later.enter(), /^LOAD_FAILED: .*404/, 'a shelf that was withdrawn is not sold from');
});

test('a connection that stays silent counts as none', async (t) => {
  const { host, tab } = await visit(t);
  await tab.keep();
  await tab.page.clock.install();
  host.routes[indexPath] = () => tab.page.clock.runFor(5000);
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre')], ['offline', '1.00']);
});

test('a second visit fetches the index and what changed, and superseded parts are dropped', async (t) => {
  const { host, tab, newTab } = await visit(t);
  await tab.amounts('cable', 'fibre');
  await tab.page.waitForFunction(
    async () => (await (await caches.open((await caches.keys())[0])).keys()).length === 4,
  );
  const first = await tab.stored();
  await host.publish(shop({ fee: '1.00', fibre: '2.00' }));
  host.asked();
  const later = await newTab();
  await later.enter();
  assert.equal(await later.amounts('cable', 'fibre'), '1.00 2.00');
  assert.deepEqual(host.asked().map(isPart), [false, true]);
  await later.refresh();
  assert.equal((await later.stored()).filter((name) => first.includes(name)).length, 2);
});

test('what was kept follows a new version, and stays whole if that cannot be fetched', async (t) => {
  const { host, context, tab, partPaths, answer } = await visit(t);
  await tab.keep('fibre');
  await tab.keep('mobile');
  const first = await tab.stored();
  await host.publish(shopOfDay(2));
  answer(partPaths(), hangUp);
  assert.equal(await tab.refresh(), true);
  await context.setOffline(true);
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre', 'mobile')], ['offline', '1.00']);

  await context.setOffline(false);
  answer(partPaths(), undefined);
  assert.equal(await tab.refresh(), true);
  await context.setOffline(true);
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre', 'mobile')], ['offline', '2.00']);
  assert.deepEqual(
    (await tab.stored()).map((name) => first.includes(name)),
    [false, false, false],
  );
});

test('a publication half way through a visit never mixes versions', async (t) => {
  const { host, tab, partPaths, answer } = await visit(t);
  assert.equal(await tab.amounts('cable'), '1.00');
  await host.publish(shopOfDay(2));
  assert.equal(await tab.amounts('cable', 'fibre'), '1.00');

  // The next comes while the last part is being fetched, and clears it away.
  answer(partPaths(), async (_, response) => {
    answer(partPaths(), undefined);
    await host.publish(shopOfDay(3));
    response.writeHead(404).end();
  });
  assert.equal(await tab.amounts('cable', 'fibre', 'mobile'), '3.00');
});

test('a cut or swapped part is refused, and is not remembered by any cache', async (t) => {
  const { host, tab, partPaths, answer } = await visit(t, {
    headers: { 'cache-control': 'max-age=31536000, immutable' },
  });
  const paths = partPaths();
  const faults = [
    (path) => host.file(path).subarray(0, -9),
    (path) => host.file(paths.at(paths.indexOf(path) - 1)),
    () => new Uint8Array(),
  ];
  for (const fault of faults) {
    for (const path of paths) host.routes[path] = fault(path);
    assert.match(
      await tab.amounts('fibre'),
      /^CORRUPT_SNAPSHOT: The shelf's part .* cut short, damaged or another/,
    );
    assert.match(await tab.keep(), /^CORRUPT_SNAPSHOT/);
  }
  assert.deepEqual(await tab.stored(), []);
  answer(paths, undefined);
  await tab.enter();
  assert.equal(await tab.amounts('cable', 'fibre', 'mobile'), '1.00');
});

test('stored copies that were damaged or cleared are fetched again', async (t) => {
  const { context, tab } = await visit(t);
  const damages = [
    async () => {
      const cache = await caches.open((await caches.keys())[0]);
      for (const key of await cache.keys())
        await cache.put(
          key,
          await cache
            .match(key)
            .then((old) => old.blob())
            .then((old) => new Response(old.slice(0, -9))),
        );
    },
    async () => caches.delete((await caches.keys())[0]),
  ];
  await tab.keep();
  for (const damage of damages) {
    await tab.page.evaluate(damage);
    assert.deepEqual([await tab.amounts('fibre'), await tab.keep()], ['1.00', true]);
    await context.setOffline(true);
    assert.deepEqual([await tab.enter(), await tab.amounts('cable', 'mobile')], ['offline', '1.00']);
    await context.setOffline(false);
  }
});

test("an index that is stale in the browser's cache, or in a CDN's, is got round", async (t) => {
  const { host, tab } = await visit(t, { headers: { 'cache-control': 'max-age=31536000' } });
  await host.publish(shopOfDay(2));
  const stale = host.file(indexPath);
  assert.equal(await tab.refresh(), true);
  for (const day of [3, 4]) await host.publish(shopOfDay(day));
  host.routes[indexPath] = ({ url }, response) =>
    response.end(url === indexPath ? stale : host.file(indexPath));
  await tab.enter();
  assert.equal(await tab.amounts('fibre'), '4.00');
  assert.deepEqual([await tab.refresh(), await tab.amounts('fibre')], [false, '4.00']);
});

test('with a full quota books still open, and keep says why it cannot', async (t) => {
  const { context, newTab } = await visit(t);
  // Another origin, whose quota the browser has not looked up yet.
  const { url: origin } = await servedShop(t);
  const tab = await newTab(origin);
  const session = await context.newCDPSession(tab.page);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  assert.deepEqual([await tab.enter(), await tab.amounts('fibre')], ['online', '1.00']);
  assert.match(await tab.keep(), /^LOAD_FAILED: .*quota for this site is full/);
  await session.send('Storage.overrideQuotaForOrigin', { origin });
  assert.equal(await tab.keep(), true);
});

test('a host that answers 200 with a page is not taken for a shelf', async (t) => {
  const { host, tab, partPaths, answer } = await visit(t);
  answer(partPaths(), page404);
  assert.match(await tab.amounts('fibre'), /^CORRUPT_SNAPSHOT: .* came as a web page/);
  await host.publish(shopOfDay(2));
  assert.equal(await tab.amounts('fibre'), '2.00', 'the page stood for a part that had gone');

  host.routes[indexPath] = page404;
  assert.match(await tab.refresh(), /^CORRUPT_SNAPSHOT: .*shelf\.json/);
  assert.match(await tab.enter(), /^CORRUPT_SNAPSHOT: .*shelf\.json/);
  assert.equal(await tab.amounts('cable'), '2.00');
});

test('a publish that is killed among its parts leaves the visitor the version before', async (t) => {
  const { host, tab } = await visit(t);
  assert.ok(publishKilled(2, host.folder, 9));
  assert.equal(partsIn(host.folder).length, 6);
  assert.deepEqual([await tab.refresh(), await tab.amounts('cable', 'fibre', 'mobile')], [false, '1.00']);
  await host.publish(shopOfDay(2));
  assert.deepEqual([await tab.refresh(), await tab.amounts('cable', 'fibre', 'mobile')], [true, '2.00']);
});

test("two shelves on one origin, one within the other, keep out of each other's way", async (t) => {
  const outlet = emptyFolder(t);
  await publish(shopOfDay(7), outlet);
  const { host, context, tab } = await visit(t, { folders: { '/shop/outlet/': outlet } });
  await tab.enter('/shop/outlet/');
  await tab.keep();
  await host.publish(shopOfDay(2));
  await tab.enter();
  await tab.keep();
  await context.setOffline(true);
  for (const [url, amount] of [
    ['/shop/outlet', '7.00'],
    ['/shop', '2.00'],
  ])
    assert.deepEqual([await tab.enter(url), await tab.amounts('fibre')], ['offline', amount]);
});

test('tabs that keep at the same time add to one offline copy', async (t) => {
  const { host, context, tab, newTab } = await visit(t);
  const other = await newTab();
  await other.enter();
  await Promise.all([tab.keep('cable'), other.keep('fibre')]);
  await host.publish(shopOfDay(2));
  await Promise.all([tab.refresh(), other.refresh()]);
  await context.setOffline(true);
  assert.deepEqual([await tab.enter(), await tab.amounts('cable', 'fibre')], ['offline', '2.00']);
});

test('a page with no Cache API keeps parts for as long as its shelf', async (t) => {
  const { host, context, newTab } = await visit(t);
  const tab = await newTab(host.url.replace('127.0.0.1', 'plain.test'));
  assert.equal(await tab.page.evaluate(() => typeof caches), 'undefined');
  assert.deepEqual([await tab.enter(), await tab.keep()], ['online', false]);
  await context.setOffline(true);
  assert.equal(await tab.amounts('fibre'), '1.00');
  assert.match(await tab.enter(), /^LOAD_FAILED/);
});
