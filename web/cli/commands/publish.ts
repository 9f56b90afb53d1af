import { buildFlags, buildJob } from '../build-job.js';
import type { Command } from '../command.js';
import { describeBook, describeShelf } from '../describe.js';
import { printJson, tell } from '../terminal.js';

export const publishCommand: Command = {
  summary: 'Build a shelf: a folder of static files that loads in parts',
  usage: '[FILE] [--split NAME] -o FOLDER [flags]',
  details: `FILE, the config and the flags are those of build, and a config may also have split. Only the parts that changed
are written, and those of the version before stay. A run that fails or is killed leaves the old version as it was.`,
  flags: {
    output: { short: 'o', value: 'FOLDER', help: 'The folder to write to; made if it is missing' },
    split: { value: 'NAME', help: 'The condition, or the field of the resources, whose values load apart' },
    ...buildFlags,
  },
  examples: [
    'ratebook publish prices.csv --split offering -o public/shop',
    'ratebook publish --config ratebook.config.json --split city -o public/homes',
  ],
  async run(args, wording) {
    const { options, output, warnings } = await buildJob(args, wording);
    const { writeShelf } = await import('../../builder/publish/publish.node.js');
    const { index, info: built, publication } = await writeShelf(options, output);
    const { memoryBytes: _ofTheBuild, ...info } = built;
    const shelf = describeShelf({ ...index, ...publication });
    tell(`${describeBook(built)}\n${shelf}\nPublished version ${index.version} to ${output}.`);
    if (args.has('json')) printJson({ output, ...publication, info, warnings });
    return 0;
  },
};
