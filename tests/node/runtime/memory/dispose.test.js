import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { memoryStore, sharedCalendar } from 'ratebook/store';
import { assertFails } from '../../support/books.js';
import { everySection } from '../../support/every-section.js';
import { assertAnswers } from '../../support/format-1.js';
import { acceptedCalls } from './mixed-calls.js';

const snapshot = await build(everySection());
const booking = { id: 'new', resource: 'loft', from: '2027-03-12', to: '2027-03-13' };

/** Every method of a book but `dispose`, found by looking, so that a new one is covered too. */
function methodsOf(object, path = 'book') {
  return Object.keys(object)
    .filter((key) => key !== 'dispose' && key !== 'info')
    .flatMap((key) =>
      typeof object[key] === 'function'
        ? [[`${path}.${key}`, object[key]]]
        : methodsOf(object[key], `${path}.${key}`),
    );
}

function assertDisposed(view) {
  const methods = methodsOf(view);
  assert.ok(methods.length >= 39);
  for (const [name, method] of methods) {
    for (const given of [[], [{}], [[]], [Number.NaN, 'junk']])
      assert.throws(() => method(...given), { name: 'RatebookError', code: 'DISPOSED' }, name);
  }
  for (const call of acceptedCalls) assertFails(() => call(view, 1), 'DISPOSED');
  assertFails(() => view.info, 'DISPOSED');
  view.dispose();
  view[Symbol.dispose]();
}

test('after dispose, every method of a book and of its views is DISPOSED, whatever its arguments', async () => {
  const book = await open(snapshot);
  const views = [book.pin(), book.budget(9), book.pin().budget(9), book.budget(9).pin()];
  const [unstarted, started] = [book.prices.pages({ first: 1 }), book.prices.pages({ first: 1 })];
  started.next();
  book.dispose();
  for (const view of [book, ...views]) assertDisposed(view);
  for (const pages of [unstarted, started]) assertFails(() => pages.next(), 'DISPOSED');
});

test('a disposed view ends its own budgets, and nothing else', async () => {
  const book = await open(snapshot);
  for (const view of [book.pin(), book.budget(1000)]) {
    const [budgeted, pinned] = [view.budget(9), view.pin()];
    view[Symbol.dispose]();
    // A version that is pinned next may take the number of the one that ended.
    const later = book.pin();
    assertDisposed(view);
    assertDisposed(budgeted);
    for (const alive of [pinned, later]) assert.equal(alive.prices.count(), 6);
  }
  assertAnswers(book);
});

test('a book that is disposed while its arguments are read is DISPOSED', async () => {
  const calls = [
    (book, given) => book.prices.find(given),
    (book, given) => book.prices.search({ where: given }),
    (book, given) => book.prices.upsert([Object.assign(given, { id: 'p', amount: 1 })]),
  ];
  for (const call of calls) {
    const book = await open(snapshot);
    const given = {
      get home() {
        book.dispose();
        return 'loft';
      },
    };
    assertFails(() => call(book, given), 'DISPOSED');
  }
});

test('a shared calendar of a disposed book is DISPOSED, and stores nothing', async () => {
  const [book, store] = [await open(snapshot), memoryStore()];
  const shared = sharedCalendar(book, store);
  const underWay = shared.reserve(booking);
  book.dispose();
  await assert.rejects(underWay, { code: 'DISPOSED' });
  const argumentsOf = {
    reserve: [booking],
    isAvailable: [booking],
    move: ['r1', { to: '2027-03-04' }],
    cancel: ['r1'],
  };
  for (const [name, method] of Object.entries(shared))
    await assert.rejects(method(...(argumentsOf[name] ?? [])), { code: 'DISPOSED' }, name);
  assertFails(() => sharedCalendar(book, store), 'DISPOSED');
  assert.deepEqual(await store.read({ days: [], reservations: ['new', 'r1'] }), {
    calendar: null,
    days: [],
    reservations: [],
  });
});
