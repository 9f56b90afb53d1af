// Installs the service worker, and says in the masthead whether the demo would work without a network.
const badge = document.getElementById('offline')!;

function show(state: 'saving' | 'ready' | 'failed'): void {
  const ready = navigator.onLine ? 'Ready to work offline' : 'Working offline';
  badge.dataset.state = state;
  badge.textContent = { saving: 'Saving for offline use…', ready, failed: 'Not saved for offline use' }[
    state
  ];
}

async function install(): Promise<void> {
  const { serviceWorker } = navigator;
  const update = () => show(serviceWorker.controller ? 'ready' : 'saving');
  update();
  serviceWorker.addEventListener('controllerchange', update);
  for (const type of ['online', 'offline']) addEventListener(type, update);
  const { active, installing } = await serviceWorker.register('/service-worker.js');
  // A forced reload bypasses a worker that is there all the same.
  if (active) show('ready');
  installing?.addEventListener('statechange', () => {
    if (installing.state === 'redundant' && !serviceWorker.controller) show('failed');
  });
}

install().catch(() => show(navigator.serviceWorker?.controller ? 'ready' : 'failed'));

export {};
