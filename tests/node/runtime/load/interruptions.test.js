import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { after, test } from 'node:test';
import { open } from 'ratebook';
import { build, drain, readTable } from 'ratebook/build';
import { serve } from '../../../support/server.js';
import { collect } from '../../support/rows.js';
import { workbook } from '../../support/workbook.js';

const rows = [{ plan: 'a', amount: 1 }];
const snapshot = await build({ prices: { source: rows } });
const server = await serve({ routes: { '/silent': () => {} } });
after(() => server.close());

const never = () => new Promise(() => {});
const silentStream = () => new ReadableStream({ pull: never });
const calendar = { from: '2027-01-01', to: '2028-01-01' };

const stalling = {
  'open, on its snapshot': (signal) => open(new Response(silentStream()), { signal }),
  'open, on its engine': (signal) => open(snapshot, { signal, wasm: `${server.url}/silent` }),
  'build, on a file': (signal) => build({ prices: { source: readTable(silentStream()) }, signal }),
  'build, on a feed': (signal) =>
    build({ calendar: { ...calendar, ical: [{ resource: 'r', source: silentStream() }] }, signal }),
  'build, on a drain with the signal': (signal) =>
    build({ prices: { source: drain(never, { limit: 9, signal }) } }),
  readTable: (signal) => collect(readTable(silentStream()).batches({ signal })),
  drain: (signal) => collect(drain(never, { limit: 9, signal })),
};

for (const [name, start] of Object.entries(stalling)) {
  test(`${name}: an abort is LOAD_FAILED with the reason as its cause`, async () => {
    const cause = new Error('enough');
    const expected = { name: 'RatebookError', code: 'LOAD_FAILED', message: /was aborted/, cause };
    await assert.rejects(start(AbortSignal.abort(cause)), expected);
    const controller = new AbortController();
    setTimeout(() => controller.abort(cause), 20);
    await assert.rejects(start(controller.signal), expected);
  });
}

test('a signal that outlives its calls keeps no listener of theirs', async () => {
  const { signal } = new AbortController();
  await open(new Blob([snapshot]), { signal });
  await assert.rejects(open(new Blob(['junk']), { signal }));
  await build({ prices: { source: drain(() => rows, { limit: 9, signal }) }, signal });
  assert.deepEqual(getEventListeners(signal, 'abort'), []);
});

test('what is not a signal is refused by name', async () => {
  const signal = new AbortController();
  const message = /signal .*an AbortSignal/;
  await assert.rejects(open(snapshot, { signal }), { code: 'INVALID_QUERY', message });
  await assert.rejects(build({ prices: { source: rows }, signal }), { code: 'INVALID_INPUT', message });
  await assert.rejects(collect(drain(never, { limit: 9, signal })), { code: 'INVALID_INPUT', message });
  await assert.rejects(collect(drain(never, { limit: 9, singal: signal.signal })), { message: /"signal"\?/ });
});

const latin1 = Buffer.from('city,amount\nK\xf6ln,1\n', 'latin1');
const titled = workbook({ Prices: [['Our prices'], ['plan', 'amount'], ['a', 1], ['b', 2]] });
const instant = 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART:20270301T090000Z\nEND:VEVENT\nEND:VCALENDAR\n';
const twice = ['a', 'b'].map((id) => ({ id, resource: 'r', ...calendar }));

const listening = [
  ['onProgress', 'open, of bytes', (listener) => open(snapshot, listener)],
  ['onProgress', 'open, of a stream', (listener) => open(new Blob([snapshot]), listener)],
  [
    'onProgress',
    'build, of objects',
    (listener) => build({ prices: { source: Array(20_000).fill(rows[0]) }, ...listener }),
  ],
  [
    'onProgress',
    'build, of a file',
    (listener) => build({ prices: { source: latin1 }, onWarning() {}, ...listener }),
  ],
  [
    'onProgress',
    'readTable',
    (listener) => collect(readTable(latin1).batches({ onWarning() {}, ...listener })),
  ],
  ['onWarning', 'readTable', (listener) => collect(readTable(latin1).batches(listener))],
  ['onWarning', 'build, of a file', (listener) => build({ prices: { source: latin1 }, ...listener })],
  ['onWarning', 'build, of a workbook', (listener) => build({ prices: { source: titled }, ...listener })],
  [
    'onWarning',
    'build, of a feed',
    (listener) =>
      build({ calendar: { ...calendar, ical: [{ resource: 'r', source: instant }] }, ...listener }),
  ],
  [
    'onWarning',
    'build, of an overbooking',
    (listener) => build({ calendar: { ...calendar, reservations: { source: twice } }, ...listener }),
  ],
];

for (const [listener, name, start] of listening) {
  test(`${name}: what ${listener} throws is reported as its own`, async () => {
    // With the code of a missing file, which a reader would otherwise take for its own.
    const cause = Object.assign(new Error('no log'), { code: 'ENOENT' });
    const throwing = () => {
      throw cause;
    };
    const message = `Stopped because ${listener} threw (no log).`;
    await assert.rejects(start({ [listener]: throwing }), {
      name: 'RatebookError',
      code: 'LOAD_FAILED',
      message,
      cause,
    });
  });
}
