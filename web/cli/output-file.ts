import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { show } from '../runtime/errors.js';
import { CommandError } from './command.js';

const reasons: Record<string, string> = {
  ENOENT: 'its folder does not exist; create it first',
  ENOTDIR: 'its folder does not exist; create it first',
  EACCES: 'there is no permission to write there',
  EROFS: 'there is no permission to write there',
  ENOSPC: 'the disk is full',
};
const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function unwritable(path: string, reason: string, cause?: unknown): CommandError {
  return new CommandError('INVALID_INPUT', `Cannot write ${JSON.stringify(path)}: ${reason}.`, { cause });
}

function explained<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw unwritable(path, reasons[code] ?? message, cause);
  }
}

function statOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Writes a new file beside `target` and hands it to `use`. Whatever happens, no draft is left. */
function withDraft(target: string, contents: Uint8Array | string, use: (draft: string) => void): void {
  const draft = join(dirname(target), `.ratebook-${randomUUID()}.tmp`);
  // With a listener, a signal cannot end the process while the draft exists.
  const ignore = () => {};
  for (const signal of endingSignals) process.on(signal, ignore);
  try {
    fs.writeFileSync(draft, contents, { flag: 'wx', flush: true });
    use(draft);
  } finally {
    if (statOf(draft)) fs.rmSync(draft);
    for (const signal of endingSignals) process.off(signal, ignore);
  }
}

/** Refuses, before any work is done, a path that cannot be written or that is one of the inputs. */
export function checkOutput(path: string, inputs: readonly string[]): void {
  const existing = statOf(path);
  if (!existing) {
    // Trying it needs no right to look up the user, as `access` does in Deno.
    explained(path, () => withDraft(path, '', () => {}));
    return;
  }
  if (existing.isDirectory()) throw unwritable(path, 'it is a folder; name a file in it');
  const same = inputs.find(
    (input) => statOf(input)?.ino === existing.ino && statOf(input)?.dev === existing.dev,
  );
  if (same !== undefined && existing.isFile())
    throw unwritable(path, `it is the input ${show(same)}; choose another name`);
}

/** Replaces a file in one step: whatever happens, the path holds the old contents or the new. */
export function replaceFile(path: string, contents: Uint8Array | string): void {
  const existing = statOf(path);
  // A pipe or device must be written to, not replaced.
  if (existing && !existing.isFile()) {
    explained(path, () => fs.writeFileSync(path, contents));
    return;
  }
  const target = existing ? fs.realpathSync(path) : path;
  explained(path, () =>
    withDraft(target, contents, (draft) => {
      if (existing) fs.chmodSync(draft, Number(existing.mode));
      fs.renameSync(draft, target);
    }),
  );
}
