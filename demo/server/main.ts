import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../common/format.js';
import { respond } from './respond.js';
import { prepareSite } from './site.js';

/** Prepares the data and the bundles, then serves them to this machine only. */
export async function start({ source, port }: { source: URL; port: number }): Promise<void> {
  const site = await prepareSite(source);
  const server = createServer((request, response) => respond(site, request, response));
  server.on('error', (error) => {
    console.error(`The demo cannot listen: ${messageOf(error)}. Set PORT to another port.`);
    process.exitCode = 1;
  });
  server.listen(port, '127.0.0.1', () => {
    console.log(`The demo is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  });
}
