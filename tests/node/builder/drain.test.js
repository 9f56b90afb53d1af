import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { drain } from 'ratebook/build';
import { collect, seeded } from '../support/rows.js';

const hourMs = 3_600_000;
const minDate = new Date('2015-01-01');
const now = new Date('2016-01-01');

/** An API over rows that are just their times. */
const apiOver =
  (times, limit) =>
  async ({ after = -Infinity, beforeOrEqual = Infinity }) =>
    times.filter((time) => time > after && time <= beforeOrEqual).slice(0, limit);

test('takes every third of 100,000 documents from a server that caps replies at 1,000', async (t) => {
  const documents = Array.from({ length: 100_000 }, (_, id) => ({
    id,
    type: id % 3 === 0 ? 'price' : 'other',
    time: minDate.getTime() + id * hourMs,
  }));
  const server = createServer((request, response) => {
    const query = new URL(request.url, 'http://127.0.0.1').searchParams;
    const after = query.has('after') ? Date.parse(query.get('after')) : -Infinity;
    const upTo = query.has('beforeOrEqual') ? Date.parse(query.get('beforeOrEqual')) : Infinity;
    const found = documents.filter(({ type, time }) => type === 'price' && time > after && time <= upTo);
    response.end(JSON.stringify(found.slice(0, 1000)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const search = async (range, { signal }) => {
    const query = new URLSearchParams(
      Object.entries(range).map(([name, date]) => [name, date.toISOString()]),
    );
    return (await fetch(`http://127.0.0.1:${server.address().port}/?${query}`, { signal })).json();
  };
  const rows = await collect(drain(search, { limit: 1000, minDate, now: new Date('2026-06-01') }));
  assert.equal(rows.length, 33_334);
  assert.deepEqual(
    rows,
    documents.filter(({ type }) => type === 'price'),
  );
});

test('gives each row once and in order, wherever it lies and whichever reply comes first', async () => {
  const random = seeded(3);
  for (let round = 0; round < 30; round++) {
    const [limit, concurrency] = [2 + random(9), 1 + random(6)];
    const middle = (minDate.getTime() + now.getTime()) / 2;
    const scattered = Array.from({ length: 150 }, () => middle + (random(2001) - 1000) * 500 * hourMs);
    const times = [...new Set([+minDate, middle, +now, ...scattered])].sort((left, right) => left - right);
    let [running, most] = [0, 0];
    const search = async (range) => {
      most = Math.max(most, ++running);
      for (let wait = random(4); wait >= 0; wait--) await setImmediate();
      running--;
      return apiOver(times, limit)(range);
    };
    assert.deepEqual(await collect(drain(search, { limit, minDate, now, concurrency })), times);
    assert.equal(most, concurrency);
  }
});

test('a reply of exactly limit rows counts as cut off, and one fewer does not', async () => {
  const times = [1, 2, 3].map((hour) => minDate.getTime() + hour * hourMs);
  const ranges = [];
  const search = (limit) => (range) => ranges.push(range) && apiOver(times, limit)(range);
  assert.deepEqual(await collect(drain(search(4), { limit: 4, minDate, now })), times);
  assert.deepEqual(ranges, [{}]);
  assert.deepEqual(await collect(drain(search(3), { limit: 3, minDate, now })), times);
  assert.ok(ranges.length > 2);
});

test('fails rather than come up short', async () => {
  const fails = (search, options, expected) =>
    assert.rejects(collect(drain(search, { limit: 3, minDate, now, ...options })), expected);
  const crowd = Array(3).fill(Date.parse('2015-05-05T12:00:00.500Z'));
  await fails(
    apiOver(crowd, 3),
    {},
    { code: 'MIN_SPAN_EXCEEDED', message: /after 2015-05-05T1.*2015-05-05T12/ },
  );
  await fails(() => crowd, {}, { code: 'MIN_SPAN_EXCEEDED' });
  await fails((range) => (range.after || range.beforeOrEqual ? [] : crowd), {}, { message: /has a date/ });
  await fails(() => [], { minDate: now, now: minDate }, { code: 'MIN_DATE_AFTER_NOW' });
  await fails(() => ({ rows: [] }), {}, { code: 'INVALID_INPUT', message: /an array/ });
  await fails(() => [], { limit: undefined }, { code: 'INVALID_INPUT', message: /limit/ });
  await fails(() => [], { minDate: new Date(Number.NaN) }, { code: 'INVALID_INPUT', message: /minDate/ });
  await fails(
    (range) => (range.after ? Promise.reject(new Error('503')) : crowd),
    {},
    { code: 'LOAD_FAILED', message: /range after .*503/, cause: new Error('503') },
  );
});

test('an abort does not wait for replies, and cancels the calls', async () => {
  const controller = new AbortController();
  const signals = [];
  const search = (_, { signal }) => new Promise(() => signals.push(signal));
  const draining = collect(drain(search, { limit: 3, signal: controller.signal }));
  await setImmediate();
  controller.abort();
  await assert.rejects(draining, { code: 'LOAD_FAILED', cause: controller.signal.reason });
  assert.deepEqual(
    signals.map(({ aborted }) => aborted),
    [true],
  );
});

test('leaving early stops the calls', async () => {
  const times = Array.from({ length: 5000 }, (_, hour) => minDate.getTime() + hour * hourMs);
  let calls = 0;
  const search = (range) => ++calls && apiOver(times, 10)(range);
  for await (const _ of drain(search, { limit: 10, minDate, now })) break;
  const callsOnLeaving = calls;
  await setImmediate();
  assert.equal(calls, callsOnLeaving);
});
