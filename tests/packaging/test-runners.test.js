import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, Project } from './project.js';

const project = await Project.withTarball('test-runners');

/** Runs the app's tests, with a `document` or without, and checks that they all ran and passed. */
async function assertPasses(args, hasDocument) {
  const variables = { DOCUMENT: hasDocument ? 'object' : 'undefined' };
  const { stdout } = await project.run(process.execPath, args, { variables });
  const { numPassedTests, numTotalTests } = JSON.parse(stdout);
  assert.deepEqual([numPassedTests, numTotalTests], [12, 12]);
}

const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--json', '--no-cache'];

test('Vitest with jsdom', () =>
  assertPasses(
    ['node_modules/vitest/vitest.mjs', 'run', '--globals', '--reporter=json', '--environment=jsdom'],
    true,
  ));

test("Jest's own environment", () => assertPasses(jest, false));

test('Jest with jsdom, by the recipe in the manual', async () => {
  const recipe = readFileSync(project.path('jest-environment.js'), 'utf8');
  assert.ok(readFileSync(join(checkout, 'docs/bundlers.md'), 'utf8').includes(recipe));
  await assertPasses([...jest, '--env=./jest-environment.js'], true);
});
