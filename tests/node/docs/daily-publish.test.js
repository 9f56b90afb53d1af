import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openShelf } from 'ratebook/shelf';
import { commandPath, packageRoot, workFolder } from '../support/command.js';
import { examplesOf } from './examples.js';

test("the manual's daily job pushes what changed, keeps the version before, and stops at a bad file", async () => {
  const { files } = examplesOf(readFileSync(join(packageRoot, 'docs/shelves.md'), 'utf8'));
  const texts = Object.fromEntries(files.map(({ file, text }) => [file, text]));
  const gitConfig = '[user]\nname = Shop\nemail = shop@example.com\n';
  const { folder, path, write } = workFolder({ ...texts, 'package.json': '{}', gitConfig });
  mkdirSync(path('node_modules/.bin'), { recursive: true });
  symlinkSync(commandPath, path('node_modules/.bin/ratebook'));
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    GIT_CONFIG_GLOBAL: path('gitConfig'),
    SITE_REPOSITORY: path('site.git'),
    npm_config_offline: 'true',
  };
  const git = (line) =>
    execFileSync('git', line.split(' '), { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
  const runWith = (amount) => {
    write('prices.csv', texts['prices.csv'].replace('35.00', amount));
    return spawnSync('sh', ['publish.sh'], { cwd: folder, env }).status;
  };
  git('init --bare site.git');

  assert.equal(runWith('35.00'), 0);
  git('clone site.git live');
  const visitor = await openShelf(path('live/shop'));
  assert.deepEqual(['36.00', '36.00', 'soon'].map(runWith), [0, 0, 2]);
  git('-C live pull');
  assert.equal(git('-C live rev-list --count HEAD'), '2\n');
  const amount = async () => (await visitor.open()).prices.find({ offering: 'fibre', term: 24 }).price.amount;
  assert.deepEqual([await amount(), await visitor.refresh(), await amount()], ['35.00', true, '36.00']);
});
