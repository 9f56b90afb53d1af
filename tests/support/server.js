import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built package. */
export const dist = fileURLToPath(new URL('../../dist', import.meta.url));

const contentTypes = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

async function readFrom(folders, path) {
  for (const [prefix, folder] of Object.entries(folders)) {
    const file = join(resolve(folder), path.slice(prefix.length));
    if (!path.startsWith(prefix) || !file.startsWith(resolve(folder) + sep)) continue;
    const body = await readFile(file).catch(() => undefined);
    if (body) return body;
  }
}

/**
 * Starts a server on a free loopback port. By default it has an empty page at / and the package at /dist/.
 * - `routes`: for a path, its body (text or bytes) or a `(request, response)` handler; may be changed later.
 * - `folders`: for a path prefix that ends in a slash, the folder that it serves.
 * - `headers`: sent with every response.
 * Resolves to `{ url, routes, requests, close }`; `url` has no final slash and `requests` lists the paths asked for.
 */
export async function serve({ routes = {}, folders = { '/dist/': dist }, headers = {} } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    requests.push(pathname);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (typeof routes[pathname] === 'function') return routes[pathname](request, response);

    const path = pathname.endsWith('/') ? `${pathname}index.html` : pathname;
    const blank =
      pathname === '/' ? '<!doctype html><title>Test</title><link rel="icon" href="data:,">' : undefined;
    const body = routes[pathname] ?? (await readFrom(folders, path)) ?? blank;
    if (body === undefined) return response.writeHead(404).end('Not found');
    response.setHeader('content-type', contentTypes[extname(path)] ?? 'application/octet-stream');
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));

  const close = () => new Promise((closed) => server.close(() => closed()).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, routes, requests, close };
}
