import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertPage, assertSite } from './pages.js';
import { Project } from './project.js';

const project = await Project.withTarball('vite');

test("Vite's dev server, which pre-bundles the package", async (t) => {
  const vite = project.path('node_modules/.bin/vite');
  const url = await project.start(t, vite, ['--host', '127.0.0.1']);
  assert.deepEqual((await assertPage(t, url, ['#page', '#worker'])).problems, []);
});

test("Vite's production build", async (t) => {
  await project.bin('vite', ['build', '--base', './']);
  await assertSite(t, project.path('dist'), /\/assets\/ratebook-[\w-]+\.wasm$/);
});
