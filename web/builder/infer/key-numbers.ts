import { show } from '../../runtime/errors.js';
import type { CellColumn } from './cell-column.js';
import { markBeside, mayBeList, provenMark, type Witness } from './file-mark.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';
import { nameWords, writtenAs } from './text.js';

const idWord = /(?<![a-z])(id|key|ref|sku|no|nr|number|(post|zip)?code|zip|zone|version)s?(?![a-z])/i;

/** Whether a column's cells name things, so that `1,2` may be two of them and `1.10` need not be `1.1`. */
export function holdsKeys({ request: { name, condition } }: CellColumn): boolean {
  return condition ? condition !== 'range' : idWord.test(nameWords(name));
}

function against({ mark, cell, column }: Witness): string {
  return `${show(cell)} in ${show(column)} has a decimal ${mark === '.' ? 'point' : 'comma'}`;
}

/** Questions a decimal mark that the rest of the table does not bear out. Throws a ColumnDoubt. */
export function checkKeyMark(column: CellColumn, amount: string | undefined, clues: Clues): void {
  if (clues.decimal) return;
  const { table, request } = column;
  const proves = (cell: unknown) => typeof cell === 'string' && provenMark(cell) !== undefined;
  const example = column.values().find(proves);
  // A bound, as in `>=0,5`, can only be a number.
  if (example === undefined || column.compared().some(proves)) return;
  const witness = markBeside(table, request.name, amount);
  const mark = provenMark(example);
  if (witness?.mark === mark) return;
  const asNumber = `if it is a number, set ${clues.declare('decimal')}`;
  if (mark === '.') {
    if (witness)
      clues.warn(
        example,
        `${show(example)} is read as a number, though ${against(witness)}; ${asNumber}${clues.keepAsText}`,
      );
    return;
  }
  if (!column.values().filter(proves).every(mayBeList)) return;
  const isContinental = table.file?.delimiter === ';';
  if (isContinental && (!witness || witness.column !== amount)) return;
  const [number, list] = ['.', '|'].map((sign) => writtenAs(example).replace(',', sign));
  const asList = request.condition ? `; for a list, write ${list} in a condition with rules: true` : '';
  const fix = `${asNumber}${clues.keepAsText}${asList}`;
  if (witness)
    throw new ColumnDoubt(
      example,
      `${show(example)} could be ${number} or a list, since ${against(witness)}; ${fix}`,
    );
  clues.warn(example, `${show(example)} is read as ${number}, but could be a list; ${fix}`);
}

/** Points out cells such as `1.1` and `1.10`, which are one number. Nobody means two things by `10` and `10.0`. */
export function warnOfMergedKeys(column: CellColumn, reading: Reading, clues: Clues): void {
  const bounds = new Set(column.compared());
  const firstByValue = new Map<string, { cell: unknown; digits: string }>();
  for (const cell of column.values()) {
    if (bounds.has(cell) || !/[.,]/.test(writtenAs(cell))) continue;
    const digits = String(reading.plain(cell));
    const value = /^(-?\d+\.\d*[1-9])0*$/.exec(digits)?.[1];
    if (value === undefined) continue;
    const first = firstByValue.get(value) ?? { cell, digits };
    firstByValue.set(value, first);
    if (first.digits === digits) continue;
    const problem = `${show(first.cell)} and ${show(cell)} are read as one number`;
    clues.warn(cell, `${problem}; if they are the same, set ${clues.declare('decimal')}${clues.keepAsText}`);
    return;
  }
}
