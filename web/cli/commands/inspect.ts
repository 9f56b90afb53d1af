import { type Command, jsonFlag } from '../command.js';
import { describeBook } from '../describe.js';
import { byteSize } from '../format.js';
import { openBook } from '../query.js';
import { print, printJson } from '../terminal.js';

export const inspectCommand: Command = {
  summary: "Describe a snapshot's tables, fields, conditions and calendar",
  usage: 'SNAPSHOT [flags]',
  flags: jsonFlag,
  examples: ['ratebook inspect shop.ratebook', 'ratebook inspect shop.ratebook --json'],
  async run(args) {
    const { info } = (await openBook(args, false)).book;
    if (args.has('json')) printJson(info);
    else
      print(
        `${describeBook(info)}\nformat version: ${info.formatVersion}\nmemory when open: ${byteSize(info.memoryBytes)}`,
      );
    return 0;
  },
};
