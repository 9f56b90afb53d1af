// What every host must be able to do. It imports nothing, so that pages, workers and bundlers can all run it.

const prices = `id,plan,term,amount
p1,basic,12,19.90
p2,basic,24,17.50
p3,pro,12,49.90
p4,pro,*,54.00
`;

/** One amount in Parquet with zstd, whose reader and codec are each loaded on demand. */
const parquet =
  'UEFSMRUAFRQVJiwVAhUAFQYVBgAAKLUv/SAKUQAAAgAAAAIBxgcAABUCGSw1ABgNZHVja2RiX3NjaGVtYRUCABUCJQIYBmFtb3Vu' +
  'dCUKFQQVCCxcFQQVCAAAABYCGRwZHCYAHBUCGRUAGRgGYW1vdW50FQwWAhY2FkgmCDwYBMYHAAAYBMYHAAAWACgExgcAABgExgcA' +
  'ABERAAAAFjYWAiYIFkgAKChEdWNrREIgdmVyc2lvbiB2MS41LjYgKGJ1aWxkIDA2OWNjOWY5YjUpGRwcAAAArQAAAFBBUjE=';

/** Builds a snapshot from CSV and objects, opens it, searches it, books through a store and reads Parquet. */
export async function mainJob(
  { open, RatebookError },
  { build, readTable },
  { memoryStore, sharedCalendar },
) {
  const stay = { from: '2027-07-02', to: '2027-07-05' };
  const snapshot = await build({
    timeZone: 'Europe/Berlin',
    prices: { source: readTable(new TextEncoder().encode(prices)) },
    resources: { source: ['a', 'b', 'c', 'd'].map((id, index) => ({ id, beds: index + 1 })) },
    calendar: {
      from: '2027-01-01',
      to: '2028-01-01',
      reservations: { source: [{ id: 'r1', resource: 'b', from: '2027-07-04', to: '2027-07-09' }] },
    },
  });
  const book = await open(snapshot);
  const free = () => book.resources.list({ where: { beds: { gte: 2 } }, free: stay }).map(({ id }) => id);
  const failure = (promise) =>
    promise.catch((error) => (error instanceof RatebookError ? error.code : 'foreign'));

  const query = { orderBy: [{ field: 'amount' }], first: 2 };
  const firstPage = book.prices.search(query);
  const secondPage = book.prices.search({ ...query, after: firstPage.pageInfo.endCursor });
  const freeBefore = free();
  const calendar = sharedCalendar(book, memoryStore());
  await calendar.reserve({ id: 'r2', resource: 'c', ...stay });
  const parquetRows = [];
  const parquetBytes = Uint8Array.from(atob(parquet), (byte) => byte.charCodeAt(0));
  for await (const { amount } of readTable(parquetBytes)) parquetRows.push(amount);

  return {
    parquetRows,
    amount: book.prices.find({ plan: 'pro', term: 12 }).price.amount,
    pages: [firstPage, secondPage].map(({ edges }) => edges.map(({ node }) => node.id)),
    freeBefore,
    freeAfter: free(),
    errors: [
      await failure(open(snapshot.slice(0, -1))),
      await failure(build({ prices: { source: [{ plan: 'basic', amount: 'cheap' }] } })),
      await failure(calendar.reserve({ id: 'r3', resource: 'c', ...stay })),
    ],
  };
}

export const expected = {
  parquetRows: ['19.90'],
  amount: '49.90',
  pages: [
    ['p2', 'p1'],
    ['p3', 'p4'],
  ],
  freeBefore: ['c', 'd'],
  freeAfter: ['d'],
  errors: ['CORRUPT_SNAPSHOT', 'INVALID_INPUT', 'UNAVAILABLE'],
};
