import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { open } from 'ratebook';
import { eventually, markup, tabTo, useDemo, watchRequests } from './demo/harness.js';

const demo = useDemo();

const column = (page, number) => page.locator(`.rows td:nth-child(${number})`).allTextContents();
const choose = (page, name, text) =>
  page.getByLabel('Choose a file').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

/** Drops a file on the page, again and again until the page is listening. */
const drop = (page, name, text) =>
  page.waitForFunction(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      const event = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
      return !document.querySelector('.drop').dispatchEvent(event);
    },
    [name, text],
  );

test('a dropped file is built in a worker, then filtered, sorted, paged and saved, with no upload', async (t) => {
  const parts = Array.from({ length: 300 }, (_, at) => ({
    sku: `P${at}`,
    bay: 'ABC'[at % 3],
    price: (at * 7) % 300,
  }));
  const page = await demo.visit(t, '/file');
  const requests = watchRequests(page.context());
  const worker = page.waitForEvent('worker');
  await drop(
    page,
    'parts.csv',
    ['sku;bay;price', ...parts.map(({ sku, bay, price }) => `${sku};${bay};${price},50`)].join('\n'),
  );
  await worker;
  await page.getByText('300 matching rows').waitFor();

  await page.getByLabel('Column').selectOption('bay');
  await page.getByLabel('Value').fill('B');
  await page.getByRole('button', { name: 'Add a filter' }).click();
  await page.getByLabel('Column').last().selectOption('price');
  await page.getByLabel('Comparison').last().selectOption('is at least');
  await page.getByLabel('Value').last().fill('100');
  await tabTo(page, 'th:last-child button');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  const expected = parts
    .filter(({ bay, price }) => bay === 'B' && price >= 100)
    .sort((a, b) => b.price - a.price)
    .map(({ price }) => `${price}.50`);
  await eventually(() => column(page, 4), expected.slice(0, 25));
  await page.getByRole('button', { name: 'Next' }).click();
  await eventually(() => column(page, 4), expected.slice(25, 50));
  await page.getByRole('button', { name: 'Previous' }).click();
  await eventually(() => column(page, 4), expected.slice(0, 25));

  await page.getByLabel('Value').last().fill('cheap');
  await page.getByText('That filter cannot be read yet').waitFor();
  await page.getByLabel('Value').last().fill('1000');
  await page.getByText('No row matches').waitFor();
  assert.deepEqual(
    requests().filter((request) => !/^GET .*\/assets\/\w+\/[\w-]+\.(js|wasm)$/.test(request)),
    [],
  );

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Save the snapshot').click(),
  ]);
  assert.equal(download.suggestedFilename(), 'parts.ratebook');
  assert.equal((await open(await readFile(await download.path()))).resources.count(), 300);
  assert.deepEqual(page.problems, []);
});

test('a build reports its progress, and can be stopped', async (t) => {
  const page = await demo.visit(t, '/file');
  await page.evaluate(() => {
    const main = document.querySelector('main');
    window.reports = new Set();
    const note = () => window.reports.add(main.querySelector('progress + p')?.textContent);
    new MutationObserver(note).observe(main, { subtree: true, childList: true, characterData: true });
  });
  await page.getByRole('button', { name: 'Use a sample' }).click();
  await page.locator('.rows').waitFor();
  const reports = await page.evaluate(() => [...window.reports].join('\n'));
  assert.match(reports, /^[1-9][\d,]* rows read$/m);

  const held = new Promise((resolve) => page.context().route('**/ratebook.wasm', resolve));
  const [worker] = await Promise.all([page.waitForEvent('worker'), choose(page, 'slow.csv', 'a\n1\n'), held]);
  await Promise.all([worker.waitForEvent('close'), page.getByRole('button', { name: 'Stop' }).click()]);
  assert.equal(await page.locator('.notice, .rows').count(), 0);
});

test('a faulty file is refused with its line, and markup in the next stays text', async (t) => {
  const page = await demo.visit(t, '/file');
  await drop(page, 'twice.csv', 'id,size\na,1\nb,2\na,3\n');
  assert.match(await page.getByRole('alert').textContent(), /twice\.csv.*\b4\b/s);

  const quoted = `"${markup.replaceAll('"', '""')}"`;
  await choose(page, '<i>.csv', `${quoted},or,__proto__\n${quoted},x,p\nplain,y,q\n`);
  await eventually(() => column(page, 2), [markup, 'plain']);
  assert.deepEqual(await page.locator('th b').allTextContents(), ['id', markup, 'or', '__proto__']);
  assert.equal(await page.locator('.imported h2').textContent(), '<i>.csv');
  assert.equal(await page.locator('#injected, main img, main i').count(), 0);
  for (const [field, value, kept] of [
    ['or', 'y', 'q'],
    ['__proto__', 'p', 'p'],
  ]) {
    await page.getByLabel('Column').selectOption(field);
    await page.getByLabel('Value').fill(value);
    await eventually(() => column(page, 4), [kept]);
  }
  assert.deepEqual(page.problems, []);
});

test('a file with no rows, and a sample that does not arrive, each say so', async (t) => {
  const page = await demo.visit(t, '/file');
  await page.route('**/sample.csv.gz', (route) => route.fulfill({ status: 503 }));
  await page.getByRole('button', { name: 'Use a sample' }).click();
  assert.match(await page.getByRole('alert').textContent(), /did not load.*503/);
  await choose(page, 'header.csv', 'sku,price\n');
  await page.getByText('This file has no rows').waitFor();
  assert.equal(await page.getByRole('alert').count(), 0);
});
