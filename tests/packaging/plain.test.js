import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { build as bundle } from 'esbuild';
import { expected } from '../support/main-job.js';
import { assertSite } from './pages.js';
import { Project } from './project.js';

const project = await Project.withTarball('plain');
const node = (...args) => project.run(process.execPath, args);

test('Node imports the package, and prints nothing of its own', async () => {
  const { stdout, stderr } = await node('print.js');
  assert.deepEqual([JSON.parse(stdout), stderr], [expected, '']);
});

test('Node requires the package', { skip: !process.features.require_module }, async () => {
  assert.deepEqual(JSON.parse((await node('required.cjs')).stdout), expected);
});

test('the package installs no process handler and no global', async () => {
  const { before, after } = JSON.parse((await node('traces.js')).stdout);
  assert.deepEqual(after, before);
});

test('a host that forbids compiling can pass the exported module', async () => {
  assert.equal((await node('no-compiling.js')).stdout, 'LOAD_FAILED 19.90\n');
});

test('the command builds, publishes and finds', async () => {
  writeFileSync(project.path('prices.csv'), 'plan,amount\nbasic,19.90\npro,49.90\n');
  await project.bin('ratebook', ['build', 'prices.csv', '-o', 'shop.ratebook']);
  await project.bin('ratebook', ['publish', 'prices.csv', '--split', 'plan', '-o', 'shop']);
  for (const source of ['shop.ratebook', 'shop']) {
    const { stdout } = await project.bin('ratebook', ['find', source, 'plan=pro', '--json']);
    assert.equal(JSON.parse(stdout).price.amount, '49.90');
  }
});

for (const [format, script] of Object.entries({ esm: 'server.mjs', cjs: 'server.cjs' })) {
  test(`a one-file ${format} server bundle holds the engine`, async () => {
    const options = { absWorkingDir: project.folder, entryPoints: ['print.js'], platform: 'node' };
    const { warnings } = await bundle({ ...options, bundle: true, format, outfile: `${format}/${script}` });
    assert.deepEqual(warnings, []);
    assert.deepEqual(JSON.parse(await project.runAlone(format, script)), expected);
  });
}

test('the runtime and shelf entries import no package, and no browser entry imports one or any of Node', async () => {
  const importsOf = async (entry, platform) => {
    const entryPoints = [project.path('node_modules/ratebook/dist', entry)];
    const options = { bundle: true, format: 'esm', packages: 'external', metafile: true, write: false };
    const { outputs } = (await bundle({ ...options, entryPoints, platform })).metafile;
    return Object.values(outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  };
  for (const entry of ['index.js', 'shelf.js', 'build.js', 'store.js'])
    assert.deepEqual(await importsOf(entry, 'browser'), []);
  for (const entry of ['node/index.js', 'node/shelf.js'])
    for (const path of await importsOf(entry, 'node')) assert.match(path, /^node:/);
});

test('a page and a worker run with no bundler and no import map', async (t) => {
  const site = await Project.withTarball('plain');
  for (const script of ['job.js', 'main.js']) {
    const byUrl = readFileSync(site.path(script), 'utf8').replace(
      /'ratebook(?:\/(\w+))?'/g,
      (_, entry = 'index') => `'./node_modules/ratebook/dist/${entry}.js'`,
    );
    writeFileSync(site.path(script), byUrl);
  }
  await assertSite(t, site.folder, /\/dist\/ratebook\.wasm$/);
});

test('the package holds its build and its licences, and nothing else', () => {
  const installed = (path = '') => project.path('node_modules/ratebook', path);
  const extras = readdirSync(installed()).filter(
    (name) => !/^(dist|LICENSE|README.md|package.json)$/.test(name),
  );
  assert.deepEqual(extras, []);
  assert.match(readFileSync(installed('LICENSE'), 'utf8'), /^MIT License/);
  const notices = readFileSync(installed('dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  assert.match(notices, /Copyright .* The CRoaring authors/);
  for (const name of ['hyparquet', 'hyparquet-compressors', 'fzstd'])
    assert.match(notices, new RegExp(`^${name} [\\d.]+, in the browser bundles\\n=+\\n\\n(?!Licence:)`, 'm'));
});
