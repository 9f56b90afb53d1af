import { type Command, jsonFlag } from '../command.js';
import { describeBook, describeShelf } from '../describe.js';
import { byteSize } from '../format.js';
import { openBook } from '../query.js';
import { print, printJson } from '../terminal.js';

export const inspectCommand: Command = {
  summary: "Describe a snapshot's tables, fields, conditions and calendar",
  usage: 'SNAPSHOT [flags]',
  flags: jsonFlag,
  examples: ['ratebook inspect shop.ratebook', 'ratebook inspect shop.ratebook --json'],
  async run(args) {
    const { book, shelf } = await openBook(args, false);
    const { info } = book;
    const lines = [
      describeBook(info),
      ...(shelf ? [describeShelf(shelf)] : []),
      `version: ${info.version}`,
      `format version: ${info.formatVersion}`,
      `memory when open: ${byteSize(info.memoryBytes)}`,
    ];
    if (args.has('json')) printJson({ ...info, shelf });
    else print(lines.join('\n'));
    return 0;
  },
};
