import { gzipSync } from 'node:zlib';
import { open } from '../../runtime/index.js';
import { buildFlags, buildJob, loadBuilder } from '../build-job.js';
import type { Arguments, Command } from '../command.js';
import { describeBook } from '../describe.js';
import { byteSize } from '../format.js';
import { checkOutput, replaceFile } from '../output-file.js';
import { printJson, tell } from '../terminal.js';
import type { Wording } from '../wording.js';

async function run(args: Arguments, wording: Wording): Promise<number> {
  const { options, output, inputs, warnings } = await buildJob(args, wording);
  checkOutput(output, inputs);
  const { build } = await loadBuilder();
  // One config serves both commands, and a snapshot is never split.
  const { split: _split, ...buildOptions } = options;
  const snapshot = await build(buildOptions);
  const { info } = await open(snapshot);
  const bytes = output.endsWith('.gz') ? gzipSync(snapshot, { level: 9 }) : snapshot;
  replaceFile(output, bytes);
  tell(`${describeBook(info)}\nWrote ${output}, ${byteSize(bytes.length)}.`);
  if (args.has('json')) printJson({ output, bytes: bytes.length, info, warnings });
  return 0;
}

export const buildCommand: Command = {
  summary: 'Build a snapshot from a file of prices, or from a config',
  usage: '[FILE] -o SNAPSHOT [flags]',
  details: `FILE is CSV, TSV, JSON, JSON Lines, xlsx, ods or Parquet, gzipped or not; - is standard input. Its form is detected;
the flags from --format on settle what cannot be. Rules, ranges, lookups, adjustments, resources and calendars
need a config: the options of build() as JSON, with paths relative to it. A build that fails leaves the old snapshot
as it was.`,
  flags: {
    output: { short: 'o', value: 'PATH', help: 'The snapshot to write; gzipped if the name ends in .gz' },
    ...buildFlags,
  },
  examples: [
    'ratebook build prices.csv -o shop.ratebook',
    'ratebook build fares.xlsx -o fares.ratebook --amount Fare --conditions From,To,Class',
    'ratebook build tarifs.csv -o shop.ratebook --decimal , --date-order dmy --fields zip=string',
    'ratebook build tiers.csv -o plans.ratebook --up-to quantity=up_to --tiers graduated --flat fee',
    'ratebook build --config ratebook.config.json -o shop.ratebook',
  ],
  run,
};
