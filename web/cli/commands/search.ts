import { tableNames } from '../../runtime/core/schema.js';
import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import type { AnyTable, Book, Table } from '../../runtime/types.js';
import { type Arguments, type Command, jsonFlag, usageError } from '../command.js';
import { counted, grouped, rowsTable } from '../format.js';
import * as query from '../query.js';
import { printJson } from '../terminal.js';
import { factsOf, parseTerm } from '../terms.js';

function chosenTable(args: Arguments, book: Book): query.TableName {
  const given = args.text('table');
  const name = tableNames.find((known) => (given === undefined ? book.info.tables[known] : known === given));
  if (name || given === undefined) return name ?? 'prices';
  throw usageError(`${show(given)} is not a table. ${didYouMean(given, tableNames)}`);
}

export const searchCommand: Command = {
  summary: 'List the rows of a table that match some filters',
  usage: 'SNAPSHOT [FILTER ...] [flags]',
  details: query.filterHelp,
  flags: {
    table: { value: 'NAME', help: 'prices, resources or reservations; default the first that is there' },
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
    const name = chosenTable(args, book);
    const fields = query.fieldNames(query.tableInfo(book, name));
    if (args.has('fact') && name !== 'prices')
      throw usageError(`--fact is for prices. To filter ${name}, write NAME=VALUE.`);
    const table = (name === 'reservations' ? book.calendar.reservations : book[name]) as Table<AnyTable>;
    const scope = {
      where: query.whereArgument(
        args,
        words.map((word) => parseTerm(word, fields)),
      ),
      ...(args.has('fact') && { facts: factsOf(args.all('fact'), query.conditionNames(book)) }),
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
