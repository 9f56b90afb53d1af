import { cell, ods } from './ods.js';
import { workbook } from './workbook.js';

/** In a drawn sheet, a cell that the merged cell on its left covers. */
export const covered = Symbol('covered');

const spanOf = (row, at) => {
  let span = 1;
  while (row[at + span] === covered) span++;
  return span;
};

export function asCsv(rows) {
  const width = Math.max(...rows.map((row) => row.length));
  const text = (value) => (value === covered || value === null || value === undefined ? '' : `"${value}"`);
  return Buffer.from(
    rows.map((row) => `${Array.from({ length: width }, (_, at) => text(row[at]))}\n`).join(''),
  );
}

const mapSheets = (sheets, make) =>
  Object.fromEntries(Object.entries(sheets).map(([name, rows]) => [name, make(rows)]));

export function asXlsx(sheets) {
  const reference = (at, line) => `${String.fromCharCode(65 + at)}${line + 1}`;
  const mergesOf = (row, line) =>
    row.flatMap((value, at) =>
      value !== covered && spanOf(row, at) > 1
        ? `${reference(at, line)}:${reference(at + spanOf(row, at) - 1, line)}`
        : [],
    );
  return workbook(
    mapSheets(sheets, (rows) => ({
      rows: rows.map((row) => row.map((value) => (value === covered ? null : value))),
      merges: rows.flatMap(mergesOf),
    })),
  );
}

export function asOds(sheets) {
  const cellOf = (value, at, row) => {
    if (value === covered) return { xml: '<table:covered-table-cell/>' };
    const span = spanOf(row, at);
    return span > 1
      ? cell(`office:value-type="string" table:number-columns-spanned="${span}"`, value)
      : value;
  };
  return ods(mapSheets(sheets, (rows) => rows.map((row) => row.map(cellOf))));
}

/** The writers of `{ sheetName: rows }`, by format. */
export const workbookWriters = { xlsx: asXlsx, ods: asOds };

/** The reader options that a message gives to paste into a config. */
export function pastedOptions(message) {
  const [, options] =
    /("(?:grid|sheetColumn|fillDown|lastRow|skipColumns|round|keyed|headerRow)": .*?) \(or --/.exec(
      message,
    ) ?? [];
  if (options === undefined) throw new Error(`No option to paste in: ${message}`);
  return JSON.parse(`{${options}}`);
}
