import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openPage, readResult } from '../support/browser.js';
import { assertPage, newVisitor } from './pages.js';
import { checkout, Project } from './project.js';

const project = await Project.withTarball('next');

// The guide's server component is the page at /shop, over 30 prices.
const [, example] = readFileSync(join(checkout, 'docs/bundlers.md'), 'utf8').match(/```jsx\n(.*?)```/s);
writeFileSync(project.path('app/shop/page.jsx'), example);
const amounts = Array.from({ length: 30 }, (_, at) => `${at + 1}.50`);
const rows = amounts.toReversed().map((amount, at) => `plan-${at},${amount}`);
writeFileSync(project.path('prices.csv'), ['plan,amount', ...rows].join('\n'));
mkdirSync(project.path('public'));
await project.bin('ratebook', ['build', 'prices.csv', '-o', 'public/shop.ratebook']);

for (const bundler of ['turbopack', 'webpack']) {
  test(`Next.js with ${bundler}: a server component, a client component, and a cursor between them`, async (t) => {
    await project.bin('next', ['build', `--${bundler}`]);
    const next = project.path('node_modules/.bin/next');
    const url = await project.start(t, next, ['start', '--hostname', '127.0.0.1', '--port', '0']);
    const { problems, engines } = await assertPage(t, url, ['#server', '#client']);
    assert.deepEqual(problems, []);
    assert.match(engines.join(), /^\/_next\/static\/media\/ratebook\.[^/]+\.wasm$/);

    const shop = await openPage(await newVisitor(t), `${url}/shop`);
    assert.deepEqual(await readResult(shop, '#first'), amounts.slice(0, 20));
    assert.deepEqual(await readResult(shop, '#next'), amounts.slice(20));
    assert.deepEqual(shop.problems, []);
  });
}
