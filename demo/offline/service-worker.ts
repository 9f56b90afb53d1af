// Keeps the pages and their files after the first visit; the shelves keep themselves. The server fills in the constants.
declare const VERSION: string;
declare const PATHS: string[];

// TypeScript's worker types cannot share a project with the DOM's; this is the part in use.
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  addEventListener(type: 'install' | 'activate' | 'fetch', listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

async function install(): Promise<void> {
  await (await caches.open(VERSION)).addAll(PATHS);
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith('/assets/') && name !== VERSION);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** A page comes from the server while there is one. Any other file never changes under its name. */
async function answer(request: Request): Promise<Response> {
  const kept = await caches.match(request, { cacheName: VERSION, ignoreSearch: true });
  if (!kept) return fetch(request);
  return request.mode === 'navigate' ? fetch(request).catch(() => kept) : kept;
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => event.respondWith(answer(event.request)));

export {};
