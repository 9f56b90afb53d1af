// How values compare and filters match, in the slowest and plainest way. Times without an offset are UTC.

const SCALE = 12;

/** A number or decimal text, with or without a percent sign, in units of 10^-12. */
export function toUnits(value) {
  const [whole, fraction = ''] = String(value).replace('%', '').split('.');
  return BigInt(whole + fraction.padEnd(SCALE, '0'));
}

/** `units` × 10^-`scale` as text with `decimals` decimals. Throws if that would lose digits. */
export function formatUnits(units, decimals, scale = SCALE) {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const [whole, fraction] = [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
  if (/[1-9]/.test(fraction.slice(decimals)))
    throw new Error(`${whole}.${fraction} has over ${decimals} decimals`);
  const kept = fraction.slice(0, decimals).padEnd(decimals, '0');
  return `${units < 0n ? '-' : ''}${whole}${kept && '.'}${kept}`;
}

export function remembered(compute) {
  const known = new Map();
  return (value) => {
    if (!known.has(value)) known.set(value, compute(value));
    return known.get(value);
  };
}

// UTF-8 bytes order as code points do; JavaScript's own UTF-16 order does not.
const textKey = remembered((text) => Buffer.from(text.normalize('NFC')).toString('latin1'));
const numberKey = remembered(toUnits);
const timeKey = remembered(Date.parse);
const keys = {
  string: textKey,
  id: remembered((id) =>
    /^\d+$/.test(id) ? `0${String(id.length).padStart(3, '0')}${id}` : `1${textKey(id)}`,
  ),
  integer: numberKey,
  decimal: numberKey,
  boolean: (value) => String(value) === 'true',
  date: timeKey,
  datetime: timeKey,
  time: remembered((time) => Date.parse(`1970-01-01T${time}Z`)),
  // A leap year has every day, and a date counts as its day of the year.
  monthDay: remembered((day) => Date.parse(`2028-${day.slice(-5)}`)),
};

/** Where a number, date or time lies on its line, as a bigint. */
export const positionOf = (type, value) => BigInt(keys[type](value));

/** -1, 0 or 1 for two values that are not null. `type` is a field type or 'id'. */
export function compare(type, a, b) {
  const [left, right] = [keys[type](a), keys[type](b)];
  return left < right ? -1 : Number(left > right);
}

export const compareIds = (a, b) => compare('id', a, b);

export const isFilterObject = (value) => typeof value === 'object' && value !== null;

/** Whether a filter (a bare value, an object of operators, or a list of alternatives) admits a value. */
export function admits(type, filter, value) {
  if (Array.isArray(filter)) return filter.some((each) => admits(type, each, value));
  const equals = (other) =>
    other === null || value === null ? other === value : !compare(type, value, other);
  if (!isFilterObject(filter)) return equals(filter);
  const side = (bound) => (value === null ? Number.NaN : compare(type, value, bound));
  const { eq, ne, in: among, notIn, between, gt, gte, lt, lte } = filter;
  return (
    (eq === undefined || equals(eq)) &&
    (ne === undefined || !equals(ne)) &&
    (among === undefined || among.some(equals)) &&
    (notIn === undefined || !notIn.some(equals)) &&
    (between === undefined || (side(between[0]) >= 0 && side(between[1]) <= 0)) &&
    (gt === undefined || side(gt) > 0) &&
    (gte === undefined || side(gte) >= 0) &&
    (lt === undefined || side(lt) < 0) &&
    (lte === undefined || side(lte) <= 0)
  );
}

/** The different values of a list, in order, without null. */
export function distinct(type, values) {
  const sorted = [...new Set(values)].filter((value) => value !== null).sort((a, b) => compare(type, a, b));
  return sorted.filter((value, index) => index === 0 || compare(type, sorted[index - 1], value) !== 0);
}

/** A cell as a result shows it, given its field's entry in `book.info`. */
export function shown(field, cell) {
  if (cell === null || field.type !== 'decimal') return cell;
  if (Array.isArray(cell)) return cell.map((item) => shown(field, item));
  if (!isFilterObject(cell)) return formatUnits(toUnits(cell), field.decimals);
  return Object.fromEntries(
    Object.entries(cell).map(([operator, operand]) => [operator, shown(field, operand)]),
  );
}

/** A row as a result shows it, given its table's entry in `book.info`. */
export function shownRow(table, row, select) {
  const fields = table.fields.filter(({ name }) => !select || select.includes(name));
  return Object.fromEntries(fields.map((field) => [field.name, shown(field, row[field.name] ?? null)]));
}
