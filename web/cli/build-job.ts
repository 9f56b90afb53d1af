// What `build` and `publish` share: their flags, and the options that those and a config add up to.
import { checkPublishOptions } from '../builder/check-options.js';
import type { BuildProgress, PublishOptions } from '../builder/index.js';
import { show } from '../runtime/errors.js';
import { type Arguments, type Flag, usageError } from './command.js';
import { readConfig } from './config.js';
import { flagChoice } from './flag-choice.js';
import { counted } from './format.js';
import { priceFlags, priceOptions } from './price-flags.js';
import { given, readerFlags, readerOptions, shapeFlags } from './reader-flags.js';
import { showStatus, tell } from './terminal.js';
import type { Wording } from './wording.js';

export const buildFlags = {
  config: { short: 'c', value: 'PATH', help: 'A JSON file with the options of build()' },
  concat: { value: 'FILE', repeats: true, help: 'A further file of prices, read after the first' },
  ...priceFlags,
  'time-zone': { value: 'NAME', help: 'The zone of local times, such as Europe/Berlin; default UTC' },
  strict: { help: 'Fail on any warning, and write nothing' },
  ...readerFlags,
  json: { help: 'Also print what was built as JSON' },
} satisfies Record<string, Flag>;

/** A build as a command line asks for it. */
export interface BuildJob {
  options: PublishOptions;
  output: string;
  /** The files that it reads. */
  inputs: string[];
  /** Fills as it runs. */
  warnings: string[];
}

/** The other commands start faster without the readers. */
export const loadBuilder = () => import('../builder/index.js');

const statusEveryMs = 100;

function progressLine(): (progress: BuildProgress) => void {
  let shownAt = Number.NEGATIVE_INFINITY;
  return ({ phase, table, rows, loaded, total }) => {
    if (phase === 'read' && performance.now() - shownAt < statusEveryMs) return;
    shownAt = performance.now();
    const share = loaded && total ? `, ${Math.floor((100 * loaded) / total)}%` : '';
    showStatus(`${phase === 'read' ? 'Reading' : 'Indexing'} ${table}: ${counted(rows, 'row')}${share}`);
  };
}

export async function buildJob(args: Arguments, wording: Wording): Promise<BuildJob> {
  const {
    name,
    words: [file, extra],
  } = args;
  const configPath = args.text('config');
  if (extra !== undefined)
    throw usageError(
      `${name} takes one file of prices, so ${show(extra)} is too much. Use --concat or --config for more.`,
    );
  if (file === undefined && configPath === undefined)
    throw usageError(`${name} needs a file of prices, or --config. See ratebook ${name} --help.`);
  const further = args.all('concat');
  if (file === undefined && further.length > 0) throw usageError('--concat needs a first file of prices.');
  const output = args.required('output');
  const reader = readerOptions(args);
  const { config, files } =
    configPath === undefined ? { config: {}, files: [] } : readConfig(configPath, reader);
  const inputs = [file, ...further, configPath, ...files.map(({ path }) => path)].filter(
    (path) => path !== undefined,
  );
  if (configPath !== undefined) wording.useConfig(inputs, flagChoice(args, config, files));

  const { readTable } = await loadBuilder();
  const read = (path: string) =>
    path === '-' ? readTable(process.stdin, { ...reader, name: 'standard input' }) : readTable(path, reader);
  const source = file && (further.length > 0 ? { concat: [file, ...further].map(read) } : read(file));
  const warnings: string[] = [];
  const options: PublishOptions = {
    ...config,
    ...(given({
      prices: priceOptions(args, config.prices, source),
      timeZone: args.text('time-zone'),
      split: args.text('split'),
      strict: args.has('strict') || undefined,
    }) as PublishOptions),
    onProgress: progressLine(),
    onWarning: ({ message }) => {
      const worded = wording.of(message);
      warnings.push(worded);
      tell(`Warning: ${worded}`);
    },
  };
  if ([options.prices, options.resources, options.calendar].every((table) => table === undefined)) {
    // A misspelt table is the likelier fault, and has the better message.
    checkPublishOptions(options);
    throw usageError(`${configPath} names nothing to build. Add prices, resources or calendar.`);
  }
  const unused = Object.keys(shapeFlags).find((flag) => args.has(flag));
  if (unused && file === undefined && !files.some(({ holdsPrices }) => holdsPrices))
    throw usageError(`--${unused} is for a file of prices. For another table, set the option in its source.`);
  return { options, output, inputs, warnings };
}
