// A small hotel: three CSV files become one snapshot, which then answers without them.
import { fileURLToPath } from 'node:url';
import { open } from 'ratebook';
import { build } from 'ratebook/build';

const file = (name) => fileURLToPath(new URL(name, import.meta.url));

const snapshot = await build({
  timeZone: 'Europe/Berlin',
  prices: { source: file('prices.csv') },
  resources: { source: file('rooms.csv') },
  calendar: { from: '2027-01-01', to: '2028-01-01', reservations: { source: file('reservations.csv') } },
});
console.log(`Built a snapshot of ${snapshot.length} bytes from examples/quick-start/.`);

const book = await open(snapshot);

const { price } = book.prices.find({ kind: 'double', board: 'breakfast', guests: 2 });
console.log(`\nA double room for two, with breakfast: ${price.amount} ${price.currency}`);

const page = book.prices.search({ where: { board: 'breakfast' }, orderBy: [{ field: 'amount' }], first: 3 });
console.log(`\nThe cheapest prices with breakfast${page.pageInfo.hasNextPage ? ' (more follow)' : ''}:`);
console.table(page.edges.map(({ node }) => node));

const free = { from: '2027-07-02', to: '2027-07-05' };
console.log(`\nRooms with two beds or more that are free from ${free.from} to ${free.to}:`);
console.table(book.resources.list({ where: { beds: { gte: 2 } }, free }));
