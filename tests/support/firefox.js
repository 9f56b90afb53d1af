import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findFirefox } from '../../scripts/lib/system.js';

/** No name is looked up, and nothing is fetched, reported or updated in the background. */
const offline = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'app.update.disabledForTesting': true,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.blockedURIs.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.search.update': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
};

/**
 * Shows a URL in headless Firefox until the test ends. Playwright cannot drive a stock Firefox, so the page has to
 * report to its server. The promise never resolves; it rejects if Firefox ends early.
 */
export async function showInFirefox(t, url) {
  const program = findFirefox();
  if (!program) throw new Error('No Firefox was found. Run `npm test`, or set FIREFOX to its path.');
  const profile = mkdtempSync(join(tmpdir(), 'ratebook-firefox-'));
  const lines = Object.entries(offline).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));

  // A release build heeds services.settings.server only with the first of these.
  const env = {
    ...process.env,
    MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
    MOZ_CRASHREPORTER_DISABLE: '1',
    HOME: profile,
  };
  const firefox = spawn(program, ['--headless', '--no-remote', '--profile', profile, url], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  firefox.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const ended = once(firefox, 'close');
  t.after(async () => {
    firefox.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  await ended;
  throw new Error(`Firefox ended:\n${log}`);
}
