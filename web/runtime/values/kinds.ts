// `instanceof` is false for a value from another realm, such as a frame, a `vm` context, jsdom or Jest.

/** The name of a built-in's class, such as `Date`, whichever realm made it. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && (value instanceof Date || kindOf(value) === 'Date');
}
