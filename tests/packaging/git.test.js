import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { expected } from '../support/main-job.js';
import { checkout, Project } from './project.js';

test('installing the last commit from a git URL builds the package', async () => {
  const project = new Project('plain');
  await project.install(`git+${pathToFileURL(checkout)}`);
  assert.deepEqual(JSON.parse((await project.run(process.execPath, ['print.js'])).stdout), expected);
  assert.match((await project.bin('ratebook', ['--help'])).stdout, /inspect/);
});
