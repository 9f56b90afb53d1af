import { show } from '../../runtime/errors.js';
import { dateText } from '../../runtime/values/time.js';
import { fieldsOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { TypedColumn } from './cell-column.js';
import { nameWords } from './text.js';

const dateWord =
  /(?<![a-z])(dates?|datum|fecha|day|valid|since|until|starts?|ends?|expires|check.?(in|out))(?![a-z])/i;
/** A spreadsheet's numbers for 1970-01-01, and for the years 2000 and 2060. */
const [epoch, earliest, latest] = [25_569, 36_526, 58_441];

/** Points out a column with the name of a date and the numbers of one. They may be quantities, so they stay. */
export function warnOfSerialDates(table: RawTable, { name, type, values, codes }: TypedColumn): void {
  if (!table.file || (type !== 'integer' && type !== 'decimal')) return;
  if (!dateWord.test(nameWords(name))) return;
  if (!values.every((value) => value === null || (Number(value) >= earliest && Number(value) < latest)))
    return;
  const row = codes.findIndex((code) => values[code] !== null);
  if (row < 0) return;
  const serial = Number(values[codes[row] as number]);
  const guess = `${show(serial)} is read as a number, but may be a spreadsheet's number for ${dateText(Math.floor(serial) - epoch)}`;
  table.warn(
    `${guess}; if so, format the column as dates and save the file again; if not, set ${fieldsOption([[name, type]])}`,
    { row, column: name },
  );
}
