// sql.js, with one transaction to load, an index for each query and prepared statements.
import initSqlJs from 'sql.js';
import { conditions, facetFields } from '../data/catalogue.js';
import { centsOf, money } from '../data/random.js';

export const loadSqlite = () => initSqlJs();

const quoted = (names) => names.map((name) => `"${name}"`).join(', ');
const priceOf = ([id, cents, currency]) => ({ id, amount: money(cents), currency });

export const indexes = {
  lookup: conditions,
  withoutOffering: facetFields,
  amount: ['amount', 'id'],
  facets: ['router', 'group', 'term', 'traffic', 'vpn', 'bandwidth', 'kind'],
};

/** A database of the rows, with amounts in cents. */
export function sqliteOf({ Database }, rows, wanted) {
  const columns = Object.keys(rows[0]);
  const database = new Database();
  const typeOf = (name) => (name === 'term' || name === 'amount' ? 'INTEGER' : 'TEXT');
  database.run('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY');
  database.run('PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -400000');
  database.run(`CREATE TABLE prices (${columns.map((name) => `"${name}" ${typeOf(name)}`)}); BEGIN`);
  const insert = database.prepare(`INSERT INTO prices VALUES (${columns.map(() => '?')})`);
  for (const row of rows)
    insert.run(columns.map((name) => (name === 'amount' ? centsOf(row.amount) : row[name])));
  insert.free();
  for (const [number, fields] of wanted.entries()) {
    database.run(`CREATE INDEX index${number} ON prices (${quoted(fields)})`);
  }
  database.run('COMMIT');
  return database;
}

function prepare(database, sql) {
  const statement = database.prepare(sql);
  return (parameters) => {
    const rows = [];
    statement.bind(parameters);
    while (statement.step()) rows.push(statement.get());
    return rows;
  };
}

export function sqliteLookups(database) {
  database.run('PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -400000');
  const matching = (fields, tail) => {
    const tests = fields.map((name) => `"${name}" = ?`).join(' AND ');
    const query = prepare(database, `SELECT id, amount, currency FROM prices WHERE ${tests} ${tail}`);
    return (facts) => query(fields.map((name) => facts[name])).map(priceOf);
  };
  const full = matching(conditions, 'LIMIT 1');
  return { find: (facts) => full(facts)[0], candidates: matching(facetFields, 'ORDER BY id LIMIT 20') };
}

/** Needs the `amount` index, and for facets the covering `facets` index. */
export function sqliteSearch(database) {
  database.run('ANALYZE');
  const tests = { term: 'term >= $term', router: 'router = $router', group: '"group" IN ($first, $second)' };
  const without = (field) => Object.entries(tests).flatMap(([name, test]) => (name === field ? [] : [test]));
  const filter = (field) => `WHERE ${without(field).join(' AND ')}`;
  const parametersOf = ({ term, router, group }) => {
    return { $term: term.gte, $router: router, $first: group.in[0], $second: group.in[1] };
  };
  // The unary plus keeps the planner on the amount index, where it can stop after 20 rows.
  const cheapest = prepare(
    database,
    `SELECT id, amount, currency FROM prices WHERE ${without()
      .map((test) => `+${test}`)
      .join(' AND ')}
     ORDER BY amount, id LIMIT 20`,
  );
  const counts = facetFields.map((field) => [
    field,
    prepare(database, `SELECT "${field}", count(*) FROM prices ${filter(field)} GROUP BY 1`),
  ]);
  const search = (where) => cheapest(parametersOf(where)).map(priceOf);
  return {
    search,
    facets: (where) => ({
      page: search(where),
      facets: Object.fromEntries(counts.map(([field, count]) => [field, count(parametersOf(where))])),
    }),
  };
}
