import { printWarning, RatebookError, show } from '../../runtime/errors.js';
import { checkOptions } from '../arguments.js';
import { newerFormat, showSome } from '../failures.js';
import { type Store, storeFormat } from '../store.js';
import { decodeKeys, decodeReading, encodeCommit, encodeKeys, escapeText } from './escaping.js';
import { type Survey, statementsFor } from './statements.js';

/** What the store needs of a client. A `pg` Pool and a PGlite both have it. */
export interface PostgresClient {
  query(text: string, values?: string[]): Promise<{ rows: unknown[] }>;
}

/** The options of `postgresStore`. */
export interface PostgresStoreOptions {
  /** Keeps calendars in one database apart: up to 200 characters, default `'default'`. */
  namespace?: string | undefined;
  /** The schema of the tables, created if it is missing. Default: the one that the role's `search_path` finds. */
  schema?: string | undefined;
}

interface Row {
  format?: unknown;
  answer?: unknown;
}

const namespaceLength = 200;
const schemaBytes = 63;
// Its functions set plan_cache_mode, which came with this version.
const oldestPostgres = 12;
// serialization_failure and deadlock_detected: the statement was rolled back and may be decided again.
const lostRaceCodes: unknown[] = ['40001', '40P01'];

const ignore = () => {};
const guardedClients = new WeakSet<object>();

/** A pool reports a dropped idle connection as an event, which ends the process if nobody listens. */
function surviveDroppedConnections(client: PostgresClient & { on?: unknown }): void {
  if (typeof client.on !== 'function' || guardedClients.has(client)) return;
  guardedClients.add(client);
  client.on('error', ignore);
}

function answerOf(row: Row | undefined): unknown {
  if (!row?.format) throw new Error('the table ratebook_format is empty');
  if (Number(row.format) !== storeFormat) throw newerFormat('The PostgreSQL store');
  return row.answer;
}

function checkSchema(schema: unknown): void {
  // PostgreSQL would cut a longer name short, and a search_path reads "$user" as the role's name.
  const isName = typeof schema === 'string' && !/^$|^\$user$|\0|\p{Surrogate}/u.test(schema);
  if (schema === undefined || (isName && new TextEncoder().encode(schema).length <= schemaBytes)) return;
  throw new RatebookError(
    'INVALID_QUERY',
    `schema must be a name of up to ${schemaBytes} bytes, not ${show(schema)}.`,
  );
}

function checkVersion({ version }: Survey): void {
  const major = Math.floor(version / 10_000);
  if (major >= oldestPostgres) return;
  const message = `The store needs PostgreSQL ${oldestPostgres} or later, and this server is ${major}. Upgrade it.`;
  throw new RatebookError('LOAD_FAILED', message);
}

/** Two roles that each find tables of their own would book the same room without seeing each other. */
function warnOfOtherStores({ stores }: Survey): void {
  const own = stores.find(({ used }) => used);
  const others = stores.filter(({ used }) => !used).map(({ schema }) => schema);
  if (!own || others.length === 0) return;
  printWarning(
    `this role's search_path finds the store in the schema ${show(own.schema)}, but the database has ` +
      `another in ${showSome(others)}. Bookings in one do not block the other. Give postgresStore the schema option to say which is meant.`,
  );
}

/**
 * A store in PostgreSQL, through the caller's `pg` Pool or PGlite, which the caller also closes.
 * It creates its tables on first use.
 */
export function postgresStore(client: PostgresClient, options: PostgresStoreOptions = {}): Store {
  if (typeof client?.query !== 'function') {
    throw new RatebookError(
      'INVALID_QUERY',
      `postgresStore takes a pg Pool or a PGlite, not ${show(client)}.`,
    );
  }
  checkOptions('postgresStore', options, ['namespace', 'schema']);
  const { namespace = 'default', schema } = options;
  if (typeof namespace !== 'string' || namespace.length > namespaceLength) {
    const message = `namespace must be text of up to ${namespaceLength} characters, not ${show(namespace)}.`;
    throw new RatebookError('INVALID_QUERY', message);
  }
  checkSchema(schema);
  surviveDroppedConnections(client);
  const statements = statementsFor(schema);
  let mayWarn = schema === undefined;
  let ready: Promise<void> | undefined;

  async function firstRow(text: string, values: string[] = []): Promise<Row | undefined> {
    return (await client.query(text, values)).rows[0] as Row | undefined;
  }

  const survey = async (): Promise<Survey> =>
    JSON.parse((await firstRow(statements.survey))?.answer as string);

  // Asking first lets a role that may not create tables use those that another role made.
  async function prepare(): Promise<void> {
    let found = await survey();
    checkVersion(found);
    if (!found.stores.some(({ used }) => used)) {
      await firstRow(statements.setUp);
      found = await survey();
    }
    answerOf(await firstRow(statements.format));
    if (mayWarn) warnOfOtherStores(found);
    mayWarn = false;
  }

  async function call(statement: string, argument: string): Promise<unknown> {
    ready ??= prepare().catch((error) => {
      ready = undefined;
      throw error;
    });
    await ready;
    try {
      return answerOf(await firstRow(statement, [escapeText(namespace), argument]));
    } catch (error) {
      // The tables may be gone or upgraded, so the next call looks again.
      if (!lostRace(error)) ready = undefined;
      throw error;
    }
  }

  return {
    async read(keys) {
      return decodeReading((await call(statements.read, encodeKeys(keys))) as string);
    },
    async commit(commit) {
      try {
        return (await call(statements.commit, encodeCommit(commit))) === 'true';
      } catch (error) {
        if (lostRace(error)) return false;
        throw error;
      }
    },
    async adopt(calendar) {
      await call(statements.adopt, escapeText(calendar));
    },
    async listDays(most) {
      const keys = decodeKeys((await call(statements.listDays, String(most + 1))) as string);
      return keys && keys.length <= most ? keys : undefined;
    },
  };
}

function lostRace(error: unknown): boolean {
  return lostRaceCodes.includes((error as { code?: unknown } | undefined)?.code);
}
