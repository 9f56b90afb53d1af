import { dayMs } from '../../../runtime/values/zone.js';
import { ExactNumber, Percentage } from '../table-source.js';
import { codeSections, codeText, type Section } from './code-format.js';

/** What a cell's number format says about its meaning. */
export interface NumberFormat {
  kind: 'number' | 'date' | 'datetime' | 'time' | 'duration';
  /** Where it shows whole numbers as codes, such as 00501. */
  codes?: Section[] | undefined;
  currency?: string | undefined;
  /** Where it shows a percent sign: what it multiplies the number by. A sign in quotes is only a unit. */
  percentScale?: 1 | 100 | undefined;
}

const inRanges = (id: number, ...ranges: [number, number][]) =>
  ranges.some(([low, high]) => id >= low && id <= high);

/** The meaning of a format: its code when the workbook spells it out, else its built-in id. */
export function numberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) {
    if (inRanges(id, [9, 10], [67, 68])) return { kind: 'number', percentScale: 100 };
    if (id === 22) return { kind: 'datetime' };
    if (id === 46) return { kind: 'duration' };
    if (inRanges(id, [18, 21], [32, 33], [45, 47])) return { kind: 'time' };
    return { kind: inRanges(id, [14, 17], [27, 36], [50, 58]) ? 'date' : 'number' };
  }
  if (/\[(?:h+|m+|s+)\]/i.test(code)) return { kind: 'duration' };
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|am\/pm/gi, '');
  if (/[#?]|^[^s]*0/i.test(letters) || !/[dmyhs]/i.test(letters)) {
    const currency = /\[\$([^\]-]+)/.exec(code)?.[1] ?? /\p{Sc}/u.exec(code.replace(/\[[^\]]*\]/g, ''))?.[0];
    const percentScale = letters.includes('%') ? 100 : /(?<![_*])%/.test(code) ? 1 : undefined;
    return { kind: 'number', currency, codes: codeSections(code), percentScale };
  }
  if (!/[hs]/i.test(letters)) return { kind: 'date' };
  return { kind: /[dy]/i.test(letters) ? 'datetime' : 'time' };
}

/** Serial numbers of 1970-01-01, and of the day that the 1900 system wrongly counts as 29 February 1900. */
const [epoch1900, epoch1904, falseLeapDay] = [25_569, 24_107, 60];
const daysToYear10000 = 2_932_897;
const two = (value: number) => String(Math.floor(value)).padStart(2, '0');

function clockText(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return `${two(seconds / 3600)}:${two((seconds / 60) % 60)}${seconds % 60 ? `:${two(seconds % 60)}` : ''}`;
}

function timeText(serial: number, kind: NumberFormat['kind'], from1904: boolean): string {
  const milliseconds = Math.round(serial * dayMs);
  if (kind === 'duration' || (kind === 'time' && serial <= 1)) return clockText(milliseconds);
  const epoch = from1904 ? epoch1904 : epoch1900 - (serial < falseLeapDay ? 1 : 0);
  const text = new Date(milliseconds - epoch * dayMs).toISOString().replace(/(?:\.000)?Z$/, '');
  return kind === 'date' && milliseconds % dayMs === 0 ? text.slice(0, 10) : text;
}

/** A number cell's value. Dates become ISO text, and float noise goes as it does on the screen. */
export function numberCell(text: string, format: NumberFormat | undefined, from1904: boolean): unknown {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  const kind = format?.kind ?? 'number';
  if (format?.codes) {
    const code = codeText(Number.isSafeInteger(value) ? String(value) : text, format.codes);
    if (code) return code;
  }
  const endOfDates = daysToYear10000 + (from1904 ? epoch1904 : epoch1900);
  if (kind !== 'number' && value >= 0 && value < endOfDates) {
    return timeText(value, kind, from1904);
  }
  if (Number.isSafeInteger(value)) return value;
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return new ExactNumber(wholeDigits(text));
  return text.length > 15 ? Number(value.toPrecision(15)) : value;
}

/** A date that is stored as ISO text. It is a local time, whatever its writer put after it. */
export function isoCell(text: string, format: NumberFormat | undefined): string {
  return text.replace(format?.kind === 'date' ? /(?:T00:00:00(?:\.0+)?)?Z?$/ : /Z$/, '');
}

/** Marks a number that is shown as a percentage. It has 15 digits at most, so rounding to those is exact. */
export function percentCell(cell: unknown, format: NumberFormat | undefined): unknown {
  if (typeof cell !== 'number' || !format?.percentScale) return cell;
  return new Percentage(cell, Number((cell * format.percentScale).toPrecision(15)));
}

/** `1.23456789012345E+17` as its digits. */
function wholeDigits(text: string): string {
  const [, sign, whole = '', fraction = '', exponent] =
    /^(-?)(\d+)(?:\.(\d+))?[eE]\+?(\d\d)$/.exec(text) ?? [];
  return Number(exponent) >= fraction.length ? sign + whole + fraction.padEnd(Number(exponent), '0') : text;
}
