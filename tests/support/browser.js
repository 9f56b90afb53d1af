import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/lib/system.js';

/** Starts headless Chromium, which reaches the loopback interface and nothing else. Close it when done. */
export function launchChromium({ args = [] } = {}) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('No Chromium was found. Run `npm test`, or set CHROMIUM to its path.');
  const offline = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-quic',
    '--disable-sync',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  ];
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...offline, ...args] });
}

/**
 * Opens a URL in a browser (with storage of its own) or in a context (whose pages share storage).
 * `page.problems` lists its uncaught errors and what it logged as an error.
 */
export async function openPage(browserOrContext, url) {
  const page = await browserOrContext.newPage();
  page.problems = [];
  page.on('pageerror', (error) => page.problems.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && page.problems.push(message.text()));
  await page.goto(url);
  return page;
}

/** The JSON that a page puts into an element. If none comes, fails with the page's problems. */
export async function readResult(page, selector) {
  const filled = page.locator(selector).filter({ hasText: /./ });
  const text = await filled.textContent({ timeout: 60_000 }).catch(() => {
    throw new Error([`${selector} stayed empty.`, ...page.problems].join('\n'));
  });
  return JSON.parse(text);
}
