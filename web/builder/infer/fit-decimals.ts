// A column that decides no price, such as a margin that a formula gave, is rounded to what can be stored.

import { constants } from '../../runtime/core/boundary.js';
import { ValueFault } from '../../runtime/errors.js';
import { decimalText } from '../../runtime/values/decimal.js';
import { roundDigits } from '../read/rounding.js';

/** A change below this share of a number is not worth a warning. */
const slightChange = 1e-6;

/** The number itself, unless it has more decimals than any column holds. */
export function withinDecimals(digits: string): string {
  if (digits.length <= constants.maxDecimals && !/e/i.test(digits)) return digits;
  try {
    decimalText(digits);
    return digits;
  } catch (fault) {
    if (!(fault instanceof ValueFault)) throw fault;
    return roundDigits(digits, constants.maxDecimals) ?? digits;
  }
}

/** How many decimals the longest whole part among these numbers leaves room for. */
export function roomForDecimals(numbers: readonly string[]): number {
  const whole = numbers.reduce((most, text) => Math.max(most, /\d+/.exec(text)?.[0].length ?? 0), 0);
  // Only some numbers of the greatest length fit 64 bits.
  return Math.max(constants.maxWholeDigits - 1 - whole, 0);
}

export function differsMuch(written: string, rounded: string): boolean {
  return Math.abs(Number(rounded) / Number(written) - 1) > slightChange;
}
