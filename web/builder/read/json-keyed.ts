import { show } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { isObject } from '../../runtime/values/record.js';
import type { Report } from './faults.js';
import { nameOfCell } from './grid.js';
import type { JsonItem } from './json-scanner.js';
import { optionHint } from './option-hint.js';
import { ExactNumber } from './table-source.js';

const isRow = (value: unknown): value is object => isObject(value) && !(value instanceof ExactNumber);

/** Whether a value is an object of objects. */
export function holdsRows(value: unknown): boolean {
  const members = isRow(value) ? Object.values(value) : [];
  return members.length > 1 && members.every(isRow);
}

/** The options that read the objects within the object at a path. */
export function keyedHint(path: string, keyed = 'key'): string {
  return optionHint({ keyed, ...(path !== '' && { sheet: path }) });
}

/** A member of an object as a row, with its key in `column`. Undefined after reporting that it cannot be one. */
export function keyedRow(
  value: unknown,
  { key, line, path }: JsonItem,
  column: string,
  report: Report,
): object | undefined {
  if (key === undefined)
    throw report.invalid('these rows have no keys; leave out the option keyed', { line });
  if (holdsRows(value)) {
    const hint = keyedHint([path, key].filter(Boolean).join('.'), column);
    throw report.invalid(`${show(key)} is itself an object of objects; read its rows with ${hint}`, { line });
  }
  if (!isRow(value)) {
    const fix = Array.isArray(value)
      ? `for an array of rows under each key, use ${optionHint({ sheetColumn: column })} instead of keyed`
      : 'if the rows lie further in, set sheet to the keys that lead to them';
    report.fault(`${show(key)} holds ${show(value)}, not an object; ${fix}`, line);
    return undefined;
  }
  const entries = Object.entries(value);
  const own = entries.find(([name]) => foldName(name) === foldName(column));
  if (!own || nameOfCell(own[1] ?? key) === key)
    return Object.fromEntries([[column, key], ...entries.filter((entry) => entry !== own)]);
  report.fault(
    `the row has ${show(own[1])} here, but its key is ${show(key)}; set keyed to another name`,
    line,
    own[0],
  );
  return undefined;
}
