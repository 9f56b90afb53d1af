// `instanceof` is false for a value from another realm, such as a frame, a `vm` context, jsdom or Jest.

/** The name of a built-in's class, such as `Date`, whichever realm made it. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && (value instanceof Date || kindOf(value) === 'Date');
}

/** Whether something that was thrown is an error, from this realm or another. */
export function isError(thrown: unknown): thrown is Error {
  return thrown instanceof Error || /^(?:Error|DOMException)$/.test(kindOf(thrown));
}

export function isUrl(value: unknown): value is URL {
  return kindOf(value) === 'URL';
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof Object(value).then === 'function';
}

// Frameworks and polyfills bring their own classes of the next two, so these go by shape.

export function isResponse(value: unknown): value is Response {
  return 'ok' in Object(value) && ('headers' in Object(value) || 'body' in Object(value));
}

export function isBlob(value: unknown): value is Blob {
  const { size, stream } = Object(value);
  return typeof size === 'number' && (typeof stream === 'function' || /^(Blob|File)$/.test(kindOf(value)));
}

/** A view of the same memory, if the value is bytes of any kind. */
export function asBytes(value: unknown): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(value);
  if (!isView && !/^(Shared)?ArrayBuffer$/.test(kindOf(value))) return undefined;
  // A buffer that was transferred away has no length, and cannot be viewed.
  if (!(value as ArrayBuffer).byteLength) return new Uint8Array();
  return isView
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value as ArrayBuffer);
}
