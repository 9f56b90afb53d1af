/** Any object but an array: a Date too, and an instance of a class that sets `Symbol.toStringTag`. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object that is only its named entries, and so no Date, Map or other built-in. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** True for `Object.prototype`, also that of another frame or `vm` context. */
function isRoot(prototype: object): boolean {
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/** What `Object.keys` misses: the getters of a class, and the defaults of `Object.create`. */
export function inheritedNames(prototype: object | null): string[] {
  if (prototype === null || isRoot(prototype)) return [];
  const names = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(
      ([name, { get, enumerable, value }]) =>
        name !== '__proto__' && (get || (enumerable && typeof value !== 'function')),
    )
    .map(([name]) => name);
  return [...new Set([...inheritedNames(Object.getPrototypeOf(prototype)), ...names])];
}

/** The object itself, or a copy that has what it inherits as its own entries. */
export function withGetters(value: Record<string, unknown>): Record<string, unknown> {
  const names = inheritedNames(Object.getPrototypeOf(value));
  if (names.length === 0) return value;
  return Object.fromEntries([...Object.keys(value), ...names].map((name) => [name, value[name]]));
}
