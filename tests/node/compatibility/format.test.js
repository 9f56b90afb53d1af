import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { everyCoding } from '../support/every-coding.js';
import { everySection, sectionsOf } from '../support/every-section.js';
import { assertAnswers, assertChanged, assertCursors, change } from '../support/format-1.js';

const fixture = (name, format = 1) =>
  readFileSync(new URL(`../../fixtures/format-${format}/${name}`, import.meta.url));
const stored = fixture('book.ratebook');

test('the stored snapshot has every section of format 1', () => {
  assert.deepEqual(sectionsOf(stored).sort(), ['CAID', 'CALE', 'COND', 'PRIC', 'RESO', 'RESV', 'ZONE']);
});

const snapshots = {
  'the stored snapshot': [1, () => stored],
  'the stored snapshot, saved again': [2, async () => (await open(stored)).save()],
  'the stored snapshot of format 2': [2, () => fixture('book.ratebook', 2)],
  'a new build of its input': [2, () => build(everySection())],
};

for (const [name, [format, snapshot]] of Object.entries(snapshots)) {
  const opened = async () => open(await snapshot());

  test(`${name} gives the expected answers`, async () => {
    const book = await opened();
    assert.equal(book.info.formatVersion, format);
    assertAnswers(book);
  });

  test(`${name} takes the stored cursors`, async () => {
    assertCursors(await opened(), JSON.parse(fixture('book-cursors.json')));
  });

  test(`${name} takes the stored change set, and the writes that made it`, async () => {
    for (const write of [(book) => book.apply(JSON.parse(fixture('book-changes.json'))), change]) {
      const book = await opened();
      write(book);
      assertChanged(book);
      assertChanged(await open(book.save()));
    }
  });
}

test('the stored snapshot with every coding has the rows of its input', async () => {
  const options = everyCoding();
  const book = await open(fixture('codings.ratebook', 2));
  const prices = options.prices.source.map((row, at) => ({
    ...row,
    id: `${at + 1}`,
    amount: `${row.amount}`,
  }));
  assert.deepEqual(book.prices.list({ limit: 1000 }), prices);
  assert.deepEqual(
    book.resources.list({ orderBy: [{ field: 'id' }] }),
    options.resources.source.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
  );
  const blocks = book.calendar.reservations.list({ limit: 1000, where: { id: { ne: 'r1' } } });
  const local = (time) => new Date(time).toLocaleDateString('sv', { timeZone: options.timeZone });
  assert.equal(blocks.length, 101);
  for (const { id, resource, from, to } of blocks)
    assert.equal(id, `days:${resource}:${local(from)}/${local(to)}`);
});

test('the stored snapshot with lookups and adjustments gives its totals', async () => {
  const stored = await open(fixture('totals.ratebook', 2));
  for (const book of [stored, await open(stored.save())]) {
    const stay = { resource: '2', from: '2027-03-29', to: '2027-03-31' };
    const { currency, steps, total } = book.total({
      stay,
      facts: { country: 'DE', extra: ['cot'], guests: 4 },
    });
    assert.deepEqual([currency, total], ['EUR', '205.00']);
    assert.deepEqual(Object.fromEntries(steps.map(({ name, amount }) => [name, amount])), {
      base: '140.00',
      extras: '16.50',
      linen: '6.50',
      offer: '-15.00',
      least: '52.00',
      vat: '13.08',
      levy: '5.00',
    });
    assert.equal(book.tables.offer.get(1).amount, '10%');
  }
});

test('the stored snapshot with bands, prefixes and cycles finds its rows', async () => {
  const stored = await open(fixture('conditions.ratebook', 2));
  for (const { prices } of [stored, await open(stored.save())]) {
    const found = (facts) => prices.find({ time: '23:30', date: '2027-02-01', size: 3, ...facts });
    assert.equal(found({ zip: 'IV42 8AA', weight: 5 }).price.amount, '9');
    assert.equal(found({ zip: 'IV42 8AA', weight: 5.5 }).price.amount, '12');
    assert.equal(found({ zip: '02134', weight: 7, time: '12:00' }).note, 'POA');
    assert.equal(found({ zip: 'IV44 8AA', weight: 5 }).price.amount, '30');
  }
});

// The ids are those that release 0.1.0 gave. The larger calendar has bitmaps of more than one container.
test('a calendar that is built again, or saved, is the one that stores rest on', async () => {
  for (const [id, options] of [
    ['5038529229205173927', everyCoding()],
    ['3809700704481387242', everyCoding(700, 800, 'America/Los_Angeles')],
  ]) {
    const book = await open(await build({ ...options, prices: undefined, stays: undefined }));
    for (const each of [book, await open(book.save())])
      assert.equal(each[Symbol.for('ratebook.storeBridge')].calendarId, id);
  }
});

test('info.version names the data, whatever is written to it', async () => {
  const [book, twin, other] = await Promise.all(
    [stored, stored, fixture('numbered.ratebook')].map((bytes) => open(bytes)),
  );
  change(book);
  assert.match(book.info.version, /^[\da-f]{16}$/);
  assert.equal(book.pin().info.version, twin.info.version);
  assert.notEqual(book.info.version, other.info.version);
  assert.notEqual(book.info.version, (await open(book.save())).info.version);
});
