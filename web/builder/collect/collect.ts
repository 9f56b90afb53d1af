import { RatebookError, show, ValueFault } from '../../runtime/errors.js';
import { foldName } from '../../runtime/values/folding.js';
import { isError } from '../../runtime/values/kinds.js';
import { isRecord } from '../../runtime/values/record.js';
import type { BuildContext } from '../context.js';
import { matchingNames } from '../names.js';
import { KeyColumns } from '../read/key-columns.js';
import type { TableSource } from '../read/table-source.js';
import type { BuildProgress } from '../types.js';
import { InheritedCells } from './inherited-cells.js';
import { IdColumn, RawColumn } from './raw-column.js';
import { RawTable } from './raw-table.js';

/** What the build will want of a source, so that reading keeps no more than that. */
export interface ReadPlan {
  table: BuildProgress['table'];
  /** What messages call rows that come from no file; default `table`. */
  title?: string | undefined;
  /** Whether it matters which of a workbook's numbers are shown as percentages. */
  percentages?: boolean | undefined;
  /** The column that is expected to hold ids. */
  id?: string | undefined;
  /** The only columns to keep; default all. */
  only?: readonly string[] | undefined;
}

type Sink = RawColumn | IdColumn | undefined;

const rowsBetweenReports = 16_384;

export const labelOf = ({ title, table }: ReadPlan) => title ?? table;

function addColumn(table: RawTable, name: string, plan: ReadPlan, holdsIds: boolean): Sink {
  const wanted = plan.only?.some((kept) => foldName(kept) === foldName(name)) ?? true;
  const sink = holdsIds ? new IdColumn() : wanted ? new RawColumn() : undefined;
  table.addColumn(name, sink);
  return sink;
}

function keep(table: RawTable, sink: Sink, row: number, name: string, cell: unknown): void {
  try {
    sink?.set(row, cell);
  } catch (fault) {
    if (!(fault instanceof ValueFault)) throw fault;
    table.fault(row, name, fault);
    if (fault.pastLimit) table.faults.throwIfAny();
  }
}

/** Reads a file's rows into columns. */
export async function collectFile(
  source: TableSource,
  plan: ReadPlan,
  context: BuildContext,
): Promise<RawTable> {
  const table = new RawTable(
    { label: source.name ?? labelOf(plan), file: source.name, unit: 'line' },
    context,
    source,
  );
  const sinks: Sink[] = [];
  let bytes: Pick<BuildProgress, 'loaded' | 'total'> = {};
  const batches = source.batches({
    signal: context.signal,
    percentages: plan.percentages,
    onProgress: (loaded, total) => {
      bytes = { loaded, total };
    },
    onWarning: context.onReaderWarning,
    onFault: (fault) => table.faults.add(fault),
  });
  for await (const { columns, rows, lines } of batches) {
    for (const name of columns.slice(sinks.length)) {
      const holdsIds = plan.id !== undefined && matchingNames(plan.id, columns)[0] === name;
      sinks.push(addColumn(table, name, plan, holdsIds));
    }
    for (let index = 0; index < rows.length; index++) {
      const cells = rows[index] as unknown[];
      const row = table.addRow(lines[index] as number);
      for (let at = 0; at < cells.length; at++) keep(table, sinks[at], row, columns[at] as string, cells[at]);
    }
    await context.report({ phase: 'read', table: plan.table, rows: table.rows, ...bytes });
  }
  table.seal();
  return table;
}

function refuseAsRow(table: RawTable, plan: ReadPlan, item: unknown, line: number): void {
  if (ArrayBuffer.isView(item))
    throw new RatebookError(
      'INVALID_INPUT',
      `${labelOf(plan)}: the source gives bytes. Wrap it in readTable(…).`,
    );
  table.faults.add({ message: `${show(item)} is not a row; give a plain object with a key a column`, line });
}

function objectReader(table: RawTable, plan: ReadPlan): (item: unknown) => void {
  const keys = new KeyColumns();
  const sinks: Sink[] = [];
  // Rows mostly have the keys of the row before, in the same order.
  const lastNames: (string | undefined)[] = [];
  const lastSinks: Sink[] = [];
  let line = 0;
  const inherited = new InheritedCells((column, message) => table.faults.add({ message, line, column }));
  const findSink = (name: string, object: object): Sink => {
    try {
      const position = keys.positionOf(name, object);
      if (position === sinks.length) sinks.push(addColumn(table, name, plan, name === plan.id));
      return sinks[position];
    } catch (fault) {
      if (!(fault instanceof ValueFault)) throw fault;
      table.faults.add({ message: fault.message, line });
      return undefined;
    }
  };
  return (item) => {
    line++;
    let object = item as Record<string, unknown>;
    if (object?.constructor !== Object || Object.getPrototypeOf(object) !== Object.prototype) {
      if (!isRecord(item)) return refuseAsRow(table, plan, item, line);
      object = inherited.flatten(item);
    }
    const row = table.addRow(line);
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
  plan: ReadPlan,
  context: BuildContext,
): Promise<RawTable> {
  const table = new RawTable({ label: labelOf(plan), file: undefined, unit: 'row' }, context);
  const add = objectReader(table, plan);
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
      `The source of ${labelOf(plan)} failed after ${seen} rows: ${reason}`,
      { cause },
    );
  }
  await report();
  table.seal();
  return table;
}
