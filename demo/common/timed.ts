/** What `work` returns, with the milliseconds that it took. */
export function timed<Result extends object>(work: () => Result): Result & { ms: number } {
  const start = performance.now();
  const result = work();
  return { ...result, ms: performance.now() - start };
}
