import { type Command, jsonFlag } from '../command.js';
import { counted, grouped, rowsTable } from '../format.js';
import * as query from '../query.js';
import { printJson } from '../terminal.js';
import { parseTerm } from '../terms.js';

export const freeCommand: Command = {
  summary: 'List the resources that are free over a time range',
  usage: 'SNAPSHOT --from TIME --to TIME [FILTER ...] [flags]',
  details: `A time is a date, or a date and time such as 2027-07-02T14:30, in the snapshot's zone.\n${query.filterHelp}`,
  flags: {
    from: { value: 'TIME', help: 'The start' },
    to: { value: 'TIME', help: 'The end, which is not included' },
    seats: { value: 'N', help: 'The seats wanted; default 1' },
    ...query.pageFlags,
    ...query.countFlag,
    ...jsonFlag,
  },
  examples: [
    "ratebook free shop.ratebook --from 2027-07-02 --to 2027-07-05 'beds>=2'",
    'ratebook free rooms.ratebook --from 2027-03-01T09:00 --to 2027-03-01T10:30 --seats 4 --count',
  ],
  async run(args) {
    const free = { from: args.required('from'), to: args.required('to'), seats: args.count('seats') };
    const { book, words } = await query.openBook(args, true);
    query.tableInfo(book, 'reservations');
    const fields = query.fieldNames(query.tableInfo(book, 'resources'));
    const where = query.whereArgument(
      args,
      words.map((word) => parseTerm(word, fields)),
    );
    const count = book.resources.count({ where, free });
    if (args.has('count')) {
      printJson(count);
      return 0;
    }
    const page = book.resources.search({ where, free, ...query.pageArguments(args) });
    const summary = () => {
      const among = counted(
        book.resources.count({ where }),
        Object.keys(where).length > 0 ? 'matching resource' : 'resource',
      );
      return `Free: ${grouped(count)} of ${among}. Showing ${grouped(page.edges.length)}.`;
    };
    query.printPage(args, page, rowsTable, summary);
    return 0;
  },
};
