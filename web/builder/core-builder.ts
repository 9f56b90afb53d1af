import { constants, enums } from '../runtime/core/boundary.js';
import { Engine } from '../runtime/core/engine.js';
import type { Member } from '../runtime/core/enums.js';
import type { Request } from '../runtime/core/request.js';
import { offsetMarginMs } from '../runtime/core/schema.js';
import { RatebookError, ValueFault } from '../runtime/errors.js';
import { instantiateCore } from '../runtime/load/wasm.js';
import type { CalendarRuleName, Clash, WasmSource } from '../runtime/types.js';
import { ruleText } from '../runtime/values/schedule.js';
import type { Zone } from '../runtime/values/zone.js';
import type { CalendarData, ColumnData, DuplicateId, PricesData, TableData } from './table-data.js';
import { TextList } from './text-list.js';

export type * from './table-data.js';
export { TextList };

const shownOverbookings = 20;
/** The core holds a batch of cells in far more memory than a column takes. */
const cellsInBatch = 4096;

/** How many resources have more reservations than seats, and the first clash of each of the first 20. */
export interface Overbooked {
  count: number;
  examples: Clash[];
}

/** What is wrong with the cell at `index`. If it lacks a subject, `problem` should follow the cell as it was written. */
export type CellFault = [index: number, problem: string, lacksSubject: boolean];

type Cells = Exclude<ColumnData['values'], TextList>;

function indexOf(items: readonly { name: string }[], name: string | undefined): number {
  return name === undefined ? constants.noIndex : items.findIndex((item) => item.name === name);
}

function writeField(
  request: Request,
  { name, type, ids, rules }: Omit<ColumnData, 'values' | 'codes'>,
): Request {
  return request
    .text(name.normalize())
    .member('FieldType', type)
    .member('Collation', ids ? 'ids' : 'codePoint')
    .member('CellForm', rules ? 'rule' : 'single');
}

function writeCells(request: Request, cells: Cells, isText: boolean): void {
  request.list(cells, (cell) => request.input(cell, isText));
}

function writeColumn(request: Request, column: ColumnData, rows: number): void {
  const { type, values, codes } = column;
  writeField(request, column);
  if (values instanceof TextList) request.u32(values.length).bytes(values.encoded.written());
  else writeCells(request, values, type === 'string');
  request.optional(codes, (all) => request.numbers(all.subarray(0, rows)));
}

function writeTable(request: Request, name: string, { rows, columns, id, numbered }: TableData): void {
  request.text(name).list(columns, (column) => writeColumn(request, column, rows));
  request.u32(indexOf(columns, id)).flag(numbered);
}

function writePricing(
  request: Request,
  { columns, amount, priority, prefer, conditions, stays, terms, percentRows }: PricesData,
): void {
  request.u32(indexOf(columns, amount)).u32(indexOf(columns, priority));
  request.list(prefer, (step) => request.member('Step', step));
  request.list(conditions, ({ name, kind, first, upper, through }) => {
    request.text(name.normalize()).member('ConditionKind', kind);
    request.u32(indexOf(columns, first)).u32(indexOf(columns, upper)).flag(through);
  });
  request.optional(stays, ({ resource, date, weekday, nights }) => {
    for (const name of [resource, date, weekday, nights]) request.u32(indexOf(conditions, name));
  });
  request.list(terms, ([name, value]) => {
    request.text(name);
    if (typeof value === 'string') request.value(value.normalize(), true);
    else if (typeof value === 'boolean') request.value(Number(value), false);
    else if ('value' in value) request.value(value.value, value.isText);
    else request.value('decimal' in value ? value.decimal : null, false);
    request.u32(indexOf(columns, typeof value === 'object' && 'field' in value ? value.field : undefined));
  });
  request.numbers(percentRows);
}

/**
 * Hands typed columns to the core, which checks, sorts, packs and indexes them. Each `add` returns the first 20
 * duplicate ids, and adds nothing if there are any. A calendar needs the resources first.
 */
export class CoreBuilder {
  readonly #engine: Engine;
  readonly #zone: Zone;
  #resourceFields: { name: string }[] = [];

  private constructor(engine: Engine, zone: Zone) {
    this.#engine = engine;
    this.#zone = zone;
    engine.send(engine.request('startBuild').text(zone.name));
  }

  static async create(zone: Zone, wasm?: WasmSource, memoryLimit?: number): Promise<CoreBuilder> {
    return new CoreBuilder(new Engine(await instantiateCore(wasm, memoryLimit)), zone);
  }

  /** A rule that is written as text, as it is stored. Throws a ValueFault. */
  readRule(rule: CalendarRuleName, value: unknown): string {
    const request = this.#engine
      .request('readRule')
      .member('RuleKind', rule)
      .value(ruleText(rule, value), true);
    try {
      return this.#engine.send(request);
    } catch (error) {
      throw error instanceof RatebookError && error.code === 'INVALID_INPUT'
        ? new ValueFault(error.message)
        : error;
    }
  }

  /** The cells that a column with so many decimals cannot hold. */
  checkCells(
    column: Omit<ColumnData, 'codes'> & { values: Cells },
    decimals: number,
    role: Member<'CellRole'>,
  ): CellFault[] {
    const faults: CellFault[] = [];
    for (let start = 0; start < column.values.length; start += cellsInBatch) {
      const request = writeField(this.#engine.request('checkCells'), column)
        .u32(decimals)
        .member('CellRole', role);
      writeCells(request, column.values.slice(start, start + cellsInBatch), column.type === 'string');
      for (const [index, ...fault] of this.#engine.send<CellFault[]>(request))
        faults.push([start + index, ...fault]);
    }
    return faults;
  }

  /** The rows whose range ends before it starts, and those where it ends as it starts. */
  checkRanges(start: ColumnData, end: ColumnData, rows: number): { reversed: number[]; empty: number[] } {
    const request = this.#engine.request('checkRanges');
    for (const column of [start, end]) writeColumn(request, column, rows);
    const reversed = this.#engine.send<number>(request);
    const { words } = this.#engine;
    return { reversed: [...words.subarray(0, reversed)], empty: [...words.subarray(reversed)] };
  }

  /** `currency` is the column that the core takes for the currency. */
  addPrices(name: string, prices: PricesData): { duplicates: DuplicateId[]; currency?: string } {
    const request = this.#engine.request('addPrices');
    writeTable(request, name, prices);
    writePricing(request, prices);
    const { duplicates, result } = this.#add(request);
    return { duplicates, currency: result ?? undefined };
  }

  addResources(resources: TableData): DuplicateId[] {
    const request = this.#engine.request('addTable');
    this.#resourceFields = resources.columns.map(({ name }) => ({ name }));
    writeTable(request, 'resources', resources);
    return this.#add(request).duplicates;
  }

  addCalendar({ from, to, listedDaysOnly, rules, reservations, whole }: CalendarData): DuplicateId[] {
    const request = this.#engine.request('addCalendar');
    writeTable(request, 'reservations', reservations);
    request.f64(from).f64(to).flag(listedDaysOnly);
    request.list(enums.RuleKind, (name) => {
      const rule = rules[name] ?? null;
      const [value, field] = typeof rule === 'object' ? [null, rule?.field] : [rule];
      request.text(name).value(value, true).u32(indexOf(this.#resourceFields, field));
    });
    const { starts, offsets } = this.#zone.offsetTable(from - offsetMarginMs, to + offsetMarginMs);
    request.list(starts, (start, index) => request.f64(start).f64(offsets[index] as number));
    const blocks = new Uint32Array(whole.length).map((_, row) => row).filter((row) => whole[row]);
    return this.#add(request.numbers(blocks)).duplicates;
  }

  /** The engine is then the caller's to dispose. */
  finish(): { snapshot: Uint8Array; engine: Engine; overbooked: Overbooked } {
    const engine = this.#engine;
    const overbooked = engine.send<Overbooked>(engine.request('finishBuild').u32(shownOverbookings));
    return { snapshot: engine.blob.slice(), engine, overbooked };
  }

  #add(request: Request): { duplicates: DuplicateId[]; result?: string | null } {
    try {
      return { duplicates: [], result: this.#engine.send(request) };
    } catch (error) {
      if (!(error instanceof RatebookError && 'duplicates' in error)) throw error;
      return { duplicates: error.duplicates as DuplicateId[] };
    }
  }
}
