/** Two hexadecimal digits for each byte. */
export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Random bytes as hex. `crypto.randomUUID` would do, but pages served over plain HTTP lack it. */
export function randomHex(bytes: number): string {
  return hexOf(crypto.getRandomValues(new Uint8Array(bytes)));
}

/** The id of a reservation that was given none. */
export function randomId(): string {
  return randomHex(16);
}
