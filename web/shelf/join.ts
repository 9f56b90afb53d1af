import { Engine } from '../runtime/core/engine.js';
import type { CoreModule } from '../runtime/core/module.js';
import { join } from '../runtime/load/chunks.js';
import { bookIn } from '../runtime/open.js';
import type { Book, OpenOptions } from '../runtime/types.js';
import { filterTerms, mapRule } from '../runtime/values/rule.js';
import { readOnly, type ShelfIndex, type SplitKind, splitReader } from './shelf-index.js';

/** A book of the values in `only`, or of all. `snapshots` are the unpacked parts, in the order of `partsFor`. */
export function joinParts(
  index: ShelfIndex,
  only: readonly unknown[] | undefined,
  snapshots: Uint8Array[],
  core: CoreModule,
  settings: OpenOptions,
): Book {
  const engine = new Engine(core);
  const sizes = Uint32Array.from(snapshots, ({ length }) => length);
  const head = Uint8Array.from(atob(index.head), (byte) => byte.charCodeAt(0));
  const isText = index.kind?.type === 'string';
  const request = engine.request('join').u32(head.length).bytes(head).text(index.version).numbers(sizes);
  request.optional(only, () => request.list(readOnly(index, only), (value) => request.value(value, isText)));
  request.optional(only && index.values, (values) => {
    const read = splitReader(index.kind as SplitKind);
    request.list(values, ({ value }) => request.rule(mapRule(filterTerms(value), read), isText));
  });
  const size = sizes.reduce((sum, each) => sum + each, 0);
  engine.placeSnapshot(join(snapshots, size));
  engine.send(request);
  return bookIn(engine, settings);
}
