// What the store sends. Every answer is cast to text, which no type parser of the client's changes.
import { hexOf } from '../../runtime/values/hex.js';
import { setUpSteps } from './schema.js';

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** Text for a DO block, which takes no parameters. As hexadecimal, it cannot end a quote. */
function textOf(value: string): string {
  return `convert_from(decode('${hexOf(new TextEncoder().encode(value))}', 'hex'), 'UTF8')`;
}

const searchPathOf = (schema: string) => textOf(`${quoted(schema)}, pg_temp`);

// Creating a schema takes a right on the database even if it exists, so this asks first.
function setUp(schema: string | undefined): string {
  const enterSchema =
    schema &&
    `IF NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = ${textOf(schema)}) THEN
      EXECUTE 'CREATE SCHEMA ' || ${textOf(quoted(schema))};
    END IF;
    PERFORM set_config('search_path', ${searchPathOf(schema)}, true);`;
  return `
    DO $set_up$ DECLARE own_path text := current_setting('search_path'); BEGIN
      ${setUpSteps(enterSchema ?? '')}
      PERFORM set_config('search_path', own_path, true);
    END $set_up$`;
}

/** The statements for the tables in a schema or, with none, for those that the `search_path` finds. */
export function statementsFor(schema: string | undefined) {
  const prefix = schema === undefined ? '' : `${quoted(schema)}.`;

  /** Makes the call only while the database is in format 1, as a later release may upgrade it at any time. */
  function guarded(call: string): string {
    const columns = `format::text, CASE WHEN format = 1 THEN ${call}::text END AS answer`;
    if (schema === undefined) return `SELECT ${columns} FROM ratebook_format`;
    // The functions find their tables by the search_path. It is put back, as the caller may be in a transaction.
    return `
      WITH own AS MATERIALIZED (SELECT current_setting('search_path') AS path),
      entered AS MATERIALIZED (SELECT path, set_config('search_path', ${searchPathOf(schema)}, true) FROM own),
      called AS MATERIALIZED (SELECT path, ${columns} FROM entered LEFT JOIN ${prefix}ratebook_format ON true)
      SELECT format, answer, set_config('search_path', path, true) FROM called`;
  }

  return {
    /** Answers a {@link Survey} as JSON. */
    survey: `
      SELECT json_build_object(
        'version', current_setting('server_version_num')::int,
        'stores', coalesce(json_agg(json_build_object(
          'schema', nspname, 'used', pg_class.oid IS NOT DISTINCT FROM to_regclass(${textOf(`${prefix}ratebook_format`)})
        ) ORDER BY nspname), '[]')
      )::text AS answer
      FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace WHERE relname = 'ratebook_format'`,
    setUp: setUp(schema),
    format: `SELECT format::text FROM ${prefix}ratebook_format`,
    read: guarded(`${prefix}ratebook_v1_read($1, $2::text::jsonb)`),
    commit: guarded(`${prefix}ratebook_v1_commit($1, $2::text::jsonb)`),
    adopt: guarded(`${prefix}ratebook_v1_adopt($1, $2)`),
    listDays: guarded(`(
      SELECT coalesce(json_agg(key), '[]')
      FROM (SELECT key FROM ${prefix}ratebook_v1_days WHERE namespace = $1 LIMIT $2::text::bigint) AS days
    )`),
  };
}

/** What a database holds. */
export interface Survey {
  /** Such as 150004. */
  version: number;
  /** Each schema that has the tables, and whether these statements use it. */
  stores: { schema: string; used: boolean }[];
}
