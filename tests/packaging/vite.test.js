import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertPage, assertSite } from './pages.js';
import { checkout, Project } from './project.js';

const projects = {
  'Vite 8': await Project.withTarball('vite'),
  'Vite 6': await Project.withTarball('vite-6'),
};

for (const [name, project] of Object.entries(projects)) {
  test(`the dev server of ${name}, which pre-bundles the package`, async (t) => {
    const vite = project.path('node_modules/.bin/vite');
    const url = await project.start(t, vite, ['--host', '127.0.0.1']);
    assert.deepEqual((await assertPage(t, url, ['#page', '#worker'])).problems, []);
  });

  test(`the production build of ${name}`, async (t) => {
    await project.bin('vite', ['build', '--base', './']);
    await assertSite(t, project.path('dist'), /\/assets\/ratebook-[\w-]+\.wasm$/);
  });
}

test("the manual has Vite 6's setting", () => {
  const config = readFileSync(projects['Vite 6'].path('vite.config.js'), 'utf8');
  assert.ok(readFileSync(join(checkout, 'docs/bundlers.md'), 'utf8').includes(config));
});
