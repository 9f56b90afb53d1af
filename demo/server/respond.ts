import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { renderPage } from './pages.js';
import type { Site } from './site.js';

// Ratebook itself needs only 'wasm-unsafe-eval'.
const policy = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

const contentTypes: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
};

interface Reply {
  status: number;
  extension: string;
  body: string | Uint8Array;
  headers?: Record<string, string>;
}

function route(site: Site, { method, url = '/' }: IncomingMessage): Reply {
  if (method !== 'GET' && method !== 'HEAD') {
    return {
      status: 405,
      extension: '.txt',
      body: 'The demo takes no uploads.',
      headers: { allow: 'GET, HEAD' },
    };
  }
  const [path = '', ...query] = url.split('?');
  const body = site.files.get(path);
  if (!body) return { extension: '.html', ...renderPage(site, path, new URLSearchParams(query.join('?'))) };
  const caching = path.startsWith(site.assets) ? 'max-age=31536000, immutable' : 'no-cache';
  return { status: 200, extension: extname(path), body, headers: { 'cache-control': caching } };
}

export function respond(site: Site, request: IncomingMessage, response: ServerResponse): void {
  let reply: Reply;
  try {
    reply = route(site, request);
  } catch (error) {
    console.error(error);
    reply = { status: 500, extension: '.txt', body: 'The demo failed. Its terminal says why.' };
  }
  response.writeHead(reply.status, {
    'cache-control': 'no-cache',
    'content-length': Buffer.byteLength(reply.body),
    'content-security-policy': policy,
    'content-type': contentTypes[reply.extension] ?? 'application/octet-stream',
    'x-content-type-options': 'nosniff',
    ...reply.headers,
  });
  response.end(reply.body);
}
