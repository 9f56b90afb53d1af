// Loading any built checkout of the project, and timing it on a machine that is busy with other work.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** An entry of a checkout's dist/node/, such as `index` or `build`. */
export const entryOf = (checkout, entry) => import(pathToFileURL(join(checkout, `dist/node/${entry}.js`)));

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

const threadStatistics = '/proc/thread-self/schedstat';
const knowsThreads = existsSync(threadStatistics);

/** The CPU time of this thread where Linux tells it, and elsewhere of the process. */
function cpuMs() {
  // Asking for the process's time also brings the thread's up to date.
  const { user, system } = process.cpuUsage();
  return knowsThreads
    ? Number.parseInt(readFileSync(threadStatistics, 'utf8'), 10) / 1e6
    : (user + system) / 1e3;
}

/** Elapsed time includes waits for a core, and CPU time the cost of reading it, so `ms` is the smaller. */
export async function timed(work) {
  const cpuBefore = cpuMs();
  const start = performance.now();
  const answer = await work();
  const elapsedMs = performance.now() - start;
  return { answer, elapsedMs, ms: Math.min(elapsedMs, cpuMs() - cpuBefore) };
}
