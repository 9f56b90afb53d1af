import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { build } from 'ratebook/build';
import { launchChromium, openPage } from '../support/browser.js';
import { showInFirefox } from '../support/firefox.js';
import { expected } from '../support/main-job.js';
import { serve } from '../support/server.js';

const csv = Buffer.from('plan,amount\nbasic,19.90\npro,49.90\n');
const snapshot = await build({ prices: { source: csv } });

/** Gzip as one member, as three, and with padding after each. */
function packings(bytes) {
  const members = [bytes.subarray(0, 24), bytes.subarray(24), ''].map((part) => gzipSync(part));
  const padded = members.flatMap((member) => [member, Buffer.alloc(100)]);
  return [gzipSync(bytes), Buffer.concat(members), Buffer.concat(padded)].map((gzip) => [...gzip]);
}

/** Runs in the page and in a worker, so it may use nothing from around it. */
async function job({ tables, snapshots }) {
  const entries = await Promise.all(['index', 'build', 'store'].map((name) => import(`/dist/${name}.js`)));
  const [{ open }, { build }] = entries;
  const blobOf = (bytes) => new Blob([Uint8Array.from(bytes)]);
  const built = await Promise.all(tables.map((bytes) => build({ prices: { source: blobOf(bytes) } })));
  const books = await Promise.all([...built, ...snapshots.map(blobOf)].map((source) => open(source)));
  return {
    main: await (await import('/main-job.js')).mainJob(...entries),
    gzipped: books.map((book) => book.prices.find({ plan: 'pro' }).price?.amount),
  };
}

const runJob = `(${job})(${JSON.stringify({ tables: packings(csv), snapshots: packings(snapshot) })}).catch(String)`;
const routes = {
  '/main-job.js': readFileSync(new URL('../support/main-job.js', import.meta.url)),
  '/worker.js': `postMessage(await ${runJob});`,
  '/job.html': `<!doctype html><link rel="icon" href="data:,"><script type="module">
    const worker = await new Promise((resolve) => {
      const thread = new Worker('/worker.js', { type: 'module' });
      thread.onmessage = thread.onerror = (event) => resolve(event.data ?? 'the worker failed');
    });
    await fetch('/report', { method: 'POST', body: JSON.stringify({ page: await ${runJob}, worker }) });
  </script>`,
};

/** Serves the job, and checks what the browser reports. `show` resolves to a page, or never. */
async function assertJob(t, show) {
  const server = await serve({ routes: { ...routes } });
  t.after(server.close);
  const report = new Promise((resolve) => {
    server.routes['/report'] = (request, response) => resolve(json(request).finally(() => response.end()));
  });
  const answers = { main: expected, gzipped: Array(6).fill('49.90') };
  const shown = show(`${server.url}/job.html`);
  assert.deepEqual(await Promise.race([report, shown.then(() => report)]), {
    page: answers,
    worker: answers,
  });
  return { shown };
}

// The time is there to end a hang, not to measure.
const options = { timeout: 300_000 };

test('the main job runs in Chromium, in a page and a worker', options, async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const { shown } = await assertJob(t, (url) => openPage(browser, url));
  assert.deepEqual((await shown).problems, []);
});

test('the main job runs in Firefox, in a page and a worker', options, async (t) => {
  await assertJob(t, (url) => showInFirefox(t, url));
});
