import { RatebookError, show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { isObject } from '../../runtime/values/record.js';

/** How to read a table. Each option is detected when left out. */
export interface ReadOptions {
  format?: 'csv' | 'tsv' | 'json' | 'jsonl' | 'xlsx' | 'ods' | 'parquet' | undefined;
  /** What separates the cells of a text file. */
  delimiter?: string | undefined;
  /** Any label that `TextDecoder` knows, such as `'windows-1251'`. A byte-order mark wins over it. */
  encoding?: string | undefined;
  /** The decimal mark of numbers that are written as text. */
  decimal?: '.' | ',' | undefined;
  /** The order of day, month and year in dates such as 01/02/2027. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
  /** The line or sheet row that holds the column names, from 1. What is above it is skipped. */
  headerRow?: number | undefined;
  /** The column names of a file with no header. With `headerRow`, they replace the names in that row. */
  columns?: readonly string[] | undefined;
  /** A workbook's sheet, by name or by number from 1. In a JSON object, the key that holds the rows. */
  sheet?: string | number | undefined;
  /** Reads the cells that a short row lacks as empty, rather than refusing the row. */
  shortRows?: boolean | undefined;
  /** What to do with a last row labelled "Total". */
  totalRow?: 'skip' | 'keep' | undefined;
  /** What messages call the input. Default: its path, file name or URL. */
  name?: string | undefined;
}

type Check = [accepts: (value: unknown) => boolean, expected: string];

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isOrdinal = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 1;
const oneOf = (...choices: string[]): Check => [
  (value) => choices.includes(value as string),
  `one of ${choices.map(show).join(', ')}`,
];

function isEncoding(label: unknown): boolean {
  try {
    return isText(label) && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

const checks: Record<keyof ReadOptions, Check> = {
  format: oneOf('csv', 'tsv', 'json', 'jsonl', 'xlsx', 'ods', 'parquet'),
  delimiter: [(value) => isText(value) && !/["\r\n\ufeff]/.test(value), 'text with no quote or line end'],
  encoding: [isEncoding, 'the name of an encoding, such as "utf-8" or "windows-1252"'],
  decimal: oneOf('.', ','),
  dateOrder: oneOf('dmy', 'mdy', 'ymd'),
  headerRow: [isOrdinal, 'a line number from 1 (for a file with no header, pass columns instead)'],
  columns: [
    (value) =>
      Array.isArray(value) && value.length > 0 && value.every(isText) && new Set(value).size === value.length,
    'a list of different column names',
  ],
  sheet: [(value) => isText(value) || isOrdinal(value), "a sheet's name, or its number from 1"],
  shortRows: [(value) => typeof value === 'boolean', 'true or false'],
  totalRow: oneOf('skip', 'keep'),
  name: [isText, 'text'],
};

/** Throws for an unknown option or a value that it cannot take. */
export function checkReadOptions(options: ReadOptions): void {
  if (!isObject(options)) {
    throw new RatebookError(
      'INVALID_INPUT',
      `The options of readTable are ${show(options)}; pass an object.`,
    );
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, name)) {
      const hint = didYouMean(name, Object.keys(checks));
      throw new RatebookError('INVALID_INPUT', `${show(name)} is not a reader option. ${hint}`);
    }
    const [accepts, expected] = checks[name as keyof ReadOptions];
    if (value !== undefined && !accepts(value)) {
      throw new RatebookError(
        'INVALID_INPUT',
        `The option ${name} is ${show(value)}; it must be ${expected}.`,
      );
    }
  }
}
