import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { ReadOptions } from '../builder/index.js';
import { isRecord } from '../runtime/values/record.js';
import { CommandError } from './command.js';

/** Options as JSON gives them; `build` checks them. */
export type Config = Record<string, unknown>;

/** A file that a config names. `options` are the reader options that the config sets for it. */
export interface ConfiguredFile {
  path: string;
  holdsPrices: boolean;
  options: readonly string[];
}

function parseConfig(path: string): Config {
  const refuse = (reason: string, cause?: unknown) =>
    new CommandError('INVALID_INPUT', `${path}: ${reason}.`, { file: path, cause });
  let text: string;
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell writes UTF-16. The decoder drops a byte-order mark.
    text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw refuse(
      code === 'ENOENT' ? 'there is no such file; check the path' : `cannot be read (${message})`,
      cause,
    );
  }
  let config: unknown;
  try {
    config = JSON.parse(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw refuse(`this is not valid JSON${line ?? ''} (${message})`, cause);
  }
  if (isRecord(config)) return config;
  throw refuse('a config is a JSON object, such as { "prices": { "source": "prices.csv" } }');
}

/**
 * Reads `build`'s options from a JSON file, with its paths taken from the file's own folder.
 * `reader` has defaults for every table in a file.
 */
export function readConfig(path: string, reader: ReadOptions): { config: Config; files: ConfiguredFile[] } {
  const { $schema: _schema, ...config } = parseConfig(path);
  const files: ConfiguredFile[] = [];
  const located = (source: string, holdsPrices = false, options: readonly string[] = []) => {
    const isRelative = !isAbsolute(source) && !/^(https?|file):|\n/i.test(source);
    const file = isRelative ? join(dirname(path), source) : source;
    files.push({ path: file, holdsPrices, options });
    return file;
  };
  const calendar = isRecord(config.calendar) ? config.calendar : {};
  for (const table of [config.prices, config.resources, calendar.reservations, calendar.days].filter(
    isRecord,
  )) {
    const source = typeof table.source === 'string' ? { path: table.source } : table.source;
    if (!isRecord(source) || typeof source.path !== 'string') continue;
    const file = located(source.path, table === config.prices, Object.keys(source));
    table.source = { ...reader, ...source, path: file };
  }
  for (const feed of (Array.isArray(calendar.ical) ? calendar.ical : []).filter(isRecord)) {
    const source =
      isRecord(feed.source) && Object.keys(feed.source).length === 1 ? feed.source.path : feed.source;
    if (typeof source === 'string') feed.source = located(source);
  }
  return { config, files };
}
