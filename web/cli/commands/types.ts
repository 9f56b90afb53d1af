import type { Command } from '../command.js';
import { declarations } from '../declarations.js';
import { checkOutput, replaceFile } from '../output-file.js';
import { openBook } from '../query.js';
import { print, printJson, safeLines } from '../terminal.js';

export const typesCommand: Command = {
  summary: 'Write TypeScript types for a snapshot',
  usage: 'SNAPSHOT [flags]',
  details: 'With open<Shop>(…), a misspelt field or a value of the wrong type then fails to compile.',
  flags: {
    name: { value: 'NAME', help: 'The name of the interface; default Shop' },
    output: { short: 'o', value: 'PATH', help: 'The file to write; default standard output' },
    json: { help: 'Print the declarations as a JSON string' },
  },
  examples: [
    'ratebook types shop.ratebook -o shop.ts',
    'ratebook types rooms.ratebook --name Rooms > rooms.ts',
  ],
  async run(args) {
    const { book } = await openBook(args, false);
    const source = declarations(book.info, args.text('name') ?? 'Shop');
    const output = args.text('output');
    if (output !== undefined) {
      checkOutput(output, args.words);
      replaceFile(output, safeLines(source));
    }
    if (args.has('json')) printJson(safeLines(source));
    else if (output === undefined) print(source);
    return 0;
  },
};
