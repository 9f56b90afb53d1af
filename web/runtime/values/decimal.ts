import { constants } from '../core/boundary.js';
import { show, ValueFault } from '../errors.js';

/** Money is often kept with four decimals, so noise is only looked for beyond `moneyDecimals`. */
const { maxDecimals, maxWholeDigits, floatDigits, moneyDecimals } = constants;
/** The most digits that `toPrecision` prints. */
const printableDigits = 100;
/** What a few roundings of a double can add up to, as a share of its value. */
const arithmeticError = 3 * Number.EPSILON;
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

/** The digits of a number's text, from the first to the last that is not zero. */
function significantDigits(text: string): string {
  const digits = text.replace(/e.*/i, '').replace(/\D/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** Whether some double gives this text when it is printed with that many digits, as by `String` or `%.17g`. */
function printedByDouble(text: string): boolean {
  const digits = significantDigits(text);
  const printed = Number(text).toPrecision(Math.min(Math.max(digits.length, 1), printableDigits));
  return significantDigits(printed) === digits;
}

/**
 * Whether a number that could be stored as it is only stands for a much shorter one, as 9899.010000000002 does
 * for 9899.01. 1234.567890123456 has no short neighbour, and 1000.000000000001 is too far from its own.
 * Zeros at the end have no say, so a stored value reads the same at any scale of its column.
 */
function isNoisy(text: string, digits: string, decimals: number): boolean {
  const significant = significantDigits(text);
  const places = decimals - (digits.length - significant.length);
  if (significant.length <= floatDigits || places <= moneyDecimals || !printedByDouble(text)) return false;
  const [short, left] = withoutNoise(significant, places);
  if (left > Math.max(2, places - 4)) return false;
  const error = Math.abs(Math.abs(Number(text)) / Number(`${short}e-${left}`) - 1);
  return significant.length > floatDigits + 1 || error < arithmeticError;
}

/**
 * Plain decimal text (`-12.50`) for a number or its text. Written decimals are kept; float noise is not, unless
 * the number is one of `held`.
 */
export function decimalText(value: string | number | bigint, held?: ReadonlySet<string>): string {
  const text = String(value);
  if (plainDecimal.test(text) && (text.length <= floatDigits + 1 || held?.has(text.replace(/\.?0+$/, ''))))
    return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = anyDecimal.exec(text) ?? [];
  if (whole === '' && fraction === '') throw new ValueFault(`${show(value)} is not a number`);
  let digits = (whole + fraction).replace(/^0+/, '');
  let decimals = fraction.length - Number(exponent);
  if (digits !== '' && digits.length - decimals > maxWholeDigits) {
    throw new ValueFault(`${show(value)} is too large: a number holds ${maxWholeDigits} digits at most`);
  }
  if (decimals < 0) [digits, decimals] = [digits && digits + '0'.repeat(-decimals), 0];
  if (digits.length > floatDigits && (decimals > maxDecimals || isNoisy(text, digits, decimals)))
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

/** Whether `decimalText` rounds away digits that someone wrote, rather than the noise of a printed double. */
export function dropsWrittenDigits(text: string): boolean {
  if (text.length <= floatDigits || printedByDouble(text)) return false;
  try {
    return significantDigits(decimalText(text)) !== significantDigits(text);
  } catch (fault) {
    if (fault instanceof ValueFault) return false;
    throw fault;
  }
}

/** How many decimals plain decimal text has. */
export function decimalsOf(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? 0 : text.length - point - 1;
}
