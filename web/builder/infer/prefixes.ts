import { show } from '../../runtime/errors.js';
import type { RawTable } from '../collect/raw-table.js';
import { isDashedCode, isDigitPair, mayBePostcode } from './band-text.js';
import type { ColumnRequest } from './cell-column.js';
import { cellText, writtenAs } from './text.js';

/** The areas that carriers set apart, and those of London. Nearly every list of UK postcodes has one. */
const ukArea = /^(?:AB|BT|EC|EH|GY|HS|IM|IV|JE|KW|NW|PA|PH|SE|SW|WC|ZE)(?![a-z])/i;

/** What a column of prefixes asks of its cells. They stay text, and the core reads that. An array is a list. */
export const prefixRequest: Partial<ColumnRequest> = {
  type: 'string',
  ofRole: true,
  condition: 'equals',
  cellRole: 'prefixes',
  prepare(cell) {
    const text = Array.isArray(cell) ? cell.map(cellText).join(', ') : cellText(cell);
    return ['', '*'].includes(text.trim()) ? null : text;
  },
};

/** The prefixes and ranges that a cell lists, as they are written. */
export function prefixesIn(cell: unknown): string[] {
  return writtenAs(cell)
    .split(/[,;|\n]/)
    .map((member) => member.trim().replace(/\*$/, ''))
    .filter((member) => member !== '');
}

/** The cell that a doubt is about, and what is said of it. */
type Doubt = [cell: unknown, message: string] | undefined;

/** The first member that fits, and its cell. */
function firstMember(cells: readonly unknown[], fits: (member: string) => boolean): [unknown, string] | [] {
  for (const cell of cells) {
    const member = prefixesIn(cell).find(fits);
    if (member !== undefined) return [cell, member];
  }
  return [];
}

/** A workbook makes the number 8 of `008`, and as a prefix that takes quite other codes. */
function lostZeros(cells: readonly unknown[]): Doubt {
  const numbers = cells.filter((cell) => typeof cell === 'number');
  if (numbers.length === 0) return undefined;
  const padded = cells.flatMap((cell) => /^0\d+/.exec(writtenAs(cell))?.[0] ?? []);
  const shortest = padded.reduce((best, text) => (text.length < best.length ? text : best), padded[0] ?? '');
  const number = numbers.find((cell) => String(cell).length < shortest.length);
  if (number === undefined) return undefined;
  const meant = show(String(number).padStart(shortest.length, '0'));
  return [
    number,
    `the number ${number} has no leading zeros, though ${show(shortest)} has; write it as the text ${meant} if it has lost them`,
  ];
}

/** Among telephone numbers such as `646-555` and `1-800`, `212-555` is one too. */
function dashedNumber(cells: readonly unknown[]): Doubt {
  const dashed = cells.filter((cell) => typeof cell === 'string' && /\d-\d/.test(cell));
  const isRange = (member: string) => isDigitPair(member) && !mayBePostcode(member) && !isDashedCode(member);
  const [, plain] = firstMember(dashed, (member) => /^\+?\d+(?:-\d+)+$/.test(member) && !isRange(member));
  const [cell, range] = plain === undefined ? [] : firstMember(dashed, isRange);
  if (range === undefined) return undefined;
  const [dotted, joined] = ['..', ''].map((sign) => range.replace('-', sign));
  return [
    cell,
    `${show(range)} is read as a range, but ${show(plain)} as one prefix; write ${dotted} for a range and ${joined} for a prefix`,
  ];
}

/** Birmingham's `B` also starts Belfast's `BT`. */
function shortUkArea(cells: readonly unknown[]): Doubt {
  const lettered = cells.filter((cell) => typeof cell === 'string' && /^[a-z]/i.test(cell));
  const [cell, area] = firstMember(lettered, (member) => /^[BEGLMNSW]$/i.test(member));
  const [, code] = area === undefined ? [] : firstMember(lettered, (member) => ukArea.test(member));
  if (code === undefined) return undefined;
  return [
    cell,
    `${show(area)} also takes every postcode area of two letters that starts with it; write ${area}1..${area}99 for that area alone`,
  ];
}

/** Carriers shorten their lists, as in `AB31-38, 41-56` and `PA20+`. Read as it stands, such a member takes nothing. */
function ukShorthand(cells: readonly unknown[]): Doubt {
  const lists = cells.filter((cell) => typeof cell === 'string' && /^\s*[a-z]{1,2}\d/i.test(cell));
  if (firstMember(lists, (member) => ukArea.test(member)).length === 0) return undefined;
  const [cell, member] = firstMember(lists, (each) => /^\d|[+/&]| (?:to|and) |\d +[a-z]{1,2}\d/i.test(each));
  if (member === undefined) return undefined;
  return [
    cell,
    `${show(member)} takes no UK postcode; write each district with its letters, as in AB31..AB38, AB41`,
  ];
}

/** Warns of prefixes that may not take the codes that their author means. `declaration` is the option that settles it. */
export function warnOfPrefixes(table: RawTable, name: string, declaration: string): void {
  const { cells, codes } = table.column(name);
  for (const doubtIn of [lostZeros, dashedNumber, shortUkArea, ukShorthand]) {
    const [cell, message] = doubtIn(cells) ?? [];
    if (message)
      table.warn(`${message}, or else set ${declaration}`, {
        row: codes.indexOf(cells.indexOf(cell)),
        column: name,
      });
  }
}
