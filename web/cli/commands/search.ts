import { tableNames } from '../../runtime/core/schema.js';
import type { AnyTable, Book, Table } from '../../runtime/types.js';
import { type Command, jsonFlag } from '../command.js';
import { counted, grouped, rowsTable } from '../format.js';
import * as query from '../query.js';
import { printJson } from '../terminal.js';
import { factsOf, parseTerm } from '../terms.js';

function tableNamed(book: Book, name: string): unknown {
  if (name === 'reservations') return book.calendar.reservations;
  return name === 'prices' || name === 'resources' ? book[name] : book.tables[name];
}

export const searchCommand: Command = {
  summary: 'List the rows of a table that match some filters',
  usage: 'SNAPSHOT [FILTER ...] [flags]',
  details: query.filterHelp,
  flags: {
    table: {
      value: 'NAME',
      help: 'prices, resources, reservations, a lookup or an adjustment; default the first that is there',
    },
    ...query.factFlag,
    ...query.pageFlags,
    ...query.countFlag,
    ...jsonFlag,
  },
  examples: [
    "ratebook search shop.ratebook 'term>=24' --order-by amount --first 20",
    'ratebook search shop.ratebook --fact date=2027-03-01 --order-by amount:desc --select id,amount',
    'ratebook search rooms.ratebook --table reservations resource=room-1 --order-by from',
  ],
  async run(args) {
    const { book, words } = await query.openBook(args, true);
    const name =
      args.text('table')?.normalize() ?? tableNames.find((known) => book.info.tables[known]) ?? 'prices';
    const fields = query.fieldNames(query.tableInfo(book, name));
    const table = tableNamed(book, name) as Table<AnyTable>;
    const scope = {
      where: query.whereArgument(
        args,
        words.map((word) => parseTerm(word, fields)),
      ),
      ...(args.has('fact') && {
        facts: factsOf(args.all('fact'), query.priceTable(book, name, '--fact').conditions),
      }),
    };
    if (args.has('count')) {
      printJson(table.count(scope));
      return 0;
    }
    const page = table.search({ ...scope, ...query.pageArguments(args) });
    const summary = () =>
      `Showing ${grouped(page.edges.length)} of ${counted(table.count(scope), 'matching row')}.`;
    query.printPage(args, page, rowsTable, summary);
    return 0;
  },
};
