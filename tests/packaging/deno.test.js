import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { expected } from '../support/main-job.js';
import { Project } from './project.js';

const project = await Project.withTarball('deno');
const deno = (...args) => project.bin('deno', ['run', '--no-prompt', '--cached-only', ...args]);

test('Deno runs the main job with no permission', async () => {
  assert.deepEqual(JSON.parse((await deno('print.js')).stdout), expected);
});

test('Deno builds, publishes and opens files with the rights to read and write alone', async () => {
  writeFileSync(project.path('prices.csv'), 'plan,amount\nbasic,19.90\n');
  const command = ['--allow-read', 'node_modules/ratebook/dist/node/cli.js'];
  await deno('--allow-write', ...command, 'build', 'prices.csv', '-o', 'shop.ratebook.gz');
  await deno('--allow-write', ...command, 'publish', 'prices.csv', '--split', 'plan', '-o', 'shop');
  for (const source of ['shop.ratebook.gz', 'shop']) {
    const { stdout } = await deno(...command, 'find', source, 'plan=basic', '--json');
    assert.equal(JSON.parse(stdout).price.amount, '19.90');
  }
});
