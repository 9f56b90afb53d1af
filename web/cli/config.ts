import { dirname, isAbsolute, join } from 'node:path';
import type { ReadOptions } from '../builder/index.js';
import { isRecord } from '../runtime/values/record.js';
import { readJsonObject } from './json-file.js';

/** Options as JSON gives them; `build` checks them. */
export type Config = Record<string, unknown>;

/** A file that a config names. `options` are the reader options that the config sets for it. */
export interface ConfiguredFile {
  path: string;
  holdsPrices: boolean;
  options: readonly string[];
}

const expected = 'a config is a JSON object, such as { "prices": { "source": "prices.csv" } }';

/**
 * Reads `build`'s options from a JSON file, with its paths taken from the file's own folder.
 * `reader` has defaults for every table in a file, but a sheet's shape is that of the prices alone.
 */
export function readConfig(path: string, reader: ReadOptions): { config: Config; files: ConfiguredFile[] } {
  const { $schema: _schema, ...config } = readJsonObject(path, expected);
  const files: ConfiguredFile[] = [];
  const located = (source: string, holdsPrices = false, options: readonly string[] = []) => {
    const isRelative = !isAbsolute(source) && !/^(https?|file):|\n/i.test(source);
    const file = isRelative ? join(dirname(path), source) : source;
    files.push({ path: file, holdsPrices, options });
    return file;
  };
  const calendar = isRecord(config.calendar) ? config.calendar : {};
  const lists = [config.lookups, config.adjustments].filter(Array.isArray).flat();
  const tables = [config.prices, ...lists, config.resources, calendar.reservations, calendar.days];
  const { grid, sheetColumn, fillDown, lastRow, skipColumns, round, keyed, ...style } = reader;
  const resolved = (given: unknown, holdsPrices: boolean): unknown => {
    const source = typeof given === 'string' ? { path: given } : given;
    if (!isRecord(source)) return given;
    if (Array.isArray(source.concat))
      return { ...source, concat: source.concat.map((part) => resolved(part, holdsPrices)) };
    if (typeof source.path !== 'string') return given;
    const file = located(source.path, holdsPrices, Object.keys(source));
    return { ...(holdsPrices ? reader : style), ...source, path: file };
  };
  for (const table of tables.filter(isRecord)) table.source = resolved(table.source, table === config.prices);
  for (const feed of (Array.isArray(calendar.ical) ? calendar.ical : []).filter(isRecord)) {
    const source =
      isRecord(feed.source) && Object.keys(feed.source).length === 1 ? feed.source.path : feed.source;
    if (typeof source === 'string') feed.source = located(source);
  }
  return { config, files };
}
