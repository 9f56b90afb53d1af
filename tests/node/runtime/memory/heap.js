import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** What the process holds once garbage is gone. `external` counts WebAssembly memories. */
export async function settledMemory() {
  for (let round = 0; round < 3; round++) {
    await nextTurn();
    collect();
  }
  return process.memoryUsage();
}
