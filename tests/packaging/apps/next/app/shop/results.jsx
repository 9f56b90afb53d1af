'use client';

import { open } from 'ratebook';
import { useEffect, useState } from 'react';

const amounts = ({ edges }) => JSON.stringify(edges.map(({ node }) => node.amount));

/** Shows the server's page, and the one after its cursor. The test adds page.jsx from docs/bundlers.md. */
export default function Results({ firstPage }) {
  const [nextPage, setNextPage] = useState();
  const after = firstPage.pageInfo.endCursor;
  useEffect(() => {
    open('/shop.ratebook').then((book) =>
      setNextPage(book.prices.search({ orderBy: [{ field: 'amount' }], after })),
    );
  }, [after]);
  return (
    <main>
      <pre id="first">{amounts(firstPage)}</pre>
      <pre id="next">{nextPage && amounts(nextPage)}</pre>
    </main>
  );
}
