import type { FieldType } from '../../runtime/types.js';
import type { Scalar } from '../../runtime/values/cell.js';
import { decimalsOf, maxDecimals } from '../../runtime/values/decimal.js';
import type { Rule } from '../../runtime/values/rule.js';

/** Orders with `<` as its value does, among the keys of one column or of one range. */
export type OrderKey = string | number | bigint;

export function orderKey(value: Scalar, type: FieldType): OrderKey {
  if (type === 'integer' || type === 'decimal') {
    const text = String(value);
    return BigInt(text.replace('.', '') + '0'.repeat(maxDecimals - decimalsOf(text)));
  }
  if (typeof value === 'number') return value;
  // Code point order puts surrogate pairs after U+E000 to U+FFFF; UTF-16 order puts them before.
  return value.replace(/[\ud800-\uffff]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}

/** Whether no value at all can satisfy a rule, as with `24..12` or `{ in: [] }`. */
export function admitsNothing(rule: Rule<Scalar>, type: FieldType): boolean {
  const lows: { key: OrderKey; open: boolean }[] = [];
  const highs: typeof lows = [];
  const lists: Set<OrderKey>[] = [];
  const excluded = new Set<OrderKey>();
  for (const { operator, values } of rule) {
    const keys = values.map((value) => orderKey(value, type));
    if (operator === 'is' || operator === 'eq' || operator === 'in') lists.push(new Set(keys));
    if (operator === 'ne' || operator === 'notIn') for (const key of keys) excluded.add(key);
    if (operator === 'between' || operator === 'gt' || operator === 'gte') {
      lows.push({ key: keys[0] as OrderKey, open: operator === 'gt' });
    }
    if (operator === 'between' || operator === 'lt' || operator === 'lte') {
      highs.push({ key: keys.at(-1) as OrderKey, open: operator === 'lt' });
    }
  }
  const admits = (key: OrderKey) =>
    !excluded.has(key) &&
    lists.every((list) => list.has(key)) &&
    lows.every((low) => (low.open ? key > low.key : key >= low.key)) &&
    highs.every((high) => (high.open ? key < high.key : key <= high.key));
  if (lists[0]) return ![...lists[0]].some(admits);
  return lows.some((low) =>
    highs.some((high) => low.key > high.key || (low.key === high.key && !admits(low.key))),
  );
}
