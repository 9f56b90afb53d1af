import { show, ValueFault } from '../errors.js';

export const maxDecimals = 12;
const floatDigits = 15;
const maxWholeDigits = 19;
const plainDecimal = /^-?(?:0|[1-9]\d{0,17})(?:\.\d{1,12})?$/;
const anyDecimal = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$/;

/** Rounds away the digits past the 15th, half up, and the zeros that this leaves after the point. */
function withoutNoise(digits: string, decimals: number): [string, number] {
  const dropped = Math.min(digits.length - floatDigits, decimals);
  const kept = digits.length - dropped;
  let rounded = BigInt(digits.slice(0, kept)) + ((digits[kept] as string) >= '5' ? 1n : 0n);
  let left = decimals - dropped;
  for (; left > 0 && rounded % 10n === 0n; left--) rounded /= 10n;
  return [String(rounded), left];
}

/** Plain decimal text (`-12.50`) for a number or its text. Written decimals are kept; float noise is not. */
export function decimalText(value: string | number | bigint): string {
  const text = String(value);
  if (plainDecimal.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = anyDecimal.exec(text) ?? [];
  if (whole === '' && fraction === '') throw new ValueFault(`${show(value)} is not a number`);
  let digits = (whole + fraction).replace(/^0+/, '');
  let decimals = fraction.length - Number(exponent);
  if (digits !== '' && digits.length - decimals > maxWholeDigits) {
    throw new ValueFault(`${show(value)} is too large: a number holds ${maxWholeDigits} digits at most`);
  }
  if (decimals < 0) [digits, decimals] = [digits && digits + '0'.repeat(-decimals), 0];
  if (digits.length > floatDigits && decimals > maxDecimals)
    [digits, decimals] = withoutNoise(digits, decimals);
  for (; decimals > maxDecimals && (digits === '' || digits.endsWith('0')); decimals--)
    digits = digits.slice(0, -1);
  if (decimals > maxDecimals) {
    throw new ValueFault(`${show(value)} has more than ${maxDecimals} decimals; round it first`);
  }
  const padded = digits.padStart(decimals + 1, '0');
  const point = padded.length - decimals;
  return `${sign === '-' ? '-' : ''}${padded.slice(0, point)}${decimals > 0 ? '.' : ''}${padded.slice(point)}`;
}

/** How many decimals plain decimal text has. */
export function decimalsOf(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? 0 : text.length - point - 1;
}

/** Whether plain decimal text fits a 64-bit integer once it is written with `scale` decimals. */
export function fitsScale(text: string, scale: number): boolean {
  const padding = scale - decimalsOf(text);
  if (text.length + padding < maxWholeDigits) return true;
  return BigInt(text.replace(/[-.]/g, '') + '0'.repeat(padding)) < 2n ** 63n;
}
