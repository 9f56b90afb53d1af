// Every data set, and the jobs that Ratebook is given on it. A page can import this too.
// A job is `request(below)`, which makes JSON data, and `run(book, request)`. `batch` requests make a round.
import {
  facetFields,
  grid,
  priceList,
  randomFilter,
  seasonal,
  shuffled,
  skewed,
  values,
  withOneRepriced,
  withoutIds,
} from './catalogue.js';
import { adjustments, randomOrder } from './checkout.js';
import { pick, times } from './random.js';
import * as rentals from './rentals.js';
import * as rules from './rule-catalogue.js';
import * as telephone from './telephone.js';

export const select = ['id', 'amount', 'currency'];
export const cheapest = { orderBy: [{ field: 'amount' }], first: 20, select };
export const pageOrders = {
  'by id': {},
  'by amount': { orderBy: [{ field: 'amount' }] },
  'by term descending, then amount': { orderBy: [{ field: 'term', direction: 'desc' }, { field: 'amount' }] },
  'by router (a million ties)': { orderBy: [{ field: 'router' }] },
  'filtered, by amount': { where: { term: { gte: 24 }, router: 'premium' }, orderBy: [{ field: 'amount' }] },
};

const nodesOf = ({ edges }) => edges.map(({ node }) => node);
const findMany = (book, list) => book.prices.findMany(list, { select });
const search = (book, where) => nodesOf(book.prices.search({ where, ...cheapest }));
const options = (book, facts) => book.prices.options(facts);
const stays = (book, query) => nodesOf(book.stays({ ...query, first: 20 }));

const lookupJobs = (facts) => ({
  find: {
    title: 'one `find`',
    batch: 500,
    request: facts,
    run: (book, one) => book.prices.find(one, { select }),
  },
  lookups: { title: '3,000 look-ups', request: (below) => times(3000, () => facts(below)), run: findMany },
});

function withoutOffering({ offering, ...rest }) {
  return rest;
}

function gridWorkload(catalogue) {
  const jobs = {
    ...lookupJobs(catalogue.facts),
    partial: {
      title: '3,000 look-ups without the offering',
      request: (below) => times(3000, () => withoutOffering(catalogue.facts(below))),
      run: findMany,
    },
    search: { title: 'filter, cheapest 20', batch: 5, request: randomFilter, run: search },
    facets: {
      title: 'filter, cheapest 20, 7 facets',
      request: randomFilter,
      run: (book, where) => ({
        page: search(book, where),
        facets: book.prices.facets({ where, fields: facetFields }),
      }),
    },
    options: {
      title: '`options` for one offering',
      batch: 5,
      request: (below) => ({ offering: catalogue.facts(below).offering }),
      run: options,
    },
  };
  return { ...catalogue, jobs };
}

function checkoutWorkload(catalogue) {
  const total = {
    title: 'an order of 10 lines and 5 steps',
    batch: 200,
    request: (below) => randomOrder(below, catalogue),
    run: (book, order) => book.total(order),
  };
  return {
    ...catalogue,
    buildOptions: () => ({ ...catalogue.buildOptions(), adjustments }),
    jobs: { total },
  };
}

const ruleJobs = {
  ...lookupJobs(rules.facts),
  options: {
    title: '`options` for one offering',
    request: (below) => ({ offering: pick(below, rules.offerings) }),
    run: options,
  },
  narrowed: {
    title: '`options` for one offering, a date and three choices',
    request: (below) => Object.fromEntries(Object.entries(rules.facts(below)).slice(0, 5)),
    run: options,
  },
};

const seasonalOfferings = 10;
const optionsOn = (title, date) => ({
  title,
  request: (below) => ({ offering: values.offering[below(seasonalOfferings)], date }),
  run: (book, facts) => book.prices.options(facts, { fields: facetFields }),
});
const seasonalJobs = {
  plain: optionsOn('outside the season', '2027-03-01'),
  overridden: optionsOn('in the season, when every base price loses', '2027-07-15'),
};

const rentalJobs = {
  free: {
    title: 'filter, free for 2 to 7 nights, first 20, count',
    batch: 5,
    request: (below) => ({
      where: rentals.randomFilter(below),
      free: rentals.randomRange(below, 2 + below(6)),
    }),
    run: (book, query) => ({
      page: nodesOf(book.resources.search({ ...query, first: 20 })),
      count: book.resources.count(query),
    }),
  },
  stays: {
    title: '7-night `stays`, cheapest 20',
    request: (below) => rentals.randomRange(below, 7),
    run: stays,
  },
  filtered: {
    title: '7-night `stays` with a filter',
    request: (below) => ({ where: rentals.randomFilter(below), ...rentals.randomRange(below, 7) }),
    run: stays,
  },
  flexible: {
    title: '`stays` of any 3 nights in 14',
    request: (below) => ({ within: rentals.randomRange(below, 14), nights: 3 }),
    run: stays,
  },
};

const withGuests = (job) => ({
  ...job,
  request: (below) => ({ ...job.request(below), facts: { guests: 1 + below(4) } }),
});
const feeJobs = {
  stays: withGuests(rentalJobs.stays),
  filtered: withGuests(rentalJobs.filtered),
  flexible: withGuests(rentalJobs.flexible),
  // Long enough for the weekly discount.
  week: withGuests({
    title: '`stays` of any 7 nights in 21',
    request: (below) => ({ within: rentals.randomRange(below, 21), nights: 7 }),
    run: stays,
  }),
};

const makers = {
  'grid-20k': () => gridWorkload(grid(2)),
  'grid-200k': () => gridWorkload(grid(21)),
  'grid-487k': () => gridWorkload(grid(50)),
  'grid-2m': () => gridWorkload(grid(205)),
  'grid-487k-no-ids': () => gridWorkload(withoutIds(grid(50))),
  'grid-2m-repriced': () => gridWorkload(withOneRepriced(grid(205))),
  'list-487k': () => gridWorkload(priceList(50)),
  'list-2m': () => gridWorkload(priceList(205)),
  shuffled: () => gridWorkload(shuffled(grid(50))),
  skewed: () => gridWorkload(skewed(grid(50).count)),
  rules: () => ({ count: rules.count, buildOptions: rules.buildOptions, jobs: ruleJobs }),
  seasonal: () => ({ ...seasonal(grid(seasonalOfferings)), jobs: seasonalJobs }),
  prefixes: () => ({ ...telephone, jobs: lookupJobs(telephone.facts), needs: 'prefixes' }),
  rentals: () => ({
    count: rentals.count,
    split: 'city',
    buildOptions: rentals.buildOptions,
    jobs: rentalJobs,
  }),
  checkout: () => ({ ...checkoutWorkload(grid(205)), needs: 'totals' }),
  'rentals-with-fees': () => ({
    count: rentals.count,
    buildOptions: rentals.buildOptionsWithFees,
    jobs: feeJobs,
    needs: 'totals',
  }),
};
const made = {};

/**
 * A data set by name: `{ name, count, buildOptions, jobs }`, the `split` of its shelf, and for a grid its rows.
 * `needs` names a feature that older releases lack.
 */
export function workload(name) {
  made[name] ??= { name, ...makers[name]() };
  return made[name];
}
