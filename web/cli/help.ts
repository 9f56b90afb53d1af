import type { Command, Flag } from './command.js';

const exitCodes = 'Exit code: 0 on success, 1 for no single price or a check finding, 2 for an error.';

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function examples(lines: readonly string[]): string {
  return `Examples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** The text of `ratebook --help`. */
export function overview(commands: Record<string, Command>): string {
  const entries = Object.entries(commands);
  return [
    'Builds a snapshot of prices and availability, and asks it questions.',
    'Usage: ratebook COMMAND [arguments]',
    `Commands:\n${columns(entries.map(([name, { summary }]) => [name, summary]))}`,
    examples(entries.slice(0, 4).flatMap(([, command]) => command.examples.slice(0, 1))),
    "A command that reads a snapshot also takes a shelf's folder.",
    `ratebook COMMAND --help describes a command; ratebook --version prints the version.\n${exitCodes}`,
  ].join('\n\n');
}

/** The text of `ratebook NAME --help`. */
export function commandHelp(name: string, command: Command, flags: Record<string, Flag>): string {
  const rows = Object.entries(flags).map(([flag, { short, value, help }]): [string, string] => {
    return [`${short ? `-${short}, ` : '    '}--${flag}${value ? ` ${value}` : ''}`, help];
  });
  const usage = `Usage: ratebook ${name} ${command.usage}`;
  const parts = [
    `${command.summary}.`,
    usage,
    command.details,
    `Flags:\n${columns(rows)}`,
    examples(command.examples),
  ];
  return parts.filter(Boolean).join('\n\n');
}
