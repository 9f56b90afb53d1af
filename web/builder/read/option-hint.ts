import type { ReadOptions } from './options.js';

/** A word as a shell takes it. */
export function shellWord(word: string): string {
  return /^[\w=.,:/@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const isGroup = (value: unknown): value is object => typeof value === 'object' && !Array.isArray(value);

/** Options as JSON, without the braces. */
export function asConfig(options: object): string {
  const text = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(text).join(', ')}]`;
    return isGroup(value) ? `{ ${asConfig(value)} }` : JSON.stringify(value);
  };
  return Object.entries(options)
    .map(([name, value]) => `"${name}": ${text(value)}`)
    .join(', ');
}

/** Options as flags, each of which starts with `prefix` and a dash. */
export function asFlags(options: object, prefix: string): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `${prefix}-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (isGroup(value)) return asFlags(value, flag);
    const text = Array.isArray(value) ? value.map((item) => item.replaceAll(',', '\\,')).join(',') : value;
    return `${flag} ${shellWord(String(text))}`;
  });
}

/** Reader options, ready to paste into code, a config or a command: `"lastRow": 140 (or --last-row 140)`. */
export function optionHint(options: ReadOptions): string {
  return `${asConfig(options)} (or ${asFlags(options, '-').join(' ')})`;
}
