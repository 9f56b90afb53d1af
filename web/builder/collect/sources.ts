import { show } from '../../runtime/errors.js';
import { asBytes, isBlob, isPromise, isUrl } from '../../runtime/values/kinds.js';
import { isRecord } from '../../runtime/values/record.js';
import { badOption } from '../check-options.js';
import type { BuildContext } from '../context.js';
import { type FileTable, isTableSource, type ReadOptions, readTable } from '../read/read-table.js';
import type { Source } from '../types.js';
import { collectFile, collectObjects } from './collect.js';
import { Collector, type ReadPlan } from './collector.js';
import type { Origin } from './faults.js';
import { joinedStyle } from './joined-style.js';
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

function isConcat(source: unknown): source is { concat: unknown } {
  return isRecord(source) && !isIterable(source) && 'concat' in source;
}

/** A source that joins no others, and what messages call it. */
type Leaf = { origin: Origin } & (
  | { file: FileTable }
  | { objects: Iterable<unknown> | AsyncIterable<unknown> }
);

function fileOf(source: unknown): FileTable | undefined {
  if (isTableSource(source)) return source;
  if (isFile(source)) return readTable(source);
  if (!isPathWithOptions(source)) return undefined;
  const { path, ...options } = source;
  return readTable(path, options);
}

/** `label` is for a source with no name; `within` are the sources that join this one. */
function leavesOf(source: unknown, label: string, within: readonly unknown[] = []): Leaf[] {
  if (isConcat(source)) {
    const { concat, ...others } = source;
    const [other] = Object.keys(others);
    if (other !== undefined)
      throw badOption(
        `The source of ${label} has ${show(other)} beside concat. Give each of its sources its own options.`,
      );
    if (!Array.isArray(concat) || concat.length === 0 || within.includes(source))
      throw badOption(`The concat of ${label} must be a list of one or more other sources.`);
    return Array.from(concat).flatMap((one, at) =>
      leavesOf(one, `${label}, concat[${at}]`, [...within, source]),
    );
  }
  const file = fileOf(source);
  if (file) return [{ file, origin: { label: file.name ?? label, file: file.name, unit: 'line' } }];
  if (isIterable(source)) return [{ objects: source, origin: { label, file: undefined, unit: 'row' } }];
  const given = isPromise(source) ? 'a promise; await it first' : show(source);
  throw badOption(
    `The source of ${label} must be a path, readTable(…) or an iterable of objects, not ${given}.`,
  );
}

async function collect(source: Source, plan: ReadPlan, context: BuildContext): Promise<RawTable> {
  const label = plan.title ?? plan.table;
  const leaves = leavesOf(source, label);
  const isJoined = leaves.length > 1;
  const origin: Origin = isJoined ? { label, file: undefined, unit: 'row' } : (leaves[0] as Leaf).origin;
  const collector = new Collector(origin, plan, context);
  for (const leaf of leaves) {
    if ('file' in leaf) await collectFile(leaf.file, leaf.origin, collector, isJoined);
    else await collectObjects(leaf.objects, leaf.origin, collector);
    collector.endSource(leaf.origin);
  }
  const { table } = collector;
  table.file = joinedStyle(
    leaves.filter((leaf) => 'file' in leaf),
    collector,
  );
  table.seal();
  return table;
}

/** Reads each source once, however many tables it feeds, and lets go of it after the last. */
export class Sources {
  readonly #shared = new Map<unknown, SharedSource>();

  constructor(readonly context: BuildContext) {}

  /** Announces a use, and returns the function that reads it. Announce all before the first read. */
  plan(source: Source, plan: ReadPlan): () => Promise<RawTable> {
    const key = isPathWithOptions(source) ? JSON.stringify(source) : source;
    const shared = this.#shared.get(key) ?? { plan, users: 0 };
    const { table, title, percentages, headings } = shared.plan;
    if (shared.users++ > 0)
      shared.plan = {
        table,
        title,
        percentages: percentages || plan.percentages,
        headings: headings && plan.headings,
      };
    this.#shared.set(key, shared);
    return () => {
      const table = shared.table ?? collect(source, shared.plan, this.context);
      if (--shared.users > 0) shared.table = table;
      else delete shared.table;
      return table;
    };
  }
}
