import { Engine } from '../runtime/core/engine.js';
import type { Request } from '../runtime/core/request.js';
import { offsetMarginMs } from '../runtime/core/schema.js';
import { instantiateCore } from '../runtime/load/wasm.js';
import type { Clash, FieldType, PreferStep, WasmSource } from '../runtime/types.js';
import type { Scalar } from '../runtime/values/cell.js';
import type { Rule } from '../runtime/values/rule.js';
import type { Zone } from '../runtime/values/zone.js';
import type {
  CalendarData,
  ColumnData,
  ConditionData,
  DuplicateId,
  PricesData,
  TableData,
} from './table-data.js';
import { TextList } from './text-list.js';

export type * from './table-data.js';
export { TextList };

// These lists follow the enums of src/table/value.h, src/price/ and src/calendar/rules.h.
const fieldTypes: readonly FieldType[] = ['string', 'integer', 'decimal', 'boolean', 'date', 'datetime'];
const steps: readonly PreferStep[] = ['priority', 'specific', 'lowest', 'first'];
const conditionKinds = { equals: 0, rules: 1, threshold: 2, range: 3 } as const;
const ruleNames = ['capacity', 'bufferMinutes', 'minNights', 'maxNights', 'checkInDays', 'hours'] as const;
const storedKinds = { null: 0, number: 1, text: 2 } as const;
const none = 0xffff_ffff;

/** How many resources have more reservations than seats, and the first clash of each of the first 20. */
export interface Overbooked {
  count: number;
  examples: Clash[];
}

function indexOf(items: readonly { name: string }[], name: string | undefined): number {
  return name === undefined ? none : items.findIndex((item) => item.name === name);
}

function asRule(cell: Scalar | Rule<Scalar> | null): Rule<Scalar> {
  return typeof cell === 'object' ? (cell ?? []) : [{ operator: 'is', values: [cell] }];
}

function writeColumn(request: Request, column: ColumnData, hidden: boolean): void {
  const { name, type, ids, rules, values, codes } = column;
  const isText = type === 'string';
  request.text(name.normalize()).u8(fieldTypes.indexOf(type)).flag(ids).flag(rules).flag(hidden);
  if (values instanceof TextList) request.u32(values.length).bytes(values.encoded.written());
  else if (rules) request.list(values, (rule) => request.rule(asRule(rule), isText));
  else request.list(values, (value) => request.value(value as Scalar | null, isText));
  request.flag(codes);
}

function writeTable(request: Request, { rows, columns, id }: TableData, hidden?: ColumnData): void {
  const all = hidden ? [...columns, hidden] : columns;
  request.u32(rows).u32(all.length).u32(indexOf(columns, id));
  for (const column of all) {
    writeColumn(request, column, column === hidden);
    if (column.codes) request.bytes(column.codes.subarray(0, rows));
  }
}

/** Writes what `write` does after its length in bytes. */
function writeSection(request: Request, write: () => void): void {
  const start = request.u32(0).length;
  write();
  request.setU32(start - 4, request.length - start);
}

function writeCondition(request: Request, condition: ConditionData, columns: ColumnData[]): void {
  request.text(condition.name.normalize());
  if ('field' in condition) {
    const field = indexOf(columns, condition.field);
    request
      .u8(columns[field]?.rules ? conditionKinds.rules : conditionKinds.equals)
      .u32(field)
      .u32(none)
      .flag(false);
    return;
  }
  const upper = indexOf(columns, condition.to ?? condition.through);
  request.u8(upper === none ? conditionKinds.threshold : conditionKinds.range);
  request
    .u32(indexOf(columns, condition.from))
    .u32(upper)
    .flag(condition.through !== undefined);
}

function writePriceSchema(
  request: Request,
  { columns, amount, priority, prefer, conditions, stays }: PricesData,
): void {
  request
    .u32(indexOf(columns, amount))
    .u32(indexOf(columns, priority))
    .u32(prefer.includes('first') ? columns.length : none);
  request.list([...new Set(prefer)], (step) => request.u8(steps.indexOf(step)));
  request.list(conditions, (condition) => writeCondition(request, condition, columns)).flag(stays);
  if (!stays) return;
  for (const name of [stays.resource, stays.date, stays.weekday, stays.nights])
    request.u32(indexOf(conditions, name));
}

/**
 * Hands typed columns to the core, which sorts, packs and indexes them. Each `add` returns the first 20
 * duplicate ids, and adds nothing if there are any. A calendar needs the resources first.
 */
export class CoreBuilder {
  readonly #engine: Engine;
  readonly #zone: Zone;
  #resourceFields: { name: string }[] = [];

  private constructor(engine: Engine, zone: Zone) {
    this.#engine = engine;
    this.#zone = zone;
  }

  static async create(zone: Zone, wasm?: WasmSource, memoryLimit?: number): Promise<CoreBuilder> {
    return new CoreBuilder(new Engine(await instantiateCore(wasm, memoryLimit)), zone);
  }

  /** `currency` is the column that the core takes for the currency. */
  addPrices(prices: PricesData): { duplicates: DuplicateId[]; currency?: string } {
    const request = this.#engine.request('buildPrices').flag(prices.numbered);
    const places =
      prices.prefer.includes('first') && Array.from({ length: prices.rows }, (_, row) => row + 1);
    writeTable(request, prices, places ? { name: '', type: 'integer', values: places } : undefined);
    writeSection(request, () => writePriceSchema(request, prices));
    return this.#engine.send(request);
  }

  addResources(resources: TableData): DuplicateId[] {
    const request = this.#engine.request('buildResources').flag(resources.numbered);
    this.#resourceFields = resources.columns.map(({ name }) => ({ name }));
    writeTable(request, resources);
    return this.#engine.send(request);
  }

  addCalendar(calendar: CalendarData): DuplicateId[] {
    const request = this.#engine.request('buildCalendar');
    const codes = new Uint32Array(calendar.whole);
    writeTable(request, calendar.reservations, { name: '', type: 'boolean', values: [null, 1], codes });
    writeSection(request, () => this.#writeCalendarSchema(request, calendar));
    return this.#engine.send(request);
  }

  finish(): { bytes: Uint8Array; overbooked: Overbooked } {
    const engine = this.#engine;
    const overbooked = engine.send<Overbooked>(engine.request('buildFinish').text(this.#zone.name));
    const bytes = engine.blob.slice();
    engine.dispose();
    return { bytes, overbooked };
  }

  #writeCalendarSchema(request: Request, { from, to, listedDaysOnly, rules }: CalendarData): void {
    request.i64(from).i64(to).flag(listedDaysOnly);
    for (const rule of ruleNames.map((name) => rules[name])) {
      request.u32(indexOf(this.#resourceFields, typeof rule === 'object' ? rule.field : undefined));
      if (typeof rule === 'number') request.u8(storedKinds.number).i64(rule).u8(0);
      else if (typeof rule === 'string') request.u8(storedKinds.text).text(rule);
      else request.u8(storedKinds.null);
    }
    const { starts, offsets } = this.#zone.offsetTable(from - offsetMarginMs, to + offsetMarginMs);
    request.list(starts, (start, index) => request.i64(start).i64(offsets[index] as number));
  }
}
