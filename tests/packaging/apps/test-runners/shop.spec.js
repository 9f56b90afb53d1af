// A user's tests, which Jest and Vitest both run.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { open } from 'ratebook';
import { build, readTable } from 'ratebook/build';
import { job } from './job.js';
import { expected } from './main-job.js';

const csv = 'day,amount\n2027-03-05,80\n';
const feed = 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART;VALUE=DATE:20270305\nEND:VEVENT\nEND:VCALENDAR\n';
const day = (number) => new Date(Date.UTC(2027, 2, number));
const amountIn = (book) => book.prices.find({ day: day(5) }).price.amount;

let files = 0;
function saved(bytes) {
  const path = `file-${process.pid}-${files++}`;
  writeFileSync(path, bytes);
  return path;
}

const holders = {
  "Node's Buffer": (bytes) => readFileSync(saved(bytes)),
  Uint8Array: (bytes) => Uint8Array.from(bytes),
  ArrayBuffer: (bytes) => Uint8Array.from(bytes).buffer,
  gzip: (bytes) => gzipSync(bytes),
  Blob: (bytes) => new Blob([bytes]),
  File: (bytes) => new File([bytes], 'upload'),
  path: saved,
  'file URL': (bytes) => new URL(saved(bytes), import.meta.url.replace(/[^/]*$/, '')),
};

test('the environment is the one that was asked for', () => {
  expect(typeof document).toBe(process.env.DOCUMENT);
});

test('the main job', async () => {
  expect(JSON.parse(await job())).toEqual(expected);
});

test.each(Object.entries(holders))('a file as %s', async (_, hold) => {
  const [table, ical] = [csv, feed].map((text) => hold(new TextEncoder().encode(text)));
  const snapshot = await build({
    prices: { source: table },
    calendar: { from: day(1), to: day(31), ical: [{ resource: 'loft', source: ical }] },
  });
  const book = await open(hold(snapshot));
  expect(amountIn(book)).toBe('80');
  expect(book.calendar.isAvailable({ resource: 'loft', from: day(5), to: day(6) })).toBe(false);
  expect(await build({ prices: { source: readTable(table) } })).toEqual(
    await build({ prices: { source: table } }),
  );
});

test('a download, with a signal', async () => {
  const snapshot = await build({ prices: { source: new TextEncoder().encode(csv) } });
  const server = createServer((_, response) => response.setHeader('connection', 'close').end(snapshot));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    const url = new URL(`http://127.0.0.1:${server.address().port}/`);
    expect(amountIn(await open(url, { signal: new AbortController().signal }))).toBe('80');
    expect(amountIn(await open(await fetch(url)))).toBe('80');
  } finally {
    server.close();
  }
});

test("an abort, and Node's errors", async () => {
  const controller = new AbortController();
  controller.abort();
  await expect(open('shop.ratebook', { signal: controller.signal })).rejects.toThrow(/was aborted/);
  await expect(open('missing.ratebook')).rejects.toThrow(/ENOENT/);
  await expect(build({ prices: { source: 'missing.csv' } })).rejects.toThrow(/no such file/);
});
