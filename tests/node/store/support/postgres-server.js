// Starts a private PostgreSQL on loopback, in a temporary folder.
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { findPostgres } from '../../../../scripts/lib/system.js';

/** PostgreSQL refuses to run as root. */
function unprivilegedAccount() {
  if (process.getuid?.() !== 0) return {};
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

function untilReady(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', function watch(chunk) {
      log += chunk;
      if (!log.includes('ready to accept connections')) return;
      server.stderr.off('data', watch);
      resolve();
    });
    server.once('error', reject);
    server.once('exit', () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
  });
}

/**
 * Resolves `{ connection, pool(options), createDatabase(), stop() }`. `stop` ends the pools, and removes the folder.
 * With `durable`, commits wait for the disk, as they do in production.
 */
export async function startPostgres({ durable = false } = {}) {
  const binaries = findPostgres();
  if (!binaries) throw new Error('PostgreSQL was not found. Run `npm test`, or put initdb on PATH.');
  const account = unprivilegedAccount();
  const folder = mkdtempSync(join(tmpdir(), 'ratebook-postgres-'));
  const [data, passwordFile, password] = [join(folder, 'data'), join(folder, 'password'), randomUUID()];
  let server;
  const cleanUp = () => {
    server?.kill('SIGQUIT');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', cleanUp);

  writeFileSync(passwordFile, password);
  if (account.uid) for (const path of [folder, passwordFile]) chownSync(path, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  const layout = ['-D', data, '-E', 'UTF8', '--locale=C', '--no-sync'];
  const login = ['-U', 'ratebook', '-A', 'scram-sha-256', '--pwfile', passwordFile];
  execFileSync(join(binaries, 'initdb'), [...layout, ...login], { ...options, stdio: 'pipe' });

  const port = await freePort();
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    'unix_socket_directories=',
    `fsync=${durable}`,
  ];
  server = spawn(
    join(binaries, 'postgres'),
    ['-D', data, ...settings.flatMap((setting) => ['-c', setting])],
    {
      ...options,
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  await untilReady(server);

  const connection = { host: '127.0.0.1', port, user: 'ratebook', password, database: 'postgres' };
  const pools = [];
  const pool = (overrides) => {
    const created = new pg.Pool({ ...connection, ...overrides });
    pools.push(created);
    return created;
  };
  const admin = pool();
  let databases = 0;
  return {
    connection,
    pool,
    async createDatabase() {
      const database = `empty_${++databases}`;
      await admin.query(`CREATE DATABASE ${database}`);
      return database;
    },
    async stop() {
      // A pool's connections may still be closing when the server ends them.
      for (const each of pools) each.on('error', () => {});
      await Promise.all(pools.filter((each) => !each.ending).map((each) => each.end()));
      server.kill('SIGINT');
      await once(server, 'exit');
      process.off('exit', cleanUp);
      cleanUp();
    },
  };
}
