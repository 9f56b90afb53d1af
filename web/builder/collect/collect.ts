import { RatebookError, show, ValueFault } from '../../runtime/errors.js';
import { isError } from '../../runtime/values/kinds.js';
import { isRecord } from '../../runtime/values/record.js';
import { matchingNames } from '../names.js';
import { KeyColumns } from '../read/key-columns.js';
import type { TableSource } from '../read/table-source.js';
import type { BuildProgress } from '../types.js';
import type { Collector, Sink } from './collector.js';
import type { Origin } from './faults.js';
import { InheritedCells } from './inherited-cells.js';
import type { RawTable } from './raw-table.js';
import type { Part } from './row-places.js';

const rowsBetweenReports = 16_384;

function keep(table: RawTable, sink: Sink, row: number, name: string, cell: unknown): void {
  try {
    sink?.set(row, cell);
  } catch (fault) {
    if (!(fault instanceof ValueFault)) throw fault;
    table.fault(row, name, fault);
    if (fault.pastLimit) table.faults.throwIfAny();
  }
}

/** Reads a file's rows into columns. `isJoined` is whether the table has other sources too. */
export async function collectFile(
  source: TableSource,
  origin: Origin,
  collector: Collector,
  isJoined: boolean,
): Promise<void> {
  const { table, plan, context } = collector;
  const parts = new Map<string | undefined, Part>();
  const partOf = (sheet: string | undefined) => {
    if (!parts.has(sheet)) parts.set(sheet, collector.addPart({ ...origin, sheet }));
    return parts.get(sheet) as Part;
  };
  let bytes: Pick<BuildProgress, 'loaded' | 'total'> = {};
  const batches = source.batches({
    signal: context.signal,
    percentages: plan.percentages,
    headings: plan.headings,
    namesSheet: isJoined || undefined,
    onProgress: (loaded, total) => {
      bytes = { loaded, total };
    },
    onWarning: context.onReaderWarning,
    onFault: (fault) => table.faults.add(fault, false, partOf(fault.sheet)),
  });
  for await (const { columns, rows, lines, sheet, places, advisor } of batches) {
    const sinks = collector.sinksOf(columns, plan.id && matchingNames(plan.id, columns)[0]);
    const part = partOf(sheet);
    part.advisor ??= advisor;
    for (let index = 0; index < rows.length; index++) {
      const cells = rows[index] as unknown[];
      const row = table.addRow(lines[index] as number, part, places?.[index]);
      for (let at = 0; at < cells.length; at++) keep(table, sinks[at], row, columns[at] as string, cells[at]);
    }
    await context.report({ phase: 'read', table: plan.table, rows: table.rows, ...bytes });
  }
}

function refuseAsRow(table: RawTable, part: Part, item: unknown, line: number): void {
  if (ArrayBuffer.isView(item))
    throw new RatebookError(
      'INVALID_INPUT',
      `${part.label}: the source gives bytes. Wrap it in readTable(…).`,
    );
  table.faults.add(
    { message: `${show(item)} is not a row; give a plain object with a key a column`, line },
    false,
    part,
  );
}

function objectReader(collector: Collector, part: Part): (item: unknown) => void {
  const { table, plan } = collector;
  const keys = new KeyColumns();
  const names: string[] = [];
  let sinks: Sink[] = [];
  // Rows mostly have the keys of the row before, in the same order.
  const lastNames: (string | undefined)[] = [];
  const lastSinks: Sink[] = [];
  let line = 0;
  const inherited = new InheritedCells((column, message) =>
    table.faults.add({ message, line, column }, false, part),
  );
  const findSink = (name: string, object: object): Sink => {
    try {
      const position = keys.positionOf(name, object);
      if (position === names.length) {
        names.push(name);
        sinks = collector.sinksOf(names, plan.id);
      }
      return sinks[position];
    } catch (fault) {
      if (!(fault instanceof ValueFault)) throw fault;
      table.faults.add({ message: fault.message, line }, false, part);
      return undefined;
    }
  };
  return (item) => {
    line++;
    let object = item as Record<string, unknown>;
    if (object?.constructor !== Object || Object.getPrototypeOf(object) !== Object.prototype) {
      if (!isRecord(item)) return refuseAsRow(table, part, item, line);
      object = inherited.flatten(item);
    }
    const row = table.addRow(line, part);
    let at = 0;
    for (const name in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free in a for-in loop
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      if (lastNames[at] !== name) {
        const position = keys.settled(name);
        lastNames[at] = position === undefined ? undefined : name;
        lastSinks[at] = position === undefined ? findSink(name, object) : sinks[position];
      }
      keep(table, lastSinks[at++], row, name, object[name]);
    }
  };
}

/** Reads an iterable of objects into columns. */
export async function collectObjects(
  source: Iterable<unknown> | AsyncIterable<unknown>,
  origin: Origin,
  collector: Collector,
): Promise<void> {
  const { table, plan, context } = collector;
  const add = objectReader(collector, collector.addPart(origin));
  const report = () => context.report({ phase: 'read', table: plan.table, rows: table.rows });
  let seen = 0;
  try {
    if (Symbol.asyncIterator in source) {
      for await (const item of source) {
        context.signal?.throwIfAborted();
        add(item);
        if (++seen % rowsBetweenReports === 0) await report();
      }
    } else {
      for (const item of source) {
        add(item);
        if (++seen % rowsBetweenReports === 0) await report();
      }
    }
  } catch (cause) {
    if (cause instanceof RatebookError || context.signal?.aborted) throw cause;
    const reason = isError(cause) ? cause.message : show(cause);
    throw new RatebookError(
      'LOAD_FAILED',
      `The source of ${origin.label} failed after ${seen} rows: ${reason}`,
      { cause },
    );
  }
  await report();
}
