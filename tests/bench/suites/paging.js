import { pageOrders } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { expectSame, race } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { units } from '../report/format.js';

const size = 50;
const stretch = 1000;

/** Reads the page after a random one of these edges, which must be the edges that follow it. */
const pagesWithin = (book, query, edges) => ({
  run: (at) => ({ at, page: book.prices.search({ ...query, first: size, after: edges[at].cursor }) }),
  read: ({ at, page }) =>
    expectSame('a page and its stretch', page.edges, edges.slice(at + 1, at + 1 + size)),
});

export default async function paging(report) {
  const book = await open(snapshotBytes('grid-2m'));
  const ratios = Object.entries(pageOrders).map(([order, query]) => {
    const [start, end] = [{ first: stretch }, { last: stretch }].map((side) => {
      return book.prices.search({ ...query, ...side }).edges;
    });
    const figures = race(
      { batch: 3, request: (below) => below(stretch - size) },
      {
        first: {
          run: () => book.prices.search({ ...query, first: size }),
          read: (page) => expectSame('the first page and its stretch', page.edges, start.slice(0, size)),
        },
        start: pagesWithin(book, query, start),
        end: pagesWithin(book, query, end),
      },
    );
    const ratio = figures.end / Math.min(figures.first, figures.start);
    report.row('A page of 50 whole rows, 1,997,520 prices', {
      order,
      'first page': units.ms(figures.first),
      'near the start': units.ms(figures.start),
      'near the end': units.ms(figures.end),
      'end ÷ the faster start': units.times(ratio),
    });
    return ratio;
  });
  report.atMost(
    'a page at the end against the start, 1,997,520 prices, worst order',
    Math.max(...ratios),
    2,
    'times',
  );
}
