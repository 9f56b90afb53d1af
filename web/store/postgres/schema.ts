// Format 1 in PostgreSQL. Each operation is one statement, so it is one round trip and one transaction, and a
// client that dies holds no lock. Text arrives escaped (see escaping.ts). Databases keep the functions they
// were given, so a change to any of this needs a new format.

// The first half of every advisory lock's key: "Rate" in ASCII for set-up, one more for namespaces.
const setUpLock = 0x52617465;
const namespaceLock = setUpLock + 1;

const tables = `
  CREATE TABLE ratebook_v1_calendars (
    namespace text COLLATE "C" PRIMARY KEY,
    calendar text NOT NULL
  );
  CREATE TABLE ratebook_v1_days (
    namespace text COLLATE "C",
    key text COLLATE "C",
    version bigint NOT NULL,
    ids jsonb NOT NULL,
    departed jsonb NOT NULL,
    PRIMARY KEY (namespace, key)
  ) WITH (fillfactor = 80);
  CREATE TABLE ratebook_v1_reservations (
    namespace text COLLATE "C",
    id text COLLATE "C",
    version bigint NOT NULL,
    record text,
    writes jsonb NOT NULL,
    PRIMARY KEY (namespace, id)
  );`;

// An index entry must fit in a third of a page, so a long key is stored as its hash. No escaped text has "\#".
const keyFunction = String.raw`
  CREATE FUNCTION ratebook_v1_key(whole text) RETURNS text LANGUAGE sql STABLE AS $key$
    SELECT CASE WHEN octet_length(whole) <= 512 THEN whole
      ELSE E'\\#' || encode(sha256(convert_to(whole, 'UTF8')), 'hex') END
  $key$;`;

// One query sees one snapshot. LATERAL with LIMIT keeps each look-up on the primary key, whatever the statistics.
const readFunction = `
  CREATE FUNCTION ratebook_v1_read(space text, asked jsonb) RETURNS text
  LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan AS $read$
  BEGIN
    RETURN (
      WITH days AS (
        SELECT wanted.key, stored.* FROM jsonb_array_elements_text(asked -> 'days') AS wanted (key),
        LATERAL (
          SELECT version, ids, departed FROM ratebook_v1_days
          WHERE namespace = space AND key = ratebook_v1_key(wanted.key) LIMIT 1
        ) AS stored
      ), named (id) AS (
        SELECT jsonb_array_elements_text(asked -> 'reservations')
        UNION SELECT jsonb_array_elements_text(ids || departed) FROM days
      ), reservations AS (
        SELECT named.id, stored.* FROM named,
        LATERAL (
          SELECT version, record, writes FROM ratebook_v1_reservations
          WHERE namespace = space AND id = ratebook_v1_key(named.id) LIMIT 1
        ) AS stored
      )
      SELECT json_build_object(
        'calendar', (SELECT calendar FROM ratebook_v1_calendars WHERE namespace = space),
        'days', (SELECT coalesce(json_agg(days), '[]') FROM days),
        'reservations', (SELECT coalesce(json_agg(reservations), '[]') FROM reservations)
      )::text
    );
  END $read$;`;

// An absent row cannot be locked, but an INSERT waits for a rival's and then tests the row that won. Every commit
// takes its rows in the same order, so none deadlock. Raising RB001 undoes the rows written so far.
const commitFunction = `
  CREATE FUNCTION ratebook_v1_commit(space text, change jsonb) RETURNS boolean
  LANGUAGE plpgsql SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan AS $commit$
  DECLARE
    written bigint;
  BEGIN
    PERFORM pg_advisory_xact_lock_shared(${namespaceLock}, hashtext(space));
    IF current_setting('transaction_isolation') <> 'read committed' THEN
      -- The snapshot is older than the lock. This fails if an adoption came between them.
      PERFORM FROM ratebook_v1_calendars WHERE namespace = space FOR SHARE;
    END IF;
    INSERT INTO ratebook_v1_calendars VALUES (space, change ->> 'calendar') ON CONFLICT DO NOTHING;
    PERFORM FROM ratebook_v1_calendars WHERE namespace = space AND calendar = change ->> 'calendar';
    IF NOT FOUND THEN RETURN false; END IF;

    INSERT INTO ratebook_v1_reservations AS stored
    SELECT space, ratebook_v1_key(sent.id), sent.version, sent.record, sent.writes
    FROM jsonb_to_recordset(change -> 'reservations') AS sent (id text, version bigint, record text, writes jsonb)
    WHERE sent.version = 1
      OR (SELECT true FROM ratebook_v1_reservations WHERE namespace = space AND id = ratebook_v1_key(sent.id))
    ORDER BY sent.id COLLATE "C"
    ON CONFLICT (namespace, id) DO UPDATE
    SET version = excluded.version, record = excluded.record, writes = excluded.writes
    WHERE stored.version + 1 = excluded.version;
    GET DIAGNOSTICS written = ROW_COUNT;
    IF written <> jsonb_array_length(change -> 'reservations') THEN RAISE SQLSTATE 'RB001'; END IF;

    INSERT INTO ratebook_v1_days AS stored
    SELECT space, ratebook_v1_key(sent.key), sent.version, sent.ids, sent.departed
    FROM jsonb_to_recordset(change -> 'days') AS sent (key text, version bigint, ids jsonb, departed jsonb)
    WHERE sent.version = 1
      OR (SELECT true FROM ratebook_v1_days WHERE namespace = space AND key = ratebook_v1_key(sent.key))
    ORDER BY sent.key COLLATE "C"
    ON CONFLICT (namespace, key) DO UPDATE
    SET version = excluded.version, ids = excluded.ids, departed = excluded.departed
    WHERE stored.version + 1 = excluded.version;
    GET DIAGNOSTICS written = ROW_COUNT;
    IF written <> jsonb_array_length(change -> 'days') THEN RAISE SQLSTATE 'RB001'; END IF;
    RETURN true;
  EXCEPTION WHEN SQLSTATE 'RB001' THEN
    RETURN false;
  END $commit$;`;

// The exclusive lock waits for commits under way and, unlike a row lock, makes later ones queue behind it.
const adoptFunction = `
  CREATE FUNCTION ratebook_v1_adopt(space text, adopted text) RETURNS boolean LANGUAGE plpgsql AS $adopt$
  BEGIN
    PERFORM pg_advisory_xact_lock(${namespaceLock}, hashtext(space));
    INSERT INTO ratebook_v1_calendars VALUES (space, adopted)
    ON CONFLICT (namespace) DO UPDATE SET calendar = excluded.calendar;
    RETURN true;
  END $adopt$;`;

/** Makes everything in the current schema. Whoever gets the lock second finds the first table, and so the rest. */
export function setUpSteps(enterSchema: string): string {
  return `
    <<set_up>> BEGIN
      PERFORM pg_advisory_xact_lock(${setUpLock}, 0);
      ${enterSchema}
      BEGIN
        CREATE TABLE ratebook_format (format integer NOT NULL);
      EXCEPTION WHEN duplicate_table THEN
        EXIT set_up;
      END;
      INSERT INTO ratebook_format VALUES (1);
      ${tables}${keyFunction}${readFunction}${commitFunction}${adoptFunction}
    END;`;
}
