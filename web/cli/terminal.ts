/** Controls, line separators, and the marks that reverse the direction of text. */
const unsafe = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text that stays on one line and cannot steer a terminal. */
export function oneLine(text: string): string {
  return text.replaceAll('\n', '\\n').replace(unsafe, escaped);
}

/** Every write goes through here. The escapes are also valid within JSON and TypeScript strings. */
export function safeLines(text: string): string {
  return `${text.split('\n').map(oneLine).join('\n')}\n`;
}

/** Writes results to standard output. */
export function print(text: string): void {
  process.stdout.write(safeLines(text));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

let hasStatus = false;

/** Shows a passing line on standard error, if that is a terminal. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  process.stderr.write(`\r\x1b[K${oneLine(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  hasStatus = true;
}

/** Writes a summary, warning or error to standard error. */
export function tell(text: string): void {
  process.stderr.write((hasStatus ? '\r\x1b[K' : '') + safeLines(text));
  hasStatus = false;
}

/** A reader that stops early, as `head` does, is no failure; a full disk is. */
export function watchPipes(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    tell(`ratebook: cannot write to standard output: ${error.message}`);
    process.exit(2);
  });
  process.stderr.on('error', () => {});
}
