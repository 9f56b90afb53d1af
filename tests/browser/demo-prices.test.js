import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPage } from '../support/browser.js';
import { cents, eventually, tabTo, useDemo, watchRequests } from './demo/harness.js';

const demo = useDemo();

const total = (page) => page.locator('.total strong').textContent();
const reasons = (page) => page.locator('.reason li span').allTextContents();
const quoteFor = (page, city) => page.locator('.summary').filter({ hasText: city });
const choice = (page, name) => page.getByRole('radio', { name });

/** For each choice of a step, its "from" price in cents, or null where it is greyed. */
async function fromPrices(page, step) {
  const read = (inputs) =>
    inputs.map((input) => [input.value, input.disabled, input.labels[0].lastChild.textContent]);
  const shown = await page.locator(`input[name=${step}]`).evaluateAll(read);
  return Object.fromEntries(shown.map(([value, disabled, text]) => [value, disabled ? null : cents(text)]));
}

test('the "from" prices, the greyed choices and the quote follow from the rows', async (t) => {
  const page = await demo.visit(t, '/');
  const { prices } = await demo.book('tariff');
  assert.ok(prices.count() > 450_000 && prices.count() < 600_000);
  assert.ok((await page.locator('h1').textContent()).startsWith(prices.count().toLocaleString('en')));

  await page.getByLabel('City').selectOption('Kiel');
  await quoteFor(page, 'Kiel').waitFor();
  await choice(page, 'Fibre broadband').check();
  const date = await page.getByLabel('Start date').inputValue();
  // In this tariff a row that outranks another is also cheaper.
  const cheapest = (where) => {
    const common = {
      city: 'Kiel',
      customer: null,
      min_lines: 5,
      valid_from: { lte: date },
      valid_to: { gt: date },
    };
    const rows = prices.list({ where: { ...common, ...where }, limit: 1000 });
    return rows.length > 0 ? Math.min(...rows.map(({ amount }) => cents(amount))) : null;
  };
  const chosen = {};
  for (const [step, value] of Object.entries({
    service: 'Fibre broadband',
    bandwidth: 1000,
    support: 'Business',
    term: 36,
  })) {
    const shown = await fromPrices(page, step);
    const expected = Object.keys(shown).map((each) => [each, cheapest({ ...chosen, [step]: each })]);
    assert.deepEqual(shown, Object.fromEntries(expected));
    assert.ok(Object.values(shown).includes(null), `some ${step} is greyed`);
    chosen[step] = value;
  }
  assert.equal(cents(await total(page)), 6 * cheapest(chosen));

  await choice(page, 'Graduated tiers').check();
  const graduated = 4 * cheapest({ ...chosen, min_lines: 1 }) + 2 * cheapest(chosen);
  assert.equal(cents(await total(page)), graduated);
  assert.match(await page.locator('.timing strong').textContent(), /\d m?s$/);
  assert.deepEqual(page.problems, []);
});

test('the reason names the winner and how it won, with no request', async (t) => {
  const page = await demo.visit(t, '/');
  await eventually(() => reasons(page), ['Metro fibre campaign', 'List price']);
  await page.getByText('its priority is 0 against 10').waitFor();
  const requests = watchRequests(page.context());

  await page.getByLabel('Customer').selectOption('Education');
  await choice(page, '2 years').check();
  assert.deepEqual(await reasons(page), ['Public-interest rate', 'List price']);
  await page.getByText('less specific about the customer').waitFor();

  await choice(page, 'Wavelength').check();
  await page.getByText('1 Gbit/s is not offered with this, so it is now 10 Gbit/s.').waitFor();
  assert.ok(await choice(page, '10 Gbit/s').isChecked());
  assert.deepEqual(requests(), []);
});

test('an order with no price says why, and recovers', async (t) => {
  const page = await demo.visit(t, '/');
  const first = await total(page);
  for (const [field, value, reason] of [
    ['Number of lines', '251', 'fails on the number of lines'],
    ['Number of lines', '1.5', 'Enter a whole number'],
    ['Start date', '2001-01-01', 'fails on the start date'],
    ['Start date', '', 'Enter a start date'],
  ]) {
    const input = page.getByLabel(field);
    const before = await input.inputValue();
    await input.fill(value);
    await page.getByText(reason).waitFor();
    assert.equal(await total(page), 'No price');
    await input.fill(before);
    await eventually(() => total(page), first);
  }
  assert.deepEqual(page.problems, []);
});

test('the arrow keys change the quote and pass over greyed choices', async (t) => {
  const page = await demo.visit(t, '/');
  await page.locator('.quote').waitFor();
  await tabTo(page, '[name=term]');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  assert.equal(await page.locator('[name=term]:checked:focus').getAttribute('value'), '12');
  assert.equal(cents(await total(page)), 6 * (await fromPrices(page, 'term'))[12]);
});

test('a download shows progress, and a failed one can be tried again', async (t) => {
  const visitor = await demo.visitor(t);
  const asked = new Promise((resolve) => visitor.route('**/tariff/shelf.json', resolve, { times: 1 }));
  const page = await openPage(visitor, demo.url);
  await page.getByRole('progressbar').waitFor();
  await (await asked).fulfill({ status: 503 });
  assert.match(await page.getByRole('alert').textContent(), /did not load.*503/);
  await page.getByRole('button', { name: 'Try again' }).click();
  assert.match(await total(page), /^€/);
});

test('only the chosen city is downloaded, and one that fails leaves the last in place', async (t) => {
  const visitor = await demo.visitor(t);
  const requests = watchRequests(visitor);
  const page = await openPage(visitor, demo.url);
  const berlin = await total(page);
  // What every book needs, and Berlin's own.
  assert.equal(requests().filter((request) => request.endsWith('.bin')).length, 2);

  await visitor.route('**/tariff/*.bin', (route) => route.fulfill({ status: 503 }));
  await page.getByLabel('City').selectOption('Kiel');
  assert.match(await page.getByRole('alert').textContent(), /Kiel did not load.*503/);
  assert.deepEqual([await page.getByLabel('City').inputValue(), await total(page)], ['Berlin', berlin]);

  await visitor.unrouteAll();
  await page.getByRole('button', { name: 'Try again' }).click();
  await quoteFor(page, 'Kiel').waitFor();
  assert.equal(await page.getByLabel('City').inputValue(), 'Kiel');
  assert.notEqual(await total(page), berlin);
});
