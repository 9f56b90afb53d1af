import assert from 'node:assert/strict';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { examplesOf } from './examples.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const pages = [
  'README.md',
  'docs/prices.md',
  'docs/totals.md',
  'docs/rate-sheets.md',
  'docs/paging.md',
  'docs/calendars.md',
  'docs/calendar-files.md',
  'docs/shelves.md',
  'docs/reference.md',
];

/** Runs a page's examples in a folder that holds its files and a copy of examples/. */
async function run(markdown) {
  const { files, stated, module } = examplesOf(markdown);
  const folder = await mkdtemp(join(tmpdir(), 'ratebook-docs-'));
  try {
    process.chdir(folder);
    await cp(join(root, 'examples'), 'examples', { recursive: true });
    for (const { file, text } of files) await writeFile(file, text);
    await writeFile('page.mjs', module);
    const { checked } = await import(pathToFileURL('page.mjs'));
    assert.equal(checked, stated, 'A stated result does not follow a top-level expression.');
    return checked;
  } finally {
    process.chdir(root);
    await rm(folder, { recursive: true });
  }
}

for (const page of pages) {
  const path = join(root, page);
  test(`the examples of ${page} give the results that it states`, async () => {
    assert.ok((await run(await readFile(path, 'utf8'))) > 0, 'The page states no result.');
  });
}

test('a wrong result on a page fails', async () => {
  const fenced = (code) => `\`\`\`js\n${code}\n\`\`\`\n`;
  assert.equal(await run(fenced('({ a: [1], b: 2 }); // => { a: [1], … }')), 1);
  const wrong = ['1 + 1; // => 3', '({ a: 1, b: 2 }); // => { a: 1 }', '({ a: 1 }); // => { a: 2, … }'];
  for (const code of [...wrong, '1; // throws NO_PRICE', 'const a = 1; // => 1']) {
    await assert.rejects(run(fenced(code)), assert.AssertionError);
  }
});
