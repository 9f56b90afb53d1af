import type { Stay } from '../../runtime/types.js';
import { type Command, jsonFlag, usageError } from '../command.js';
import { counted, type Row, table } from '../format.js';
import * as query from '../query.js';
import { factsOf, filterOf, parseTerm } from '../terms.js';

function staysTable(stays: Stay<Row>[]): string {
  const rows = stays.map(({ total, from, to, resource }) => [total, from, to, ...Object.values(resource)]);
  return table(['total', 'from', 'to', ...Object.keys(stays[0]?.resource ?? {})], rows);
}

export const staysCommand: Command = {
  summary: 'List the free resources with the price of a stay, cheapest first',
  usage: 'SNAPSHOT --from DATE --to DATE [FILTER ...] [flags]',
  details: `Filters are on the resource's fields, and on total: the nights with all adjustments.\n${query.filterHelp}`,
  flags: {
    from: { value: 'DATE', help: 'The day of arrival' },
    to: { value: 'DATE', help: 'The day of leaving, which is not charged' },
    nights: { value: 'N', help: "Each resource's cheapest stay of this length between --from and --to" },
    seats: { value: 'N', help: 'The seats wanted; default 1' },
    ...query.factFlag,
    ...query.pageFlags,
    ...jsonFlag,
  },
  examples: [
    "ratebook stays shop.ratebook --from 2027-07-02 --to 2027-07-05 'beds>=2' 'total<=400'",
    'ratebook stays shop.ratebook --from 2027-07-01 --to 2027-08-01 --nights 3 --fact group=members',
  ],
  async run(args) {
    const range = { from: args.required('from'), to: args.required('to') };
    const nights = args.count('nights');
    const { book, words } = await query.openBook(args, true);
    query.tableInfo(book, 'reservations');
    if (!book.info.stays)
      throw usageError('This snapshot has no stays. Add stays to its config, and build it again.');
    const terms = words.map((word) => parseTerm(word, query.fieldNames(query.tableInfo(book, 'resources'))));
    const totals = terms.filter(({ name }) => name === 'total');
    const page = book.stays({
      ...(nights === undefined ? range : { within: range, nights }),
      ...query.pageArguments(args),
      where: query.whereArgument(
        args,
        terms.filter((term) => !totals.includes(term)),
      ),
      total: totals.length > 0 ? filterOf(totals) : undefined,
      facts: factsOf(args.all('fact'), query.factNames(book)),
      seats: args.count('seats'),
    });
    query.printPage(args, page, staysTable, () => `Showing ${counted(page.edges.length, 'stay')}.`);
    return 0;
  },
};
