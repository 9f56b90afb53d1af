import { fileURLToPath } from 'node:url';
import { show } from '../../runtime/errors.js';
import { fileOf } from '../../runtime/load/location.js';
import { isUrl } from '../../runtime/values/kinds.js';
import { sizeOf } from '../../shelf/shelf-index.js';
import { badOption, checkPublishOptions } from '../check-options.js';
import { cutShelf } from '../shelf/cut.js';
import type { Publication, PublishOptions } from './publish.js';
import { ShelfFolder } from './shelf-folder.js';

function pathOf(folder: unknown): string {
  const file = (isUrl(folder) || (typeof folder === 'string' && folder !== '')) && fileOf(folder);
  if (!file) throw badOption(`publish needs the path of a folder to write to, not ${show(folder)}.`);
  return typeof file === 'string' ? file : fileURLToPath(file);
}

/** `publish`, with what the command says of the result. Opening the whole shelf for that could take long. */
export async function writeShelf(options: PublishOptions, folder: string | URL) {
  checkPublishOptions(options);
  const target = new ShelfFolder(pathOf(folder));
  try {
    const { index, info } = await cutShelf(options, (name, snapshot) => target.add(name, snapshot));
    await target.commit(index, options.signal);
    return { index, info, publication: { version: index.version, ...sizeOf(index) } };
  } finally {
    target.close();
  }
}

export async function publish(options: PublishOptions, folder: string | URL): Promise<Publication> {
  return (await writeShelf(options, folder)).publication;
}
