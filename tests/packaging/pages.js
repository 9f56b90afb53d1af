import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { publish } from 'ratebook/build';
import { launchChromium, openPage, readResult } from '../support/browser.js';
import { expected } from '../support/main-job.js';
import { dist, serve } from '../support/server.js';
import { emptyFolder, shop } from '../support/shelves.js';

const strictPolicy = "default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'";
const wasm = readFileSync(`${dist}/ratebook.wasm`);

/** A visitor in a browser that lives until the test ends, and waits long enough for a busy machine. */
export async function newVisitor(t) {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const visitor = await browser.newContext();
  visitor.setDefaultTimeout(120_000);
  return visitor;
}

/**
 * Checks that the page shows the main job's answers in each of these elements. Returns what it logged as errors,
 * and the paths of the .wasm files that were found.
 */
export async function assertPage(t, url, selectors) {
  const visitor = await newVisitor(t);
  const engines = new Set();
  visitor.on('response', (response) => {
    const isEngine = response.ok() && response.headers()['content-type'] === 'application/wasm';
    if (isEngine) engines.add(new URL(response.url()).pathname);
  });
  const page = await openPage(visitor, url);
  for (const selector of selectors) assert.deepEqual(await readResult(page, selector), expected, selector);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  await visitor.close();
  return { problems: page.problems, engines: [...engines] };
}

/**
 * Checks a static site's page and worker, under a strict policy and a sub-path: as it was built, then with its
 * .wasm file served with the wrong type, then with that file lost. The page also opens a shelf.
 * `engine` matches the file's path.
 */
export async function assertSite(t, folder, engine) {
  const shelf = emptyFolder(t);
  await publish(shop({ fibre: '35.00' }), shelf);
  const server = await serve({
    folders: { '/shop/': folder, '/shelf/': shelf },
    headers: { 'content-security-policy': strictPolicy },
  });
  t.after(server.close);
  async function visit() {
    server.requests.length = 0;
    const seen = await assertPage(t, `${server.url}/shop/`, ['#page', '#worker']);
    return { ...seen, paths: new Set(server.requests) };
  }

  const built = await visit();
  assert.deepEqual(built.problems, []);
  assert.equal(built.engines.length, 1);
  const [path] = built.engines;
  assert.match(path, engine);
  const shelfPage = await openPage(await newVisitor(t), `${server.url}/shop/?shelf=/shelf/`);
  assert.equal(await readResult(shelfPage, '#shelf'), '35.00');
  await shelfPage.context().close();

  server.routes[path] = (_, response) => response.setHeader('content-type', 'text/plain').end(wasm);
  assert.deepEqual(await visit(), { ...built, engines: [] });

  server.routes[path] = (_, response) => response.writeHead(404).end();
  assert.ok((await visit()).paths.size > built.paths.size, 'the spare copy is downloaded only now');
}
