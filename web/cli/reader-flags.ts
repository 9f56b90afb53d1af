import type { ReadOptions } from '../builder/index.js';
import { type Arguments, type Flag, usageError } from './command.js';

/** The flags that describe one sheet, and so the prices alone. */
export const shapeFlags = {
  'grid-down': { value: 'A,B', repeats: true, help: 'Read a grid: a name for each leading column' },
  'grid-across': { value: 'A,B', repeats: true, help: 'Read a grid: a name for each header row' },
  'grid-value': { value: 'NAME', help: "A name for a grid's other cells; default amount" },
  'sheet-column': {
    value: 'NAME',
    help: "Read every sheet with a table, with the sheet's name in this column",
  },
  'fill-down': { value: 'A,B', repeats: true, help: 'Columns in which a blank means the cell above' },
  'last-row': { value: 'N', help: 'The last line to read' },
  'skip-columns': { value: 'A,B', repeats: true, help: 'Columns to leave out' },
  round: { value: 'N', help: 'Round numbers to this many decimals' },
  keyed: { value: 'NAME', help: 'Read a JSON object of objects, with each key in this column' },
} satisfies Record<string, Flag>;

/** A flag for each option of `readTable`. */
export const readerFlags = {
  format: { value: 'NAME', help: 'csv, tsv, json, jsonl, xlsx, ods or parquet' },
  delimiter: { value: 'TEXT', help: 'What separates cells, such as ";" or tab' },
  encoding: { value: 'NAME', help: 'Such as utf-8 or windows-1252' },
  decimal: { value: 'MARK', help: 'The decimal mark: "." or ","' },
  'date-order': { value: 'ORDER', help: 'dmy, mdy or ymd' },
  'header-row': { value: 'N', help: 'The line that holds the column names, from 1' },
  columns: { value: 'A,B', repeats: true, help: 'The column names of a file with no header' },
  sheet: { value: 'NAME', repeats: true, help: "A workbook's sheet, by name or by number from 1" },
  'short-rows': { help: 'Read the cells that a short row lacks as empty' },
  'total-row': { value: 'ACTION', help: 'skip or keep a last row labelled "Total"' },
  ...shapeFlags,
} satisfies Record<string, Flag>;

/** The entries whose value is not undefined. */
export function given<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Partial<Options>;
}

function gridOption(args: Arguments): ReadOptions['grid'] {
  const [down, across, value] = [args.list('grid-down'), args.list('grid-across'), args.text('grid-value')];
  if (down?.length && across?.length) return { down, across, value };
  if (!down && !across && value === undefined) return undefined;
  throw usageError(
    'A grid needs both --grid-down and --grid-across, as in --grid-down drop --grid-across width.',
  );
}

/** The reader options that the flags set. `readTable` checks their values. */
export function readerOptions(args: Arguments): ReadOptions {
  const delimiter = args.text('delimiter');
  const sheets = args.all('sheet');
  if (sheets.length > 1 && !args.has('sheet-column'))
    throw usageError('--sheet is given twice. Keep one, or add --sheet-column NAME to read both.');
  return given({
    format: args.text('format'),
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    encoding: args.text('encoding'),
    decimal: args.text('decimal'),
    dateOrder: args.text('date-order'),
    headerRow: args.count('header-row'),
    columns: args.list('columns'),
    sheet: sheets.length > 1 ? sheets : sheets[0],
    shortRows: args.has('short-rows') || undefined,
    totalRow: args.text('total-row'),
    grid: gridOption(args),
    sheetColumn: args.text('sheet-column'),
    fillDown: args.list('fill-down'),
    lastRow: args.count('last-row'),
    skipColumns: args.list('skip-columns'),
    round: args.count('round'),
    keyed: args.text('keyed'),
  }) as ReadOptions;
}
