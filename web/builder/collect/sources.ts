import { show } from '../../runtime/errors.js';
import { asBytes, isBlob, isPromise, isUrl } from '../../runtime/values/kinds.js';
import { isRecord } from '../../runtime/values/record.js';
import { badOption } from '../check-options.js';
import type { BuildContext } from '../context.js';
import { isTableSource, type ReadOptions, readTable } from '../read/read-table.js';
import type { Source } from '../types.js';
import { collectFile, collectObjects, labelOf, type ReadPlan } from './collect.js';
import type { RawTable } from './raw-table.js';

interface SharedSource {
  plan: ReadPlan;
  users: number;
  table?: Promise<RawTable>;
}

function isIterable(source: unknown): source is Iterable<unknown> | AsyncIterable<unknown> {
  return (
    typeof source === 'object' &&
    source !== null &&
    (Symbol.iterator in source || Symbol.asyncIterator in source)
  );
}

function isFile(source: unknown): source is string | URL | Uint8Array | ArrayBuffer | Blob {
  return typeof source === 'string' || isUrl(source) || asBytes(source) !== undefined || isBlob(source);
}

function isPathWithOptions(source: unknown): source is { path: string } & ReadOptions {
  return isRecord(source) && !isTableSource(source) && !isIterable(source) && typeof source.path === 'string';
}

function collect(source: Source, plan: ReadPlan, context: BuildContext): Promise<RawTable> {
  if (isTableSource(source)) return collectFile(source, plan, context);
  if (isFile(source)) return collectFile(readTable(source), plan, context);
  if (isPathWithOptions(source)) {
    const { path, ...options } = source;
    return collectFile(readTable(path, options), plan, context);
  }
  if (isIterable(source)) return collectObjects(source, plan, context);
  const given = isPromise(source) ? 'a promise; await it first' : show(source);
  throw badOption(
    `The source of ${labelOf(plan)} must be a path, readTable(…) or an iterable of objects, not ${given}.`,
  );
}

/** Reads each source once, however many tables it feeds, and lets go of it after the last. */
export class Sources {
  readonly #shared = new Map<unknown, SharedSource>();

  constructor(readonly context: BuildContext) {}

  /** Announces a use, and returns the function that reads it. Announce all before the first read. */
  plan(source: Source, plan: ReadPlan): () => Promise<RawTable> {
    const key = isPathWithOptions(source) ? JSON.stringify(source) : source;
    const shared = this.#shared.get(key) ?? { plan, users: 0 };
    const { table, title, percentages } = shared.plan;
    if (shared.users++ > 0) shared.plan = { table, title, percentages: percentages || plan.percentages };
    this.#shared.set(key, shared);
    return () => {
      const table = shared.table ?? collect(source, shared.plan, this.context);
      if (--shared.users > 0) shared.table = table;
      else delete shared.table;
      return table;
    };
  }
}
