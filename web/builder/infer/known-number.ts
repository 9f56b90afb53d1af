// Spellings that count only where a column is known to hold numbers. Anywhere else, `RM 12` and `19%` are text.

import { parseNumber, type WrittenNumber } from './number-text.js';

/** Turkish puts the sign first. */
const percentSign = /^\s*[%％٪]|[%％٪](?=\)?\s*$)/;
/** A lone R needs its space, since `R12` is as likely a code. */
const currencyWords =
  'R[Ss]|rs|Re|Rp|RM|R(?=\\s)|Tk|K[Ss]h|S/|S?Fr|TL|Dhs?|руб|р|грн|лв|円|元|' +
  'BDT|BHD|GHS|JOD|KES|KWD|KZT|LKR|MAD|NPR|OMR|PEN|PKR|QAR|RMB|RSD|TZS|UGX';
const currencyWord = new RegExp(`(?<!\\p{L})(${currencyWords})(?!\\p{L})\\.?`, 'u');
const rupees = /^r[se]$/i;
/** In South Asia and East Africa, `120/-` says that no smaller coins follow. */
const closingStroke = /(?<=\d) ?\/[-–=]$/;

/** `12,5` for `12,5 %`; undefined for a cell that is no percentage. */
export function withoutPercentSign(cell: unknown): string | undefined {
  if (typeof cell !== 'string' || !percentSign.test(cell)) return undefined;
  const rest = cell.replace(percentSign, '').trim();
  const number = parseNumber(rest);
  return number && !number.currency ? rest : undefined;
}

/** Reads what `parseNumber` does, and sums such as `Rs. 1,20,000/-`, `RM 12` and `450 руб.` */
export function parseMoney(text: string): WrittenNumber | undefined {
  const plain = parseNumber(text);
  if (plain) return plain;
  const word = currencyWord.exec(text)?.[1];
  // The general currency sign stands in for the word, wherever a sign may stand.
  const number = parseNumber(text.trim().replace(closingStroke, '').replace(currencyWord, '¤'));
  return number && word ? { ...number, currency: rupees.test(word) ? 'Rs' : word } : number;
}

function hundredth(digits: string | undefined): string | undefined {
  const [body, exponent = 0] = digits?.split(/e/i) ?? [];
  return body && `${body}e${Number(exponent) - 2}`;
}

/** Reads what `parseMoney` does, and `19%` as the 0.19 that a workbook stores for it. */
export function parseDecimal(text: string): WrittenNumber | undefined {
  const rate = withoutPercentSign(text);
  const number = parseMoney(rate ?? text);
  if (!number || rate === undefined) return number;
  return { ...number, '.': hundredth(number['.']), ',': hundredth(number[',']), isPercentage: true };
}
