import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { conformance } from '../node/store/support/conformance.js';
import { expectedAnswers } from '../node/store/support/format-1.js';
import { snapshot, stay } from '../node/store/support/scene.js';
import { launchChromium, openPage } from '../support/browser.js';
import { dist, serve } from '../support/server.js';

let browser;
let site;
before(async () => {
  const folder = (path) => fileURLToPath(new URL(path, import.meta.url));
  const folders = {
    '/dist/': dist,
    '/suite/': folder('../node/store/support'),
    '/format-1/': folder('../fixtures/format-1'),
  };
  site = await serve({ folders, routes: { '/march.ratebook': await snapshot() } });
  browser = await launchChromium();
});
after(() => Promise.all([browser?.close(), site?.close()]));

async function joinStore(page) {
  await page.evaluate(async () => {
    const { open } = await import('/dist/index.js');
    const { indexedDbStore, sharedCalendar } = await import('/dist/store.js');
    window.book = await open('/march.ratebook');
    window.store = indexedDbStore('shop');
    window.shared = sharedCalendar(book, store);
    window.attempt = (booking) =>
      shared.reserve(booking).then(
        ({ id }) => id,
        ({ code }) => code,
      );
    window.settled = (request) =>
      new Promise((resolve) => {
        request.onsuccess = () => resolve(request.result);
      });
  });
  return page;
}

/** Tabs of one fresh browser profile, each with `book`, `shared` and `attempt`. */
async function openTabs(t, count) {
  const context = await browser.newContext();
  t.after(() => context.close());
  return Promise.all(Array.from({ length: count }, async () => joinStore(await openPage(context, site.url))));
}

const attempt = (tab, booking) => tab.evaluate((argument) => attempt(argument), booking);
const storedIds = (tab) =>
  tab.evaluate(async () => {
    await shared.load();
    return book.calendar.reservations.list({ orderBy: [{ field: 'from' }] }).map(({ id }) => id);
  });

describe('indexedDbStore conforms', () => {
  let page;
  before(async () => {
    page = await openPage(browser, site.url);
  });
  for (const name of Object.keys(conformance)) {
    test(name, () =>
      page.evaluate(async (caseName) => {
        const { indexedDbStore } = await import('/dist/store.js');
        const suite = await import('/suite/conformance.js');
        await suite.conformance[caseName](indexedDbStore(caseName), indexedDbStore(caseName));
      }, name),
    );
  }
});

test('two tabs race for one slot: exactly one wins, and it survives a reload', async (t) => {
  const tabs = await openTabs(t, 2);
  // Each tab's first commit of a round waits until the other has also found the slot free.
  let release;
  const meet = () =>
    new Promise((resolve) => {
      const other = release;
      release = other ? undefined : resolve;
      if (other) resolve(other());
    });
  for (const tab of tabs) {
    await tab.exposeFunction('meet', meet);
    await tab.evaluate(() => {
      const { commit } = store;
      store.commit = (documents) => meet().then(() => commit(documents));
    });
  }
  const winners = [];
  for (let day = 1; day < 30; day += 3) {
    const outcomes = await Promise.all(
      tabs.map((tab, n) => attempt(tab, stay(`${day}/${n}`, 'a', day, day + 3))),
    );
    const won = outcomes.filter((outcome) => outcome !== 'UNAVAILABLE');
    assert.equal(won.length, 1);
    winners.push(won[0]);
  }
  for (const tab of tabs) await tab.reload();
  for (const tab of tabs) {
    await joinStore(tab);
    assert.equal(await attempt(tab, stay('late', 'a', 1, 2)), 'UNAVAILABLE');
    assert.deepEqual(await storedIds(tab), winners);
    assert.deepEqual(tab.problems, []);
  }
});

test('a transaction that aborts half way stores nothing and leaves the book unchanged', async (t) => {
  const [tab] = await openTabs(t, 1);
  await tab.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (document, ...rest) {
      const request = put.call(this, document, ...rest);
      if (document.id === 'doomed') request.onsuccess = () => this.transaction.abort();
      return request;
    };
  });
  assert.equal(await attempt(tab, stay('doomed', 'a', 1, 5)), 'LOAD_FAILED');
  assert.deepEqual(await storedIds(tab), []);
  assert.equal(await attempt(tab, stay('x', 'a', 1, 5)), 'x');
});

/** Sends a command about the site's storage to the browser. */
async function tellStorage(tab, command, more) {
  const session = await tab.context().newCDPSession(tab);
  await session.send(`Storage.${command}`, { origin: new URL(site.url).origin, ...more });
}

test('a booking leaves the book when site data is cleared', async (t) => {
  const [tab] = await openTabs(t, 1);
  assert.equal(await attempt(tab, stay('x', 'a', 1, 5)), 'x');
  await tellStorage(tab, 'clearDataForOrigin', { storageTypes: 'indexeddb' });
  assert.deepEqual(await storedIds(tab), []);
});

test('a full quota is reported as a certain failure', async (t) => {
  const [tab] = await openTabs(t, 1);
  await tellStorage(tab, 'overrideQuotaForOrigin', { quotaSize: 1 });
  const message = await tab.evaluate(
    (booking) => shared.reserve(booking).catch((error) => error.message),
    stay('x', 'a', 1, 5),
  );
  assert.match(message, /nothing was stored.*quota/);
});

test('an open tab does not block an upgrade, and then refuses the newer format', async (t) => {
  const [old, upgraded] = await openTabs(t, 2);
  assert.equal(await attempt(old, stay('x', 'a', 1, 5)), 'x');
  await upgraded.evaluate(async () => (await settled(indexedDB.open('shop', 2))).close());
  assert.equal(await attempt(old, stay('y', 'b', 1, 5)), 'UNSUPPORTED_VERSION');
});

test("another program's database of that name is refused", async (t) => {
  const [tab] = await openTabs(t, 1);
  await tab.evaluate(async () => (await settled(indexedDB.open('shop', 1))).close());
  assert.equal(await attempt(tab, stay('x', 'a', 1, 5)), 'INVALID_QUERY');
});

test('a closed store opens again', async (t) => {
  const [tab] = await openTabs(t, 1);
  assert.equal(await attempt(tab, stay('x', 'a', 1, 5)), 'x');
  await tab.evaluate(() => store.close());
  assert.equal(await attempt(tab, stay('y', 'a', 5, 6)), 'y');
});

test('a database of format 1 gives its answers, and takes writes', async (t) => {
  const [tab] = await openTabs(t, 1);
  const answers = await tab.evaluate(async () => {
    const { calendar, days, reservations } = await (await fetch('/format-1/store.json')).json();
    const request = indexedDB.open('format 1', 1);
    request.onupgradeneeded = ({ target: { result: database } }) => {
      database.createObjectStore('meta').put(calendar, 'calendar');
      const dayTable = database.createObjectStore('days', { keyPath: 'key' });
      for (const day of days) dayTable.put(day);
      const reservationTable = database.createObjectStore('reservations', { keyPath: 'id' });
      for (const reservation of reservations) reservationTable.put(reservation);
    };
    (await settled(request)).close();

    const { open } = await import('/dist/index.js');
    const { indexedDbStore, sharedCalendar } = await import('/dist/store.js');
    const { answersOf } = await import('/suite/format-1.js');
    const old = await open('/format-1/store.ratebook');
    return answersOf(old, sharedCalendar(old, indexedDbStore('format 1')));
  });
  assert.deepEqual(answers, expectedAnswers);
});
