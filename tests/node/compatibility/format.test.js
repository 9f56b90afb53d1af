import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { everySection, sectionsOf } from '../support/every-section.js';
import { assertAnswers, assertChanged, assertCursors, change } from '../support/format-1.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/format-1/${name}`, import.meta.url));
const stored = fixture('book.ratebook');

test('the stored snapshot has every section of format 1', () => {
  assert.deepEqual(sectionsOf(stored).sort(), ['CAID', 'CALE', 'COND', 'PRIC', 'RESO', 'RESV', 'ZONE']);
});

const snapshots = {
  'the stored snapshot': () => stored,
  'the stored snapshot, saved again': async () => (await open(stored)).save(),
  'a new build of its input': () => build(everySection()),
};

for (const [name, snapshot] of Object.entries(snapshots)) {
  const opened = async () => open(await snapshot());

  test(`${name} gives the expected answers`, async () => assertAnswers(await opened()));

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
