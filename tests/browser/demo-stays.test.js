import assert from 'node:assert/strict';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { publish } from 'ratebook/build';
import { openPage } from '../support/browser.js';
import { addDays, eventually, markup, tabTo, useDemo, watchRequests } from './demo/harness.js';

const demo = useDemo();

// The 10th of next month, so that a stay and its neighbours lie on one page of the calendar.
const month = addDays(`${new Date().toISOString().slice(0, 7)}-28`, 7).slice(0, 7);
const nights = { from: `${month}-10`, to: `${month}-13` };
const path = `/stays?from=${nights.from}`;

const cards = (page) =>
  page
    .locator('.stay')
    .evaluateAll((all) => all.map((card) => [card.dataset.home, card.querySelector('data').value]));
const firstCards = async (page, count = 12) => (await cards(page)).slice(0, count);
const cardsOf = ({ edges }) => edges.map(({ node }) => [node.resource.id, node.total]);
const daysThatAre = (page, state) =>
  page.locator(`.night.${state}`).evaluateAll((all) => all.map((night) => night.dataset.day));
const bookButton = (page) => page.getByRole('button', { name: 'Book', exact: true });
const scrollToEnd = (page) => page.evaluate(() => scrollTo(0, document.body.scrollHeight));

async function openFirstHome(visitor) {
  const page = await openPage(visitor, demo.url + path);
  await page.locator('.results .timing').waitFor();
  await page.locator('.stay button').first().click();
  await page.locator('.checkout [aria-disabled=false]').waitFor();
  return page;
}

test('the server renders the first page, and scrolling continues from its cursor to the end', async (t) => {
  const book = await demo.book('homes');
  const all = cardsOf(book.stays({ ...nights, where: { region: 'Tyrol' }, first: 1000 }));
  assert.ok(all.length > 36);
  assert.deepEqual(
    all,
    all.toSorted((a, b) => a[1] - b[1]),
  );

  const visitor = await demo.visitor(t);
  const asked = new Promise((resolve) => visitor.route('**/homes/shelf.json', resolve));
  const page = await openPage(visitor, `${demo.url}${path}&region=Tyrol`);
  assert.deepEqual(await cards(page), all.slice(0, 12));
  await page.getByText('Loading the homes').waitFor();
  await (await asked).continue();
  await page.getByText('on the server', { exact: true }).waitFor();

  const requests = watchRequests(visitor);
  await eventually(() => scrollToEnd(page).then(() => cards(page)), all);
  assert.equal(await page.locator('.stay-grid > :nth-child(13)').getAttribute('class'), 'handover');
  await page.getByText('That is every home').waitFor();
  assert.deepEqual([requests(), page.problems], [[], []]);
});

test('without scripts, the form and the cursor link still work', async (t) => {
  const book = await demo.book('homes');
  const page = await demo.visit(t, path, { javaScriptEnabled: false });
  await page.getByLabel('Sauna').check();
  await page.getByRole('button', { name: 'Search' }).click();
  await page.waitForURL(/feature=sauna/);
  await page.getByRole('link', { name: 'More homes' }).click();
  await page.waitForURL(/after=/);
  assert.deepEqual(
    await cards(page),
    cardsOf(book.stays({ ...nights, where: { sauna: true }, first: 24 })).slice(12),
  );
});

test('each count is what its filter leaves, on exact and on flexible dates', async (t) => {
  const book = await demo.book('homes');
  const page = await demo.visit(t, path);
  await page.locator('.results .timing').waitFor();
  const countOf = (name) => page.locator(`label:has([value="${name}"]) small`).textContent();

  async function check(dates) {
    const stays = (where) => cardsOf(book.stays({ ...dates, where, first: 2000 }));
    const expected = stays({ region: 'Tuscany', pool: true });
    await eventually(() => firstCards(page), expected.slice(0, 12));
    assert.equal(await page.locator('#results-title').textContent(), `${expected.length} homes available`);
    assert.equal(await countOf('Algarve'), `${stays({ region: 'Algarve', pool: true }).length}`);
    assert.equal(await countOf('pets'), `${stays({ region: 'Tuscany', pool: true, pets: true }).length}`);
  }

  await page.getByLabel('Tuscany').check();
  await page.getByLabel('Pool').check();
  await check(nights);

  await page.getByLabel('Flexible dates').check();
  await page.getByLabel('Any time in').selectOption(month);
  await page.getByLabel('Length').selectOption('10');
  const flexible = {
    within: { from: `${month}-01`, to: `${addDays(`${month}-28`, 7).slice(0, 7)}-01` },
    nights: 10,
  };
  await check(flexible);
  await page.reload();
  await check(flexible);
  assert.deepEqual(page.problems, []);
});

test('the homes can be ordered by price, either way, and by rating', async (t) => {
  const book = await demo.book('homes');
  const page = await demo.visit(t, path);
  for (const [label, orderBy] of [
    ['Dearest', [{ field: 'total', direction: 'desc' }]],
    ['Best rated', [{ field: 'rating', direction: 'desc' }, { field: 'total' }]],
    ['Cheapest', undefined],
  ]) {
    await page.getByLabel('Show first').selectOption(label);
    await eventually(() => firstCards(page), cardsOf(book.stays({ ...nights, orderBy, first: 12 })));
  }
});

test('no match, impossible dates and a failed download each say so', async (t) => {
  const page = await demo.visit(t, `${path}&kind=Cabin&guests=11`);
  await page.getByText('No home fits all of that').waitFor();
  await page.getByText('Loading the homes').waitFor({ state: 'detached' });
  await page.getByRole('button', { name: 'Clear the filters' }).click();
  await page.locator('.stay').first().waitFor();
  for (const from of ['2001-01-01', '', '9999-12-31']) {
    await page.getByLabel('Check-in').fill(from);
    await page.getByText('Choose a stay that lies between').waitFor();
  }
  assert.deepEqual(page.problems, []);

  await page.route('**/homes/shelf.json', (route) => route.fulfill({ body: 'not a shelf' }));
  await page.goto(demo.url + path);
  await page.getByText('The homes did not load').waitFor();
  assert.equal((await cards(page)).length, 12);
});

test('the month shows which nights are taken, and refuses a stay across them', async (t) => {
  const { calendar } = await demo.book('homes');
  const page = await openFirstHome(await demo.visitor(t));
  const [[resource]] = await cards(page);
  const days = Array.from({ length: 31 }, (_, at) => addDays(`${month}-01`, at)).filter((day) =>
    day.startsWith(month),
  );
  const taken = days.filter((day) =>
    calendar.reservations.count({ where: { resource, from: { lte: day }, to: { gt: day } } }),
  );
  assert.ok(taken.length > 0);
  assert.deepEqual(await daysThatAre(page, 'booked'), taken);

  await page.locator(`[data-day="${nights.from}"]`).click();
  for (const _ of [1, 2]) await page.getByRole('button', { name: 'Next month' }).click();
  await page.locator('.night').last().click();
  await page.getByText('Some of these nights are already booked.').waitFor();
  assert.ok(await bookButton(page).isDisabled());
});

test('a booking made by keyboard outlasts a reload, until it is cancelled', async (t) => {
  const page = await demo.visit(t, path);
  await page.locator('.results .timing').waitFor();
  const before = await firstCards(page);
  await tabTo(page, '.stay button');
  await page.keyboard.press('Enter');
  await tabTo(page, '.night');
  for (const key of ['Enter', 'ArrowDown', ...Array(4).fill('ArrowLeft'), 'Enter'])
    await page.keyboard.press(key);
  await page.locator('.checkout [aria-disabled=false]').waitFor();
  await tabTo(page, '.checkout button');
  await page.keyboard.press('Enter');
  await page.getByText('Booked, and saved').waitFor();
  assert.deepEqual(
    await daysThatAre(page, 'yours'),
    [0, 1, 2].map((night) => addDays(nights.from, night)),
  );
  await page.keyboard.press('Escape');
  await page.locator('#results-title:focus').waitFor();

  await page.reload();
  await eventually(() => firstCards(page, 11), before.slice(1));
  assert.match(await page.locator('.bookings li').textContent(), new RegExp(`€${before[0][1]}Cancel$`));
  await tabTo(page, '.bookings button');
  await page.keyboard.press('Enter');
  await eventually(() => firstCards(page), before);
  assert.deepEqual(page.problems, []);
});

test('a second tab sees a booking and its cancellation at once', async (t) => {
  const visitor = await demo.visitor(t);
  const [first, second] = [await openFirstHome(visitor), await openFirstHome(visitor)];
  await bookButton(first).click();
  await second.getByText('already booked').waitFor();
  assert.ok(await bookButton(second).isDisabled());
  await first.getByRole('button', { name: 'Cancel booking' }).click();
  await bookButton(second).click();
  await second.getByText('Booked, and saved').waitFor();
});

test('of two tabs that hear nothing of each other, one gets the nights', async (t) => {
  const visitor = await demo.visitor(t);
  await visitor.addInitScript(() => {
    BroadcastChannel.prototype.postMessage = () => {};
  });
  const tabs = [await openFirstHome(visitor), await openFirstHome(visitor)];
  await Promise.all(tabs.map((tab) => bookButton(tab).click()));
  const outcomes = () => Promise.all(tabs.map((tab) => tab.locator('dialog [role=alert]').textContent()));
  await eventually(
    async () => (await outcomes()).sort(),
    ['Another tab took these nights first. Nothing was booked here.', 'Booked, and saved in this browser.'],
  );
  await tabs[0].reload();
  await eventually(() => tabs[0].locator('.bookings li').count(), 1);
});

test('a browser that refuses storage says so, and books nothing', async (t) => {
  const visitor = await demo.visitor(t);
  await visitor.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Storage is switched off', 'SecurityError');
    };
  });
  const page = await openPage(visitor, demo.url + path);
  assert.match(await page.getByRole('alert').textContent(), /cannot keep bookings.*switched off/);
  await page.locator('.stay button').first().click();
  assert.ok(await bookButton(page).isDisabled());
  assert.deepEqual(page.problems, []);
});

test('markup in a home or in the address stays text', async (t) => {
  const book = await demo.book('homes');
  const [{ node }] = book.stays({ ...nights, first: 1 }).edges;
  const folder = await mkdtemp(join(tmpdir(), 'ratebook-demo-'));
  t.after(() => rm(folder, { recursive: true }));
  const oneHome = {
    resources: { source: [{ ...node.resource, name: markup, region: markup }] },
    prices: {
      source: [{ home: node.resource.id, from: null, to: null, weekday: null, nights: null, amount: 90 }],
      conditions: ['home', { name: 'date', from: 'from', to: 'to' }, 'weekday', 'nights'],
    },
    calendar: {
      from: `${month}-01`,
      to: addDays(nights.to, 60),
      reservations: { source: [], fields: { total: 'decimal' } },
    },
    stays: { resource: 'home', date: 'date' },
  };
  await publish(oneHome, folder);
  const visitor = await demo.visitor(t);
  await visitor.route('**/shelves/homes/*', (route) =>
    route.fulfill({ path: join(folder, basename(route.request().url())) }),
  );
  const page = await openPage(
    visitor,
    `${demo.url}/stays?${new URLSearchParams({ from: markup, region: markup })}`,
  );
  await page.getByText('Loading the homes').waitFor({ state: 'detached' });
  await page.getByLabel('Check-in').fill(nights.from);
  await page.getByRole('button', { name: markup }).click();
  assert.equal(await page.locator('#home-title').textContent(), markup);
  assert.equal(await page.locator('#injected, main img').count(), 0);
  assert.deepEqual(page.problems, []);
});
