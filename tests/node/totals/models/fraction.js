import { formatUnits } from '../../runtime/models/values.js';

const size = (whole) => (whole < 0n ? -whole : whole);
const commonFactor = (a, b) => (b === 0n ? size(a) : commonFactor(b, a % b));

export const ROUNDINGS = ['half-even', 'half-up', 'half-down', 'up', 'down'];

/** An exact number of any size. Its methods take whatever `exact` does. */
class Fraction {
  constructor(top, bottom) {
    const factor = commonFactor(top, bottom) * (bottom < 0n ? -1n : 1n);
    [this.top, this.bottom] = [top / factor, bottom / factor];
  }

  plus(other) {
    const { top, bottom } = exact(other);
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus(other) {
    return this.plus(exact(other).negated);
  }

  times(other) {
    const { top, bottom } = exact(other);
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  over(other) {
    const { top, bottom } = exact(other);
    return new Fraction(this.top * bottom, this.bottom * top);
  }

  /** -1, 0 or 1. */
  compare(other) {
    return this.minus(other).sign;
  }

  get sign() {
    return Math.sign(Number(this.top));
  }

  get negated() {
    return new Fraction(-this.top, this.bottom);
  }

  get floor() {
    return this.rounded(0, this.sign < 0 ? 'up' : 'down');
  }

  get ceiling() {
    return this.negated.floor.negated;
  }

  rounded(scale, rounding) {
    const unit = 10n ** BigInt(scale);
    const scaled = size(this.top) * unit;
    const [units, twiceRest] = [scaled / this.bottom, (scaled % this.bottom) * 2n];
    const growsBy = {
      'half-even': twiceRest > this.bottom || (twiceRest === this.bottom && units % 2n === 1n),
      'half-up': twiceRest >= this.bottom,
      'half-down': twiceRest > this.bottom,
      up: twiceRest > 0n,
      down: false,
    };
    return new Fraction((units + BigInt(growsBy[rounding])) * BigInt(this.sign), unit);
  }

  /** Decimal text. Throws if that would lose digits. */
  text(scale) {
    const { top, bottom } = this.times(10n ** BigInt(scale));
    if (bottom !== 1n) throw new Error(`${this.top}/${this.bottom} has over ${scale} decimals`);
    return formatUnits(top, scale, scale);
  }
}

/** A fraction from a number, a bigint or decimal text. */
export function exact(value) {
  if (value instanceof Fraction) return value;
  const [whole, decimals = ''] = String(value).split('.');
  return new Fraction(BigInt(whole + decimals), 10n ** BigInt(decimals.length));
}

export const ZERO = exact(0);
export const sum = (values) => values.reduce((total, value) => total.plus(value), ZERO);
export const lesser = (a, b) => exact(exact(a).compare(b) <= 0 ? a : b);
export const greater = (a, b) => exact(exact(a).compare(b) >= 0 ? a : b);

/**
 * Shares an amount of `scale` decimals in proportion to `weights`, or equally if they sum to zero. Each share of its size is
 * floored, and what is left goes to the largest fractions, the earlier first.
 */
export function spread(amount, weights, scale) {
  const whole = sum(weights);
  const unit = exact(amount.sign || 1).over(10n ** BigInt(scale));
  const units = amount.over(unit);
  const shares = weights.map((weight) =>
    whole.sign ? units.times(weight).over(whole) : units.over(weights.length),
  );
  const rests = shares.map((share) => share.minus(share.floor));
  const lucky = [...shares.keys()]
    .sort((a, b) => rests[b].compare(rests[a]))
    .slice(0, Number(sum(rests).top));
  return shares.map((share, at) => share.floor.plus(lucky.includes(at) ? 1 : 0).times(unit));
}
