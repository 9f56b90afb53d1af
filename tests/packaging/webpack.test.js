import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { test } from 'node:test';
import { expected } from '../support/main-job.js';
import { assertSite } from './pages.js';
import { Project } from './project.js';

const project = await Project.withTarball('webpack');
const webpack = (...args) => project.bin('webpack', [...args, '--mode', 'production']);

test('webpack 5, for a browser', async (t) => {
  await webpack('./main.js');
  cpSync(project.path('index.html'), project.path('dist/index.html'));
  await assertSite(t, project.path('dist'), /\/[\da-f]+\.wasm$/);
});

test('webpack 5, for a server', async () => {
  await webpack('./print.js', '--target', 'node20', '-o', 'server', '--output-filename', '[name].cjs');
  assert.deepEqual(JSON.parse(await project.runAlone('server', 'main.cjs')), expected);
});
