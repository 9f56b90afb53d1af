#!/usr/bin/env node
import '../runtime/load/node.js';
import { createRequire } from 'node:module';
import { RatebookError, show } from '../runtime/errors.js';
import { didYouMean } from '../runtime/suggest.js';
import { Arguments, type Command, CommandError, usageError } from './command.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { findCommand } from './commands/find.js';
import { freeCommand } from './commands/free.js';
import { inspectCommand } from './commands/inspect.js';
import { publishCommand } from './commands/publish.js';
import { searchCommand } from './commands/search.js';
import { staysCommand } from './commands/stays.js';
import { totalCommand } from './commands/total.js';
import { typesCommand } from './commands/types.js';
import { commandHelp, overview } from './help.js';
import { print, tell, watchPipes } from './terminal.js';
import { Wording } from './wording.js';

const commands: Record<string, Command> = {
  build: buildCommand,
  publish: publishCommand,
  find: findCommand,
  total: totalCommand,
  search: searchCommand,
  free: freeCommand,
  stays: staysCommand,
  inspect: inspectCommand,
  check: checkCommand,
  types: typesCommand,
};

async function runCommand(command: Command, args: Arguments): Promise<number> {
  const wording = new Wording(command.flags, args.words.slice(0, 1));
  try {
    return await command.run(args, wording);
  } catch (error) {
    if (!(error instanceof RatebookError) || error instanceof CommandError) throw error;
    throw new CommandError(error.code, wording.of(error.message));
  }
}

async function run([name, ...argv]: string[]): Promise<number> {
  if (name === undefined) {
    tell(overview(commands));
    return 2;
  }
  if (name === '--version' || name === '-v') {
    print(createRequire(import.meta.url)('../../package.json').version);
    return 0;
  }
  if (['help', '--help', '-h'].includes(name)) {
    if (argv[0] !== undefined)
      return run([argv[0], '--help'].slice(0, Object.hasOwn(commands, argv[0]) ? 2 : 1));
    print(overview(commands));
    return 0;
  }
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command)
    throw usageError(`${show(name)} is not a command. ${didYouMean(name, Object.keys(commands))}`);
  const flags = { ...command.flags, help: { short: 'h', help: 'Show this help' } };
  const args = new Arguments(name, argv, flags);
  if (!args.has('help')) return runCommand(command, args);
  print(commandHelp(name, command, flags));
  return 0;
}

watchPipes();
try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  // Anything but a RatebookError is a fault of this program, and its stack helps whoever reports it.
  tell(
    error instanceof RatebookError
      ? `ratebook: ${error.code}: ${error.message}`
      : `ratebook: ${(error as Error).stack ?? error}`,
  );
  process.exitCode = 2;
}
