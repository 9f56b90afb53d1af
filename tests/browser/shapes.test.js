import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, readTable } from 'ratebook/build';
import { asOds, asXlsx, covered } from '../node/support/sheets.js';
import { launchChromium, openPage } from '../support/browser.js';
import { serve } from '../support/server.js';

const sheet = [
  [null, null, 'Low', covered, 'res'],
  ['Kind', 'Drop', 60, 90],
  ['roller', 100, 10 / 3, '-', 1],
  [null, 150, 4, 5, 1],
  ['*', 'Tax', 'extra'],
];
const options = {
  grid: { down: ['kind', 'drop'], across: ['season', 'width'] },
  sheetColumn: 'fabric',
  fillDown: ['kind'],
  lastRow: 4,
  skipColumns: ['res'],
  round: 2,
};
const files = [
  [asXlsx({ Linen: sheet, Silk: sheet }), options],
  [asOds({ Wool: sheet }), options],
  [Buffer.from('{"Lace":{"amount":7}}'), { keyed: 'fabric' }],
];

test('a page builds from rate sheets what Node does', async (t) => {
  const [server, browser] = [await serve(), await launchChromium()];
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await openPage(browser, server.url);
  const snapshot = await page.evaluate(
    async (given) => {
      const { build, readTable } = await import('/dist/build.js');
      const concat = given.map(([bytes, own]) => readTable(new File([new Uint8Array(bytes)], 'upload'), own));
      return [...(await build({ prices: { source: { concat } }, strict: true }))];
    },
    files.map(([bytes, own]) => [[...bytes], own]),
  );
  const concat = files.map(([bytes, own]) => readTable(bytes, own));
  assert.deepEqual(snapshot, [...(await build({ prices: { source: { concat } } }))]);
});
