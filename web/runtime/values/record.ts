export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** The object itself or, for an instance of a class, a copy that also lists its getters, as `Object.keys` does not. */
export function withGetters(value: Record<string, unknown>): Record<string, unknown> {
  const names: string[] = [];
  let parent = Object.getPrototypeOf(value);
  for (; parent && Object.getPrototypeOf(parent); parent = Object.getPrototypeOf(parent)) {
    for (const [name, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(parent)))
      if (get || (enumerable && typeof value[name] !== 'function')) names.push(name);
  }
  if (names.length === 0) return value;
  return Object.fromEntries([...Object.keys(value), ...names].map((name) => [name, value[name]]));
}
