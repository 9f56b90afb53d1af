import { shellWord } from '../builder/read/option-hint.js';
import type { Cell } from '../runtime/types.js';
import { oneLine } from './terminal.js';
import { factWord } from './terms.js';

export type Row = Record<string, Cell>;

const doubleWidth =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/gu;
const widestPadding = 60;
const shownIds = 10;
const signs: Record<string, string> = {
  eq: '',
  ne: '!',
  in: '',
  notIn: '!',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
};

/** `1,639`, whatever the machine's locale. */
export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

/** `1 row`, `2 rows`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b, c and 7 more`, where `ids` may be only the first of `count`. */
export function idList(ids: readonly string[], count = ids.length): string {
  const shown = ids.slice(0, shownIds);
  return shown.join(', ') + (count > shown.length ? ` and ${grouped(count - shown.length)} more` : '');
}

/** `512 bytes`, `1.2 MB`. */
export function byteSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A cell for people: a rule or a list of bands is written as a file may have it. */
export function cellText(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell !== 'object') return String(cell);
  if (Array.isArray(cell)) return cell.map(cellText).join('; ');
  if ('gte' in cell && 'lte' in cell && Object.keys(cell).length === 2) return `${cell.gte}..${cell.lte}`;
  const terms = Object.entries(cell).map(([operator, operand]) => {
    return (signs[operator] ?? '') + [operand].flat().join(operator === 'between' ? '..' : '|');
  });
  return terms.join(' and ');
}

/** Facts as the words that `find` takes. */
export function factWords(facts: Row): string {
  return Object.entries(facts)
    .map(([name, value]) => shellWord(oneLine(factWord(name, cellText(value)))))
    .join(' ');
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(doubleWidth, '..')].length;
}

/** Lines of aligned cells. `right` marks the columns that hold numbers. */
export function grid(lines: readonly (readonly string[])[], right: readonly boolean[] = []): string {
  const cells = lines.map((line) => line.map(oneLine));
  const widths: number[] = [];
  for (const line of cells) {
    for (const [at, cell] of line.entries())
      widths[at] = Math.max(widths[at] ?? 0, Math.min(widthOf(cell), widestPadding));
  }
  const padded = (cell: string, at: number) => {
    const padding = ' '.repeat(Math.max(0, (widths[at] ?? 0) - widthOf(cell)));
    return right[at] ? padding + cell : cell + padding;
  };
  return cells.map((line) => line.map(padded).join('  ').trimEnd()).join('\n');
}

/** A header and its rows, with columns of numbers aligned right. */
export function table(header: readonly string[], rows: readonly (readonly (Cell | undefined)[])[]): string {
  const texts = rows.map((row) => row.map(cellText));
  const isNumber = (text = '') => /^(-?\d+(\.\d+)?)?$/.test(text);
  const right = header.map((_, at) => texts.every((row) => isNumber(row[at])));
  return grid([header, ...texts], right);
}

/** Result rows, which all have the same fields, as a table. */
export function rowsTable(rows: readonly Row[]): string {
  return table(Object.keys(rows[0] ?? {}), rows.map(Object.values));
}
