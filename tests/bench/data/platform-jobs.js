/** The jobs that are compared across builds and hosts: for each workload, its label and its jobs. */
export const platformJobs = {
  'grid-2m': { label: '1,997,520 prices', keys: ['find', 'lookups', 'search', 'facets', 'options'] },
  rules: { label: '2,000,000 price rules', keys: ['lookups', 'options'] },
  rentals: { label: '100,000 resources', keys: ['free', 'stays'] },
};
