import { needTools } from '../../../scripts/lib/system.js';
import { launchChromium, openPage } from '../../support/browser.js';
import { dist, serve } from '../../support/server.js';
import { platformJobs } from '../data/platform-jobs.js';
import { benchFolder, snapshotBytes } from '../lib/files.js';
import { timeJobs } from '../lib/host.js';
import { expectSame } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { units } from '../report/format.js';

// A page gets a fine timer only when it is isolated from other origins.
const headers = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** Runs in the page. Without `keys`, it races the look-ups. */
async function inPage({ name, keys }) {
  const [{ open }, host] = await Promise.all([import('/dist/index.js'), import('/bench/lib/host.js')]);
  const bytes = await (await fetch('/snapshot')).arrayBuffer();
  if (keys) return JSON.stringify(await host.timeJobs(open, bytes, name, keys));
  const roaring = await import('/bench/node_modules/roaring-wasm/browser/index.mjs');
  return JSON.stringify(await host.timeLookups(open, bytes, name, roaring));
}

export default async function chromium(report, { withPeers }) {
  needTools('chromium');
  const site = await serve({ folders: { '/dist/': dist, '/bench/': benchFolder }, headers });
  const browser = await launchChromium();
  async function inChromium(name, keys) {
    site.routes['/snapshot'] = snapshotBytes(name);
    const page = await openPage(browser, site.url);
    return JSON.parse(await page.evaluate(inPage, { name, keys }).finally(() => page.close()));
  }
  try {
    if (withPeers)
      report.compare('3,000 look-ups in Chromium', '487,200 prices', await inChromium('grid-487k'));
    for (const [name, { label, keys }] of Object.entries(platformJobs)) {
      const node = await timeJobs(open, snapshotBytes(name), name, keys);
      const page = await inChromium(name, keys);
      expectSame('Node and Chromium', node.answers, page.answers);
      for (const [job, ms] of Object.entries(node.times)) {
        report.row('Chromium against Node', {
          data: label,
          job,
          Node: units.ms(ms),
          Chromium: units.ms(page.times[job]),
          'Chromium ÷ Node': units.times(page.times[job] / ms),
        });
      }
    }
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
