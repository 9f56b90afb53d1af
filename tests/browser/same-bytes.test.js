import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { everySection } from '../node/support/every-section.js';
import { assertAnswers } from '../node/support/format-1.js';
import { launchChromium, openPage } from '../support/browser.js';
import { serve } from '../support/server.js';

const routes = {
  '/every-section.js': readFileSync(new URL('../node/support/every-section.js', import.meta.url)),
  '/stored.ratebook': readFileSync(new URL('../fixtures/format-1/book.ratebook', import.meta.url)),
};
const [server, browser] = [await serve({ routes }), await launchChromium()];
after(() => Promise.all([browser.close(), server.close()]));
// Turkish has its own letter case, order and decimal mark, and this zone is 45 minutes off the hour.
const context = await browser.newContext({ locale: 'tr-TR', timezoneId: 'Pacific/Chatham' });
const page = await openPage(context, server.url);

/** Builds in the page. `options` is sent as source text, so it may use only what a page has. */
async function buildInPage(options) {
  const script = `(async () => {
    const { everySection } = await import('/every-section.js');
    const { build } = await import('/dist/build.js');
    return (await build((${options})())).join();
  })()`;
  const bytes = Uint8Array.from((await page.evaluate(script)).split(','));
  assert.deepEqual(page.problems, []);
  return bytes;
}

const assertSame = (left, right) => assert.ok(Buffer.from(left).equals(right), 'The bytes differ.');

test('a page builds the same bytes as Node from a book with every section', async () => {
  const bytes = await buildInPage(() => everySection());
  assertSame(bytes, await build(everySection()));
  assertAnswers(await open(bytes));
});

test('and from a large European file, with local times around changes of the clock', async () => {
  const options = () => {
    const names = ['İzmir', 'ısparta', 'Zu\u0308rich', 'Zürich', 'ß', '🏠', '\uff21', 'a', 'B'];
    const lines = Array.from({ length: 30_000 }, (_, n) => {
      const time = `${1 + (n % 28)}.${1 + (n % 12)}.${2020 + (n % 11)} ${n % 5}:30`;
      return `${(n * 7919) % 30_011};${names[n % names.length]} ${n % 1500};${time};1.${100 + (n % 900)},${n % 97} €`;
    });
    const source = new Blob([`ID;City;Since;PRICE\r\n${lines.join('\r\n')}`]);
    return {
      timeZone: 'America/New_York',
      prices: { source, conditions: ['city', { name: 'at', from: 'since' }] },
    };
  };
  assertSame(await buildInPage(options), await build(options()));
});

test("and under a zone's old name, its new name or another letter case", async () => {
  for (const timeZone of [
    'Asia/Calcutta',
    'Asia/Kolkata',
    'europe/lisbon',
    'Etc/UTC',
    'Australia/Lord_Howe',
  ]) {
    const options = { timeZone, calendar: { from: '2020-01-01', to: '2030-01-01' } };
    assertSame(await buildInPage(`() => (${JSON.stringify(options)})`), await build(options));
  }
});

test('a page saves the same bytes as Node after the same changes', async () => {
  const changes = JSON.parse(
    readFileSync(new URL('../fixtures/format-1/book-changes.json', import.meta.url)),
  );
  const saved = await page.evaluate(async (given) => {
    const book = await (await import('/dist/index.js')).open('/stored.ratebook');
    book.apply(given);
    return [...book.save()];
  }, changes);
  const book = await open(routes['/stored.ratebook']);
  book.apply(changes);
  assertSame(saved, book.save());
});

test('and from lookups and adjustments, with percentages and a currency', async () => {
  const options = () => ({
    prices: {
      source: [{ max: 10, amount: '2' }],
      conditions: [{ name: 'quantity', upTo: 'max' }],
      currency: 'TRY',
    },
    lookups: [{ name: 'İller', source: [{ city: 'İzmir', zone: 3 }], gives: ['zone'] }],
    adjustments: [
      { name: 'sale', kind: 'discount', source: new Blob(['zone;amount\n3;12,5 %\n4;1,50']) },
      { name: 'kdv', kind: 'tax', source: [{ rate: '%20' }] },
    ],
  });
  const bytes = await buildInPage(options);
  assertSame(bytes, await build(options()));
  assert.equal(
    (await open(bytes)).total({ lines: [{ facts: { city: 'İzmir' }, quantity: 4 }] }).total,
    '8.40',
  );
});
