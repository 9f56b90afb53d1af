import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { build } from 'ratebook/build';
import { ods } from '../node/support/ods.js';
import { parquet, sampleFile } from '../node/support/parquet.js';
import { workbook } from '../node/support/workbook.js';
import { launchChromium, openPage } from '../support/browser.js';
import { serve } from '../support/server.js';

const csv = `city;amount\n${'K\xf6ln;48 \x80\n'.repeat(20_000)}`;
const files = [
  gzipSync(Buffer.from(csv, 'latin1')),
  Buffer.from('{"data":[{"city":"Köln","amount":"48 €"}]}'),
  workbook({
    Prices: [
      ['city', 'amount'],
      ['Köln', '48 €'],
    ],
  }),
  ods({
    Prices: [
      ['city', 'amount'],
      ['Köln', '48 €'],
    ],
  }),
  parquet({ city: ['Köln'], amount: ['48 €'] }),
];
const feed =
  'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART;TZID=Pacific Standard Time:20270301T090000\nDURATION:PT1H\n' +
  'RRULE:FREQ=WEEKLY\nEND:VEVENT\nEND:VCALENDAR\n';

test('a page reads every format as Node does', async (t) => {
  const [server, browser] = [await serve(), await launchChromium()];
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await openPage(browser, server.url);
  const tables = await page.evaluate(
    async (contents) => {
      const { readTable } = await import('/dist/build.js');
      const read = async (content) => {
        const rows = [];
        for await (const row of readTable(new File([new Uint8Array(content)], 'upload'))) rows.push(row);
        return [rows.length, rows.at(-1)];
      };
      return Promise.all(contents.map(read));
    },
    files.map((bytes) => [...bytes]),
  );
  assert.deepEqual(
    tables,
    [20_000, 1, 1, 1, 1].map((count) => [count, { city: 'Köln', amount: '48 €' }]),
  );

  const options = {
    calendar: { from: '2027-01-01', to: '2028-01-01', ical: [{ resource: 'r', source: feed }] },
  };
  const snapshot = await page.evaluate(
    async (given) => [...(await (await import('/dist/build.js')).build(given))],
    options,
  );
  assert.deepEqual(snapshot, [...(await build(options))]);
  assert.deepEqual(page.problems, []);
});

test('a page loads the Parquet reader, and each codec, only for a file that needs it', async (t) => {
  const policy = "default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'";
  const server = await serve({ headers: { 'content-security-policy': policy } });
  const browser = await launchChromium();
  t.after(() => Promise.all([browser.close(), server.close()]));
  const page = await openPage(browser, server.url);
  /** The last row's sku, and whether reading it downloaded a script. */
  async function read(bytes) {
    server.requests.length = 0;
    const sku = await page.evaluate(
      async (content) => {
        const { readTable } = await import('/dist/build.js');
        let last;
        for await (last of readTable(new Uint8Array(content)));
        return last.sku;
      },
      [...bytes],
    );
    return [sku, server.requests.some((path) => path.endsWith('.js'))];
  }
  await read(Buffer.from('sku,amount\na,1\n'));
  for (const [codec, downloads] of Object.entries({
    snappy: true,
    gzip: false,
    zstd: true,
    brotli: true,
    lz4_raw: true,
  }))
    assert.deepEqual(await read(sampleFile(`duckdb-${codec}.parquet`)), ['s299', downloads], codec);
  assert.deepEqual(page.problems, []);
});
