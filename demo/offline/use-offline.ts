import { useEffect } from 'preact/hooks';
import { shelfNames, shelfOf } from '../common/shelves.js';

function show(state: 'saving' | 'ready' | 'failed'): void {
  const badge = document.getElementById('offline')!;
  const ready = navigator.onLine ? 'Ready to work offline' : 'Working offline';
  badge.dataset.state = state;
  badge.textContent = { saving: 'Saving for offline use…', ready, failed: 'Not saved for offline use' }[
    state
  ];
}

/** The service worker keeps the pages and their scripts. */
async function keepCode(): Promise<void> {
  const { serviceWorker } = navigator;
  const registering = serviceWorker.register('/service-worker.js');
  // With no network it cannot be registered again, but it is there all the same.
  if (serviceWorker.controller) return void registering.catch(() => {});
  const { active, installing } = await registering;
  if (active) return;
  await new Promise((resolve, reject) => {
    serviceWorker.ready.then(resolve);
    installing?.addEventListener('statechange', () => installing.state === 'redundant' && reject());
  });
}

async function save(): Promise<void> {
  show('saving');
  await keepCode();
  const kept = await Promise.all(shelfNames.map(async (name) => (await shelfOf(name)).keep()));
  const update = () => show(kept.every(Boolean) ? 'ready' : 'failed');
  update();
  for (const type of ['online', 'offline']) addEventListener(type, update);
}

/** Saves the demo for use offline, and says so in the masthead. It waits for the page to have what it needs first. */
export function useOffline(isPageReady: boolean): void {
  useEffect(() => {
    if (isPageReady) save().catch(() => show('failed'));
  }, [isPageReady]);
}
