import { readFileSync } from 'node:fs';
import { isRecord } from '../runtime/values/record.js';
import { CommandError } from './command.js';

/** The object in a JSON file. `expected` says what that is, for a file that holds something else. */
export function readJsonObject(path: string, expected: string): Record<string, unknown> {
  const refuse = (reason: string, cause?: unknown) =>
    new CommandError('INVALID_INPUT', `${path}: ${reason}.`, { file: path, cause });
  let text: string;
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell writes UTF-16. The decoder drops a byte-order mark.
    text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw refuse(
      code === 'ENOENT' ? 'there is no such file; check the path' : `cannot be read (${message})`,
      cause,
    );
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw refuse(`this is not valid JSON${line ?? ''} (${message})`, cause);
  }
  if (isRecord(value)) return value;
  throw refuse(expected);
}
