import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build as bundle } from 'esbuild';
import { publish } from 'ratebook/build';
import { examplesOf } from '../node/docs/examples.js';
import { launchChromium } from '../support/browser.js';
import { dist, serve } from '../support/server.js';
import { emptyFolder } from '../support/shelves.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

test("the manual's worker answers through Comlink, and its errors keep their code", async (t) => {
  const { files } = examplesOf(readFileSync(join(root, 'docs/shelves.md'), 'utf8'));
  const textOf = (name) => files.find(({ file }) => file === name).text;
  const site = emptyFolder(t);
  await publish(
    { prices: { source: Buffer.from(textOf('prices.csv')) }, split: 'offering' },
    join(site, 'shop'),
  );
  for (const name of ['page.js', 'worker.js']) {
    const stdin = { contents: textOf(name), resolveDir: root };
    await bundle({ stdin, bundle: true, format: 'esm', outfile: join(site, name) });
  }
  writeFileSync(
    join(site, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="page.js"></script>',
  );
  const server = await serve({
    folders: { '/': site },
    routes: { '/ratebook.wasm': readFileSync(join(dist, 'ratebook.wasm')) },
  });
  const browser = await launchChromium();
  t.after(() => Promise.all([browser.close(), server.close()]));

  const page = await browser.newPage();
  const logged = [];
  const done = new Promise((resolve, reject) => {
    page.on('console', (message) => logged.push(message.text()) === 2 && resolve());
    page.on('pageerror', reject);
  });
  await Promise.all([page.goto(server.url), done]);
  assert.deepEqual(logged, ['35.00', 'NOT_LOADED mobile']);
});
