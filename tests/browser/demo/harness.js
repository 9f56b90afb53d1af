import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';
import { openShelf } from 'ratebook/shelf';
import { launchChromium, openPage } from '../../support/browser.js';

/** How long to wait for a page. Only a failing test waits this long, so it allows for a very busy machine. */
const patienceMs = 120_000;

/** Starts the demo as `npm run demo` does, on a free port. */
async function startDemo() {
  const launcher = fileURLToPath(new URL('../../../demo/server.js', import.meta.url));
  const server = spawn(process.execPath, [launcher], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  async function stop() {
    server.kill();
    await exited;
  }
  for await (const line of createInterface(server.stdout)) {
    const [url] = line.match(/http:\/\/127\.0\.0\.1:\d+/) ?? [];
    if (url) return { url, stop };
  }
  throw new Error('The demo stopped before it listened.');
}

/** A demo and a browser for the tests of one file. */
export function useDemo() {
  const demo = {
    /** A visitor with storage of their own. The service worker would hide requests from `route`. */
    async visitor(t, options) {
      const context = await demo.browser.newContext({ serviceWorkers: 'block', ...options });
      context.setDefaultTimeout(patienceMs);
      t.after(() => context.close());
      return context;
    },
    visit: async (t, path, options) => openPage(await demo.visitor(t, options), demo.url + path),
    /** The whole book of one of the demo's shelves, opened here to check the page against. */
    book: async (name) => (await openShelf(`${demo.url}/shelves/${name}/`)).open(),
  };
  before(async () => {
    Object.assign(demo, await startDemo());
    demo.browser = await launchChromium();
  });
  after(() => Promise.all([demo.browser?.close(), demo.stop?.()]));
  return demo;
}

/** Waits for `read()` to give `expected`, and shows the difference if it never does. */
export async function eventually(read, expected) {
  const deadline = performance.now() + patienceMs;
  for (;;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (performance.now() > deadline || error.code !== 'ERR_ASSERTION') throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

/** The requests that a visitor's pages and workers make from now on. Chromium asks for the icon when it likes. */
export function watchRequests(visitor) {
  const requests = [];
  visitor.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
  return () => requests.filter((request) => !/^GET .*\/logo\.svg$/.test(request));
}

/** Presses Tab until the focus is on an element that matches. */
export async function tabTo(page, selector) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
  }
  assert.fail(`Tab never reaches ${selector}.`);
}

export const cents = (text) => Math.round(Number(text.replace(/[^\d.]/g, '')) * 100);

export const addDays = (day, count) =>
  new Date(Date.parse(day) + count * 86_400_000).toISOString().slice(0, 10);

export const markup = '<img src=x onerror="alert(1)"></td></script><b id="injected">';
