import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPage } from '../support/browser.js';
import { eventually, useDemo } from './demo/harness.js';

const demo = useDemo();

test('the server has a strict policy, serves its own files only, and survives bad addresses', async () => {
  for (const [path, status, method] of [
    ['/', 200],
    ['/stays?after=nonsense&nights=-1&sort=constructor&guests=NaN', 200],
    ['/stays?dates=flexible&month=2027-13', 200],
    ['/stays?from=2027-02-31&region=', 200],
    ['/package.json', 404],
    ['/%E0%A4%A', 404],
    ['/file', 405, 'POST'],
  ]) {
    const response = await fetch(demo.url + path, { method });
    assert.equal(response.status, status, path);
    const policy = response.headers.get('content-security-policy');
    assert.match(policy, /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
    assert.doesNotMatch(policy, /'unsafe-|\*/);
  }
});

/** The elements whose content is wider than they are. */
const overflowing = (page) =>
  page
    .locator('html, dialog, .choice, .night')
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent.slice(0, 40)),
    );

test('every page fits phones, a tablet and a desktop', async (t) => {
  const page = await demo.visit(t, '/');
  async function fits(selector) {
    await page.locator(selector).first().waitFor();
    for (const width of [1280, 900, 375, 320]) {
      await page.setViewportSize({ width, height: 640 });
      assert.deepEqual(await overflowing(page), [], `${selector} at ${width}px`);
    }
  }
  await fits('.quote');
  const bar = await page.locator('.quote-bar').boundingBox();
  assert.ok(bar.y + bar.height <= 640, 'the total is in sight');
  await page.getByRole('link', { name: 'Stays' }).click();
  await fits('.results .timing');
  await page.locator('.stay button').first().click();
  await fits('.night');
  await page.goto(`${demo.url}/file`);
  await page.getByRole('button', { name: 'Use a sample' }).click();
  await fits('.rows');
  assert.deepEqual(page.problems, []);
});

/** Runs in the page. */
async function storedBytes() {
  let bytes = 0;
  for (const name of await caches.keys()) {
    for (const response of await (await caches.open(name)).matchAll()) bytes += (await response.blob()).size;
  }
  return bytes;
}

// Last, as it stops the server.
test('after one visit to one page, all three work offline', async (t) => {
  const visitor = await demo.visitor(t, { serviceWorkers: 'allow' });
  const first = await openPage(visitor, demo.url);
  await first.getByText('Ready to work offline').waitFor();
  const online = await first.locator('.total').textContent();
  const stored = await first.evaluate(storedBytes);
  assert.ok(stored < 2.3e6, `${stored} bytes are stored`);
  await (await visitor.newCDPSession(first)).send('Network.clearBrowserCache');
  await first.close();
  await demo.stop();
  await visitor.setOffline(true);
  const failed = new Set();
  visitor.on(
    'requestfailed',
    (request) => request.serviceWorker() || failed.add(new URL(request.url()).pathname),
  );

  const page = await openPage(visitor, demo.url);
  assert.equal(await page.locator('.total').textContent(), online);
  await page.getByRole('radio', { name: 'Critical' }).check();
  assert.notEqual(await page.locator('.total').textContent(), online);
  await page.getByLabel('City').selectOption('Kiel');
  await page.locator('.summary').filter({ hasText: 'Kiel' }).waitFor();

  // The saved page was rendered for another search.
  await page.goto(`${demo.url}/stays?region=Brittany&nights=7`);
  await eventually(() => page.locator('.stay').filter({ hasNotText: 'Brittany' }).count(), 0);
  assert.ok(await page.getByLabel('Brittany').isChecked());
  assert.equal(await page.getByLabel('Length').inputValue(), '7');
  await page.locator('.stay button').first().click();
  await page.getByRole('button', { name: 'Book', exact: true }).click();
  await page.getByText('Booked, and saved').waitFor();

  await page.goto(`${demo.url}/file`);
  await page.getByRole('button', { name: 'Use a sample' }).click();
  await page.getByText(/[\d,]+ matching rows/).waitFor();
  // A shelf always asks for a newer index, and Chromium logs that it got none.
  assert.deepEqual([...failed].sort(), ['/shelves/homes/shelf.json', '/shelves/tariff/shelf.json']);
  assert.deepEqual(
    page.problems.filter((problem) => !problem.startsWith('Failed to load resource: net::')),
    [],
  );
});
