// The library's messages name options, and someone at a terminal types flags: "set the option headerRow" has to
// become "set --header-row". So a message is read word by word. Quoted text and file names are the user's, and stay.
// A name such as `headerRow` or `prices.id` is always an option. One that is also a plain word, such as `sheet`, is
// an option only where the sentence says so: after "the option", "set" or "pass", or as the subject of "must".
import { shellWord } from '../builder/read/option-hint.js';
import type { Flag } from './command.js';

/** Whether the flag, rather than the config, is the way to set an option that this line of a message names. */
export type FlagChoice = (flag: string, option: string, line: string) => boolean;

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const entry = `(${quoted}): "(\\w+)"`;
const mention = [
  String.raw`(?<![\w.-])(?<article>[Tt]he (?:reader )?option )?`,
  // Messages about a period put the names of its arguments in quotes.
  String.raw`(?:"(?<quotedName>from|to|seats)"|(?<name>[a-z]\w*(?:\.[a-z]\w*)*))`,
  String.raw`(?:\[(?:\d+|(?<key>${quoted}))\])?`,
  String.raw`(?<flagHint> \(--[\w-]+\))?`,
  String.raw`(?<entries>: \{ (?:${entry},? )+\})?`,
].join('');

/** The flags that follow reader options to paste: `(or --last-row 140)`. */
const flagsToPaste = / \(or --([\w-]+)(?:'[^']*'|\\.|[^'\\)])*\)/g;

type Mention = Partial<Record<'article' | 'quotedName' | 'name' | 'key' | 'flagHint' | 'entries', string>>;

const camelCase = (flag: string) => flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
const literally = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Matches the paths and quoted text as well, so that no mention is found within them. */
function patternFor(paths: readonly string[]): RegExp {
  const longestFirst = paths.filter(Boolean).sort((left, right) => right.length - left.length);
  const pathPatterns = longestFirst.map((path) => String.raw`(?<![\w.])${literally(path)}(?!\.?\w)`);
  return new RegExp([...pathPatterns, mention, quoted].join('|'), 'g');
}

function isOption({ article, name, quotedName, flagHint }: Mention, before: string, after: string): boolean {
  // No flag takes a nested value.
  if (/^(:| to|, write) [[{]/.test(after)) return false;
  if (before === '' && /^(:| must )/.test(after)) return true;
  if (quotedName) return /^( must be | \(\d{4}-)/.test(after) || before.endsWith(' later day than ');
  if (article || flagHint || /[A-Z.]|^fields$/.test(name as string)) return true;
  return /\b([Ss]et|[Pp]ass)( \w+ or)? $/.test(before);
}

/** `{ "zip": "string" }` as a flag takes it: `zip=string`. */
function flagValue(entries: string): string {
  const items = [...entries.matchAll(new RegExp(entry, 'g'))].map(
    ([, name, value]) => `${JSON.parse(name as string).replaceAll(',', '\\,')}=${value}`,
  );
  return shellWord(items.join(','));
}

/** Puts one command's flags in the place of the options that the library's messages name. */
export class Wording {
  readonly #flags = new Map<string, { flag: string; option: string }>();
  #pattern: RegExp;
  #choice: FlagChoice = () => true;

  constructor(flags: Record<string, Flag>, paths: readonly string[]) {
    for (const [flag, { option = camelCase(flag) }] of Object.entries(flags)) {
      for (const name of [option, option.replace(/.*\./, '')]) this.#flags.set(name, { flag, option });
    }
    this.#pattern = patternFor(paths);
  }

  /** With a config there are more files, and `choice` says where a flag is still the thing to name. */
  useConfig(paths: readonly string[], choice: FlagChoice): void {
    this.#pattern = patternFor(paths);
    this.#choice = choice;
  }

  of(message: string): string {
    return message.replace(/[^\n]+/g, (line) =>
      line
        .replace(flagsToPaste, (text, flag) => (this.#choice(flag, camelCase(flag), line) ? text : ''))
        .replace(this.#pattern, (text: string, ...rest) => {
          const [at, , found] = rest.slice(-3) as [number, string, Mention];
          const known = this.#flags.get(found.name ?? found.quotedName ?? '');
          if (!known || !isOption(found, line.slice(0, at), line.slice(at + text.length))) return text;
          if (!this.#choice(known.flag, known.option, line)) return text.replace(found.flagHint ?? '', '');
          return [`--${known.flag}`, found.key, found.entries && flagValue(found.entries)]
            .filter(Boolean)
            .join(' ');
        }),
    );
  }
}
