// The jobs of paired.js: those of the workloads, and more that no peer has. Each is a job as workloads.js
// describes it, with a `name`, the workload that is its `data`, and perhaps a `prepare(book)` that is not timed.
import { facetFields, values } from './catalogue.js';
import { changeSome, newRow, repriced } from './changes.js';
import { shuffle, times } from './random.js';
import { randomRange } from './rentals.js';
import { pageOrders, workload } from './workloads.js';

const named = (data, jobs) =>
  Object.entries(jobs).map(([key, job]) => ({ name: `${data} ${key}`, data, ...job }));

function ownJobs(data, keys = Object.keys(workload(data).jobs)) {
  return named(data, Object.fromEntries(keys.map((key) => [key, workload(data).jobs[key]])));
}

const gridReads = ['find', 'lookups', 'search', 'facets', 'options'];

/** Facets of selections from every row down to a few. */
function selectionJobs(data) {
  const facetsBy = (...fields) => ({
    request(below) {
      const facts = workload(data).facts(below);
      return Object.fromEntries(fields.map((field) => [field, facts[field]]));
    },
    run: (book, where) => book.prices.facets({ where, fields: facetFields }),
  });
  return named(data, {
    'facets, all rows': facetsBy(),
    'facets, one bandwidth': facetsBy('bandwidth'),
    'facets, a few rows': facetsBy('offering', 'bandwidth', 'traffic'),
  });
}

const countAmong = (field, count, choices) => ({
  batch: 5,
  request: (below) => ({ [field]: { in: shuffle(below, [...choices]).slice(0, count) } }),
  run: (book, where) => book.prices.count({ where }),
});

function pageJobs(data) {
  const pageJob = (query) => ({
    batch: 3,
    request: (below) => (below(2) === 0 ? { first: 50 } : { last: 50 }),
    run(book, side) {
      const { startCursor, endCursor } = book.prices.search({ ...query, ...side }).pageInfo;
      const onward = side.first ? { after: endCursor } : { before: startCursor };
      return book.prices.search({ ...query, ...side, ...onward }).edges;
    },
  });
  return Object.entries(pageOrders).flatMap(([order, query]) =>
    named(data, { [`pages ${order}`]: pageJob(query) }),
  );
}

function writeJobs(data) {
  const catalogue = workload(data);
  const upsertJob = (change) => ({
    batch: 50,
    request: (below) => change(catalogue.rowAt(below(catalogue.count)), below),
    run: (book, row) => book.prices.upsert([row]),
  });
  const prepare = (book) => changeSome(book, catalogue);
  return [
    ...named(data, { 'upsert, repriced': upsertJob(repriced), 'upsert, new': upsertJob(newRow) }),
    ...ownJobs(data, gridReads).map((job) => ({ ...job, name: `${job.name} after writes`, prepare })),
  ];
}

const quote = {
  batch: 20,
  request: (below) =>
    times(10, () => ({ facts: workload('grid-487k').facts(below), quantity: 1 + below(9) })),
  run: (book, lines) => book.prices.quote(lines),
};

const reserve = {
  batch: 50,
  request: (below) => ({
    id: `booking-${below(2 ** 30)}-${below(2 ** 30)}`,
    resource: String(1 + below(workload('rentals').count)),
    ...randomRange(below, 2),
  }),
  run: (book, booking) => book.calendar.isAvailable(booking) && book.calendar.reserve(booking),
};

export const warmJobs = [
  ...ownJobs('grid-20k', gridReads),
  ...ownJobs('grid-487k'),
  ...selectionJobs('grid-487k'),
  ...named('grid-487k', { quote }),
  ...ownJobs('shuffled', ['lookups', 'facets']),
  ...ownJobs('skewed', ['lookups', 'facets']),
  ...selectionJobs('skewed'),
  ...named('skewed', {
    'count of 100 offerings': countAmong('offering', 100, values.offering),
    'count of 8 rare bandwidths': countAmong('bandwidth', 8, values.bandwidth.slice(9, 20)),
  }),
  ...ownJobs('grid-2m', gridReads),
  ...pageJobs('grid-2m'),
  ...writeJobs('grid-2m'),
  ...ownJobs('rules'),
  ...ownJobs('seasonal'),
  ...ownJobs('prefixes'),
  ...ownJobs('rentals'),
  ...named('rentals', { reserve }),
  ...ownJobs('checkout'),
  ...ownJobs('rentals-with-fees'),
];

/** The jobs whose first call in a new process is timed, by workload. */
export const firstCalls = {
  'grid-487k': gridReads,
  rules: ['lookups', 'options'],
  prefixes: ['lookups'],
  rentals: ['free', 'stays'],
};
