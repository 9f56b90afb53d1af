import { openPage } from '../../support/browser.js';

const network = { offline: false, latency: 60, downloadThroughput: 9e6 / 8, uploadThroughput: 9e6 / 8 };
const slowdown = 4;
/** Chromium keeps two cores busy for about a second with a new profile, which a visitor's browser has long had. */
const settlingMs = 2000;

const bytesUnder = (prefix, sent) =>
  sent.filter(({ path }) => path.startsWith(prefix)).reduce((sum, { bytes }) => sum + bytes, 0);

/** One visit with an empty cache, on a slow network and processor: `{ ms, answer, bytes, dataBytes }`. */
export async function visitByPhone(browser, host, task) {
  const page = await openPage(browser, host.url);
  try {
    const visit = await page.evaluateHandle(async () => (await import('/bench/phone/visit.js')).visit);
    await page.waitForTimeout(settlingMs);
    const tools = await page.context().newCDPSession(page);
    await tools.send('Network.emulateNetworkConditions', network);
    await tools.send('Emulation.setCPUThrottlingRate', { rate: slowdown });
    host.sent.length = 0;
    const result = await visit.evaluate((run, given) => run(given), task);
    return { ...result, bytes: bytesUnder('/', host.sent), dataBytes: bytesUnder('/data/', host.sent) };
  } finally {
    await page.close();
  }
}
