import type { ReadOptions } from '../builder/index.js';
import type { Arguments, Flag } from './command.js';

/** A flag for each option of `readTable`. */
export const readerFlags = {
  format: { value: 'NAME', help: 'csv, tsv, json, jsonl, xlsx, ods or parquet' },
  delimiter: { value: 'TEXT', help: 'What separates cells, such as ";" or tab' },
  encoding: { value: 'NAME', help: 'Such as utf-8 or windows-1252' },
  decimal: { value: 'MARK', help: 'The decimal mark: "." or ","' },
  'date-order': { value: 'ORDER', help: 'dmy, mdy or ymd' },
  'header-row': { value: 'N', help: 'The line that holds the column names, from 1' },
  columns: { value: 'A,B', repeats: true, help: 'The column names of a file with no header' },
  sheet: { value: 'NAME', help: "A workbook's sheet, by name or by number from 1" },
  'short-rows': { help: 'Read the cells that a short row lacks as empty' },
  'total-row': { value: 'ACTION', help: 'skip or keep a last row labelled "Total"' },
} satisfies Record<string, Flag>;

/** The entries whose value is not undefined. */
export function given<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Partial<Options>;
}

/** The reader options that the flags set. `readTable` checks their values. */
export function readerOptions(args: Arguments): ReadOptions {
  const delimiter = args.text('delimiter');
  return given({
    format: args.text('format'),
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    encoding: args.text('encoding'),
    decimal: args.text('decimal'),
    dateOrder: args.text('date-order'),
    headerRow: args.count('header-row'),
    columns: args.list('columns'),
    sheet: args.text('sheet'),
    shortRows: args.has('short-rows') || undefined,
    totalRow: args.text('total-row'),
  }) as ReadOptions;
}
