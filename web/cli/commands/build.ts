import { gzipSync } from 'node:zlib';
import type { BuildOptions, BuildProgress } from '../../builder/index.js';
import { show } from '../../runtime/errors.js';
import { open } from '../../runtime/index.js';
import { isRecord } from '../../runtime/values/record.js';
import { type Arguments, type Command, usageError } from '../command.js';
import { readConfig } from '../config.js';
import { describeBook } from '../describe.js';
import { flagChoice } from '../flag-choice.js';
import { byteSize, counted } from '../format.js';
import { checkOutput, replaceFile } from '../output-file.js';
import { given, readerFlags, readerOptions } from '../reader-flags.js';
import { printJson, showStatus, tell } from '../terminal.js';
import type { Wording } from '../wording.js';

const statusEveryMs = 100;

function declaredTypes(args: Arguments): [string, string][] {
  return (args.list('fields') ?? []).map((item) => {
    const [, name, type] = /^(.+)[=:] *(\w+)$/s.exec(item) ?? [];
    if (name && type) return [name.trim(), type];
    throw usageError(`--fields takes NAME=TYPE, such as zip=string, not ${show(item)}.`);
  });
}

/** The config's price options, with what the flags set in their place. */
function priceOptions(args: Arguments, configured: unknown, source: unknown): unknown {
  if (configured !== undefined && !isRecord(configured)) return configured;
  const types = declaredTypes(args);
  const flagged = given({
    source,
    id: args.text('id'),
    amount: args.text('amount'),
    conditions: args.list('conditions'),
    priority: args.text('priority'),
    prefer: args.list('prefer'),
    fields:
      types.length > 0 ? { ...(configured?.fields as object), ...Object.fromEntries(types) } : undefined,
  });
  return configured || Object.keys(flagged).length > 0 ? { ...configured, ...flagged } : undefined;
}

function progressLine(): (progress: BuildProgress) => void {
  let shownAt = Number.NEGATIVE_INFINITY;
  return ({ phase, table, rows, loaded, total }) => {
    if (phase === 'read' && performance.now() - shownAt < statusEveryMs) return;
    shownAt = performance.now();
    const share = loaded && total ? `, ${Math.floor((100 * loaded) / total)}%` : '';
    showStatus(`${phase === 'read' ? 'Reading' : 'Indexing'} ${table}: ${counted(rows, 'row')}${share}`);
  };
}

async function run(args: Arguments, wording: Wording): Promise<number> {
  const [file, extra] = args.words;
  const configPath = args.text('config');
  if (extra !== undefined)
    throw usageError(`build takes one file of prices, so ${show(extra)} is too much. Use --config for more.`);
  if (file === undefined && configPath === undefined)
    throw usageError('build needs a file of prices, or --config. See ratebook build --help.');
  const output = args.required('output');
  const reader = readerOptions(args);
  const { config, files } =
    configPath === undefined ? { config: {}, files: [] } : readConfig(configPath, reader);
  const inputs = [file, configPath, ...files.map(({ path }) => path)].filter((path) => path !== undefined);
  if (configPath !== undefined) wording.useConfig(inputs, flagChoice(args, config, files));
  checkOutput(output, inputs);

  // The other commands start faster without the readers.
  const { build, readTable } = await import('../../builder/index.js');
  const source =
    file === '-'
      ? readTable(process.stdin, { ...reader, name: 'standard input' })
      : file && readTable(file, reader);
  const options = {
    ...config,
    ...given({
      prices: priceOptions(args, config.prices, source),
      timeZone: args.text('time-zone'),
      strict: args.has('strict') || undefined,
    }),
  };
  const warnings: string[] = [];
  const snapshot = await build({
    ...(options as BuildOptions),
    onProgress: progressLine(),
    onWarning: ({ message }) => {
      const worded = wording.of(message);
      warnings.push(worded);
      tell(`Warning: ${worded}`);
    },
  });
  const { info } = await open(snapshot);
  if (Object.keys(info.tables).length === 0)
    throw usageError(`${configPath} names nothing to build. Add prices, resources or calendar.`);
  const bytes = output.endsWith('.gz') ? gzipSync(snapshot, { level: 9 }) : snapshot;
  replaceFile(output, bytes);
  tell(`${describeBook(info)}\nWrote ${output}, ${byteSize(bytes.length)}.`);
  if (args.has('json')) printJson({ output, bytes: bytes.length, info, warnings });
  return 0;
}

export const buildCommand: Command = {
  summary: 'Build a snapshot from a file of prices, or from a config',
  usage: '[FILE] -o SNAPSHOT [flags]',
  details: `FILE is CSV, TSV, JSON, JSON Lines or xlsx, gzipped or not; - is standard input. How it is written is detected;
the flags from --format on settle what cannot be. Rules, ranges, resources and calendars need a config:
the options of build() as JSON, with paths relative to it. A build that fails leaves the old snapshot as it was.`,
  flags: {
    output: { short: 'o', value: 'PATH', help: 'The snapshot to write; gzipped if the name ends in .gz' },
    config: { short: 'c', value: 'PATH', help: 'A JSON file with the options of build()' },
    id: { option: 'prices.id', value: 'COLUMN', help: 'The id; default a column named id, else row numbers' },
    amount: {
      option: 'prices.amount',
      value: 'COLUMN',
      help: 'The amount; default the column named amount, price, value or rate',
    },
    conditions: {
      option: 'prices.conditions',
      value: 'A,B',
      repeats: true,
      help: 'The columns that a price depends on; default all others',
    },
    priority: { option: 'prices.priority', value: 'COLUMN', help: 'A column of numbers; the higher wins' },
    prefer: {
      option: 'prices.prefer',
      value: 'A,B',
      repeats: true,
      help: 'How to rank: priority, specific, lowest, first',
    },
    fields: {
      option: 'prices.fields',
      value: 'A=TYPE',
      repeats: true,
      help: 'Types: string, integer, decimal, boolean, date, datetime',
    },
    'time-zone': { value: 'NAME', help: 'The zone of local times, such as Europe/Berlin; default UTC' },
    strict: { help: 'Fail on any warning, and write nothing' },
    ...readerFlags,
    json: { help: 'Also print what was built as JSON' },
  },
  examples: [
    'ratebook build prices.csv -o shop.ratebook',
    'ratebook build fares.xlsx -o fares.ratebook --amount Fare --conditions From,To,Class',
    'ratebook build tarifs.csv -o shop.ratebook --decimal , --date-order dmy --fields zip=string',
    'ratebook build --config ratebook.config.json -o shop.ratebook',
  ],
  run,
};
