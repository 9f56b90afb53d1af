import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { randomTable } from '../node/runtime/models/random-tables.js';
import { createRandom } from '../node/support/random.js';
import { launchChromium, openPage } from '../support/browser.js';
import { serve } from '../support/server.js';

test('a cursor made in Node continues in a browser, and back', async (t) => {
  const { rows, types } = randomTable(createRandom(1), 200, [3, 17]);
  const snapshot = await build({ timeZone: 'Europe/Berlin', resources: { source: rows, fields: types } });
  const { resources } = await open(snapshot);
  const orderBy = Object.keys(types).map((field, n) => ({ field, direction: n % 2 ? 'desc' : 'asc' }));
  const [first, second, third] = resources.pages({ orderBy, first: 25 });

  const [server, browser] = [
    await serve({ routes: { '/rooms.ratebook': snapshot } }),
    await launchChromium(),
  ];
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await openPage(await browser.newContext({ timezoneId: 'Asia/Kathmandu' }), server.url);
  const inBrowser = await page.evaluate(
    async (query) => {
      const book = await (await import('/dist/index.js')).open('/rooms.ratebook');
      return JSON.stringify(book.resources.search(query));
    },
    { orderBy, first: 25, after: first.pageInfo.endCursor },
  );
  const continued = JSON.parse(inBrowser);
  assert.deepEqual(continued, second);
  assert.deepEqual(resources.search({ orderBy, first: 25, after: continued.pageInfo.endCursor }), third);
  assert.deepEqual(page.problems, []);
});
