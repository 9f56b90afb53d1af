import { fileURLToPath } from 'node:url';
import { show } from '../../runtime/errors.js';
import { fileOf } from '../../runtime/load/location.js';
import { isUrl } from '../../runtime/values/kinds.js';
import { partsFor } from '../../shelf/shelf-index.js';
import { badOption, checkPublishOptions } from '../check-options.js';
import { cutShelf } from '../shelf/cut.js';
import type { Publication, PublishOptions } from './publish.js';
import { ShelfFolder } from './shelf-folder.js';

function pathOf(folder: unknown): string {
  const file = (isUrl(folder) || (typeof folder === 'string' && folder !== '')) && fileOf(folder);
  if (!file) throw badOption(`publish needs the path of a folder to write to, not ${show(folder)}.`);
  return typeof file === 'string' ? file : fileURLToPath(file);
}

export async function publish(options: PublishOptions, folder: string | URL): Promise<Publication> {
  checkPublishOptions(options);
  const target = new ShelfFolder(pathOf(folder));
  try {
    const index = await cutShelf(options, (name, snapshot) => target.add(name, snapshot));
    await target.commit(index, options.signal);
    const parts = partsFor(index);
    return {
      version: index.version,
      parts: parts.length,
      bytes: parts.reduce((sum, { bytes }) => sum + bytes, 0),
    };
  } finally {
    target.close();
  }
}
