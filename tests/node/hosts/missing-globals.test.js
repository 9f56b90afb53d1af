import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { expected } from '../../support/main-job.js';
import { workbook } from '../support/workbook.js';

/** What edge runtimes, test runners and embedded engines leave out, each some of them. */
const optionalGlobals = [
  'FinalizationRegistry',
  'WeakRef',
  'MessageChannel',
  'DecompressionStream',
  'ReadableStream',
  'Blob',
  'fetch',
  'Request',
  'Response',
  'SharedArrayBuffer',
  'setImmediate',
  'queueMicrotask',
];

const files = {
  csv: gzipSync('plan,amount\nbasic,5\n'),
  xlsx: workbook({
    Prices: [
      ['plan', 'amount'],
      ['basic', 5],
    ],
  }),
  feed: Buffer.from(
    'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART:20270301T090000Z\nDURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=3\nEND:VEVENT\nEND:VCALENDAR\n',
  ),
};

/** Runs in a process of its own, so it may use nothing from around it. */
async function job({ missing, folder, jobUrl, contents }) {
  const { gzipSync } = await import('node:zlib');
  for (const name of missing) delete globalThis[name];
  // Each look at this clock finds that the build has been busy for long enough to pause.
  let clock = 0;
  performance.now = () => (clock += 1000);

  const entries = await Promise.all(
    ['index', 'build', 'store'].map((name) => import(`${folder}/${name}.js`)),
  );
  const [{ open }, { build }] = entries;
  const [csv, xlsx, feed] = contents.map((bytes) => Uint8Array.from(bytes));
  const calendar = { from: '2027-01-01', to: '2028-01-01', ical: [{ resource: 'r', source: feed }] };
  const counts = [];
  for (const source of [csv, xlsx]) {
    const book = await open(gzipSync(await build({ prices: { source }, calendar })));
    const pinned = book.pin();
    counts.push([pinned.prices.count(), pinned.calendar.reservations.count()]);
    pinned.dispose();
    book.dispose();
  }
  return { main: await (await import(jobUrl)).mainJob(...entries), counts };
}

for (const [host, folder] of Object.entries({ Node: 'dist/node', browser: 'dist' })) {
  test(`the ${host} entries work without the globals that some hosts lack`, () => {
    const input = JSON.stringify({
      missing: optionalGlobals,
      folder: new URL(`../../../${folder}`, import.meta.url),
      jobUrl: import.meta.resolve('../../support/main-job.js'),
      contents: Object.values(files).map((bytes) => [...bytes]),
    });
    const script = `console.log(JSON.stringify(await (${job})(${input})))`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script]);
    assert.deepEqual(JSON.parse(output), {
      main: expected,
      counts: [
        [1, 3],
        [1, 3],
      ],
    });
  });
}
