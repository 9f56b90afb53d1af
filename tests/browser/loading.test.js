import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { build } from 'ratebook/build';
import { launchChromium, openPage } from '../support/browser.js';
import { dist, serve } from '../support/server.js';

const wasm = readFileSync(`${dist}/ratebook.wasm`);
const snapshot = await build({ prices: { source: [{ plan: 'basic', amount: '19.90' }] } });
const gzipped = gzipSync(snapshot);

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser.close());

/** A page in which `amountIn(source, options)` opens a snapshot and gives its price, or the error. */
async function visit(t, { routes, headers } = {}) {
  const server = await serve({ routes: { '/shop.ratebook': snapshot, ...routes }, headers });
  const page = await openPage(browser, server.url);
  t.after(() => Promise.all([page.close(), server.close()]));
  await page.evaluate(async () => {
    const { open } = await import('/dist/index.js');
    globalThis.amountIn = (source, options) =>
      open(source, options).then(
        (book) => book.prices.find({ plan: 'basic' }).price.amount,
        (error) => `${error.code}: ${error.message}`,
      );
  });
  return { page, server, amountIn: (url) => page.evaluate((source) => amountIn(source), url) };
}

test('every kind of source opens, gzipped or not, on one download of the module', async (t) => {
  const { page, server } = await visit(t, { routes: { '/shop.ratebook.gz': gzipped } });
  const amounts = await page.evaluate(async () => {
    const sources = [];
    for (const path of ['/shop.ratebook', 'shop.ratebook.gz']) {
      const blob = await (await fetch(path)).blob();
      sources.push(path, new URL(path, location.href), await fetch(path), blob, await blob.arrayBuffer());
    }
    return Promise.all(sources.map((source) => amountIn(source)));
  });
  assert.deepEqual(amounts, Array(10).fill('19.90'));
  assert.equal(server.requests.filter((path) => path.includes('wasm')).length, 1);
});

test("a signal of another class than the browser's own is taken", async (t) => {
  const { page } = await visit(t);
  const amount = await page.evaluate(() => {
    const signal = Object.assign(new EventTarget(), { aborted: false, throwIfAborted() {} });
    return amountIn('/shop.ratebook', { signal });
  });
  assert.equal(amount, '19.90');
});

test('one book too many is LIMIT_EXCEEDED, and opens once another is disposed', async (t) => {
  const { page } = await visit(t);
  const { count, refused, afterwards } = await page.evaluate(async () => {
    const { open } = await import('/dist/index.js');
    const books = [];
    try {
      while (books.length < 2000) books.push(await open('/shop.ratebook'));
    } catch {
      // The next open shows the same error.
    }
    const refused = await amountIn('/shop.ratebook');
    books[0].dispose();
    return { refused, afterwards: await amountIn('/shop.ratebook'), count: books.length };
  });
  assert.ok(count >= 100, `only ${count} books opened`);
  assert.match(refused, /^LIMIT_EXCEEDED: .*about 125 at once.*dispose\(\)/);
  assert.equal(afterwards, '19.90');
});

test('failures are named, and a later open works', async (t) => {
  const { amountIn } = await visit(t, {
    routes: {
      '/cut.gz': gzipped.subarray(0, -5),
      '/page.ratebook': '<!doctype html><title>Please sign in</title>',
      '/broken': (_, response) => {
        response.writeHead(200, { 'content-length': snapshot.length });
        response.write(snapshot.subarray(0, 50), () => response.destroy());
      },
    },
  });
  assert.match(await amountIn('/missing.ratebook'), /^LOAD_FAILED: .*missing\.ratebook.*404/);
  assert.match(await amountIn('/broken'), /^LOAD_FAILED/);
  assert.match(await amountIn('/cut.gz'), /^CORRUPT_SNAPSHOT/);
  assert.match(await amountIn('/page.ratebook'), /^CORRUPT_SNAPSHOT: .*HTML/);
  assert.equal(await amountIn('/shop.ratebook'), '19.90');
});

const wasmRoutes = {
  'has the wrong content type': (_, response) => response.setHeader('content-type', 'text/plain').end(wasm),
  'is missing': (_, response) => response.writeHead(404).end(),
  "is answered with the site's index page": '<!doctype html><div id="app"></div>',
};
for (const [fault, route] of Object.entries(wasmRoutes)) {
  test(`a book opens when the .wasm file ${fault}`, async (t) => {
    const { amountIn } = await visit(t, { routes: { '/dist/ratebook.wasm': route } });
    assert.equal(await amountIn('/shop.ratebook'), '19.90');
  });
}

test('the wasm option takes a URL, bytes or a module, and a failed load is tried again', async (t) => {
  const { page, server } = await visit(t);
  const byUrl = () => page.evaluate(() => amountIn('/shop.ratebook', { wasm: '/engine.wasm' }));
  assert.match(await byUrl(), /^LOAD_FAILED: .*engine\.wasm.*404/);
  server.routes['/engine.wasm'] = wasm;
  assert.equal(await byUrl(), '19.90');

  const amounts = await page.evaluate(async () => {
    const bytes = await (await fetch('/engine.wasm')).arrayBuffer();
    const forms = [bytes, await WebAssembly.compile(bytes)];
    return Promise.all(forms.map((form) => amountIn('/shop.ratebook', { wasm: form })));
  });
  assert.deepEqual(amounts, ['19.90', '19.90']);
  assert.ok(!server.requests.includes('/dist/ratebook.wasm'));
});

test('a policy that forbids WebAssembly is named with its fix', async (t) => {
  const { amountIn } = await visit(t, { headers: { 'content-security-policy': "script-src 'self'" } });
  assert.match(await amountIn('/shop.ratebook'), /^LOAD_FAILED: .*must allow 'wasm-unsafe-eval'/s);
});
