import { parseArgs } from 'node:util';
import { RatebookError, show } from '../runtime/errors.js';
import { nearMiss } from '../runtime/suggest.js';
import type { Wording } from './wording.js';

/** A command-line flag. */
export interface Flag {
  /** What the help calls its value; a flag without one is a switch. */
  value?: string;
  short?: string;
  repeats?: boolean;
  /** What the library's messages call the option that it sets. Default: the flag's name in camel case. */
  option?: string;
  help: string;
}

/** One subcommand: what its help says, and what it does. */
export interface Command {
  summary: string;
  usage: string;
  details?: string;
  flags: Record<string, Flag>;
  examples: string[];
  /** Resolves to the exit code. */
  run(args: Arguments, wording: Wording): Promise<number>;
}

export const jsonFlag = { json: { help: "Print the library's result as JSON" } } satisfies Record<
  string,
  Flag
>;

/** An error that the command raises itself, and so has worded for a terminal already. */
export class CommandError extends RatebookError {}

/** The error for a command line that cannot be used. */
export function usageError(message: string): RatebookError {
  return new CommandError('INVALID_QUERY', message);
}

/** The items of `A,B`. `\,` is a comma within an item. */
export function itemsOf(list: string): string[] {
  const items = list.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim());
  return items.filter((item) => item !== '');
}

/** A command's flags and other words. */
export class Arguments {
  readonly words: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(
    readonly name: string,
    argv: string[],
    flags: Record<string, Flag>,
  ) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([flag, { value, short }]) => {
        return [flag, { type: value ? 'string' : 'boolean', ...(short && { short }) } as const];
      }),
    );
    // Not strict, so that the messages can suggest a flag, and a value such as a cursor can start with a dash.
    for (const token of parseArgs({ args: argv, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.words.push(token.value);
      if (token.kind !== 'option') continue;
      const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
      if (!flag) {
        const meant = nearMiss(token.name, Object.keys(flags));
        const hint = `${meant ? `Did you mean --${meant}? ` : ''}See ratebook ${name} --help.`;
        throw usageError(`${show(token.rawName)} is not a flag of ${name}. ${hint}`);
      }
      const isNextFlag =
        !token.inlineValue && token.value?.startsWith('--') && Object.hasOwn(flags, token.value.slice(2));
      if (flag.value && (token.value === undefined || isNextFlag)) {
        throw usageError(`--${token.name} needs a value: --${token.name} ${flag.value}`);
      }
      if (!flag.value && token.value !== undefined) throw usageError(`--${token.name} takes no value.`);
      const earlier = this.all(token.name);
      if (flag.value && !flag.repeats && earlier.length > 0)
        throw usageError(`--${token.name} is given twice. Keep one.`);
      this.#values.set(token.name, [...earlier, token.value ?? '']);
    }
  }

  has(flag: string): boolean {
    return this.#values.has(flag);
  }

  all(flag: string): string[] {
    return this.#values.get(flag) ?? [];
  }

  text(flag: string): string | undefined {
    return this.all(flag)[0];
  }

  required(flag: string): string {
    const value = this.text(flag);
    if (value) return value;
    throw usageError(`${this.name} needs --${flag}. See ratebook ${this.name} --help.`);
  }

  count(flag: string): number | undefined {
    const value = this.text(flag);
    if (value === undefined) return undefined;
    if (/^\d{1,15}$/.test(value)) return Number(value);
    throw usageError(`--${flag} takes a whole number, not ${show(value)}.`);
  }

  /** The items of `A,B`, from every use of the flag. */
  list(flag: string): string[] | undefined {
    return this.has(flag) ? this.all(flag).flatMap(itemsOf) : undefined;
  }
}
