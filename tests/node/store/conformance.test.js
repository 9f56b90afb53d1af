import { after, before, describe, test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { memoryStore, postgresStore } from 'ratebook/store';
import { conformance } from './support/conformance.js';
import { startPostgres } from './support/postgres-server.js';

function conforms(openTwice) {
  for (const [name, check] of Object.entries(conformance)) test(name, () => check(...openTwice(name)));
}

describe('memoryStore', () => {
  conforms(() => Array(2).fill(memoryStore()));
});

describe('postgresStore on PGlite', () => {
  let database;
  before(async () => {
    database = await PGlite.create();
  });
  after(() => database.close());
  conforms((namespace) => [postgresStore(database, { namespace }), postgresStore(database, { namespace })]);
});

describe('postgresStore on a pg Pool', () => {
  let server;
  before(async () => {
    server = await startPostgres();
  });
  after(() => server.stop());

  for (const isolation of ['read committed', 'repeatable read', 'serializable']) {
    describe(isolation, () => {
      let pools;
      before(async () => {
        const database = await server.createDatabase();
        const options = `-c default_transaction_isolation=${isolation.replace(' ', '\\ ')}`;
        pools = [server.pool({ database, options }), server.pool({ database, options })];
      });
      conforms((namespace) => pools.map((pool) => postgresStore(pool, { namespace })));
    });
  }
});
