/** Random bytes as hex. `crypto.randomUUID` would do, but pages served over plain HTTP lack it. */
export function randomHex(bytes: number): string {
  const random = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(random, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
