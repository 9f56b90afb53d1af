import { constants } from '../../runtime/core/boundary.js';
import { RatebookError, show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { foldName } from '../../runtime/values/folding.js';
import { isObject } from '../../runtime/values/record.js';

/** A matrix: labels down its side, headings across its top, and an amount in every other cell. */
export interface GridOptions {
  /** A name for each leading column. */
  down: readonly string[];
  /** A name for each header row, from the top. */
  across: readonly string[];
  /** A name for the other cells; default `amount`. */
  value?: string | undefined;
}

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
  /** A workbook's sheet, by name or by number from 1. In a JSON object, the key that holds the rows. A list needs `sheetColumn`. */
  sheet?: string | number | readonly (string | number)[] | undefined;
  /** Reads the cells that a short row lacks as empty, rather than refusing the row. */
  shortRows?: boolean | undefined;
  /** What to do with a last row labelled "Total". */
  totalRow?: 'skip' | 'keep' | undefined;
  /** Reads a matrix as one row for each cell that is not blank or `-`. */
  grid?: GridOptions | undefined;
  /** Reads every sheet that holds a table, and puts the sheet's name in a column of this name. */
  sheetColumn?: string | undefined;
  /** The columns in which a blank cell means the one above it. */
  fillDown?: readonly string[] | undefined;
  /** The last line or sheet row to read, from 1. */
  lastRow?: number | undefined;
  /** The columns to leave out. */
  skipColumns?: readonly string[] | undefined;
  /** Rounds every number to this many decimals, halves away from zero. */
  round?: number | undefined;
  /** Reads a JSON object of objects, and puts each key in a column of this name. */
  keyed?: string | undefined;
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

const isSheet = (value: unknown) => isText(value) || isOrdinal(value);
const isNames = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const columnNames: Check = [isNames, 'a list of column names'];
const newColumn: Check = [isText, 'the name of a column to add'];

function isGrid(grid: unknown): boolean {
  if (!isObject(grid)) return false;
  const { down, across, value, ...others } = grid as Record<string, unknown>;
  const hasAxes = [down, across].every((names) => isNames(names) && names.length > 0);
  return hasAxes && (value === undefined || isText(value)) && Object.keys(others).length === 0;
}

/** The columns that a matrix is read into. */
export function gridColumns({ down, across, value = 'amount' }: GridOptions): string[] {
  return [...down, ...across, value];
}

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
  sheet: [
    (value) => (Array.isArray(value) ? value.length > 0 && value.every(isSheet) : isSheet(value)),
    "a sheet's name, or its number from 1",
  ],
  shortRows: [(value) => typeof value === 'boolean', 'true or false'],
  totalRow: oneOf('skip', 'keep'),
  grid: [
    isGrid,
    'names for the leading columns and the header rows, as in { down: ["drop"], across: ["width"] }',
  ],
  sheetColumn: newColumn,
  fillDown: columnNames,
  lastRow: [isOrdinal, 'a line number from 1'],
  skipColumns: columnNames,
  round: [
    (value) =>
      Number.isInteger(value) && (value as number) >= 0 && (value as number) <= constants.maxDecimals,
    `a number of decimals from 0 to ${constants.maxDecimals}`,
  ],
  keyed: newColumn,
  name: [isText, 'text'],
};

/** What is wrong with options that are each right on their own. */
function clashOf(options: ReadOptions): string | undefined {
  const { grid, columns, headerRow = 1, lastRow = Infinity, sheet, sheetColumn, keyed } = options;
  if (lastRow < headerRow)
    return `The option lastRow is ${lastRow}, which is above the header on line ${headerRow}.`;
  if (grid && columns) return 'A grid names its own columns. Leave out the option columns.';
  if (Array.isArray(sheet) && sheetColumn === undefined) return 'To read several sheets, set sheetColumn.';
  if (keyed && sheetColumn && sheet === undefined)
    return 'With the options keyed and sheetColumn, set sheet to the objects that hold rows.';
  const added = [sheetColumn ?? [], grid ? gridColumns(grid) : (keyed ?? [])].flat();
  const twice = added.find((name, at) => added.map(foldName).indexOf(foldName(name)) < at);
  return twice && `The reader options name the column ${show(twice)} twice. Rename one.`;
}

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
  const clash = clashOf(options);
  if (clash) throw new RatebookError('INVALID_INPUT', clash);
}
