import { RatebookError, show } from '../errors.js';
import { unknownField } from '../suggest.js';
import type {
  BookInfo,
  CalendarRuleName,
  ConditionInfo,
  FieldInfo,
  PricesInfo,
  TableInfo,
} from '../types.js';
import type { ValueKind } from '../values/cell.js';
import { dayMs, Zone } from '../values/zone.js';
import { enums, ruleTypes } from './boundary.js';

/** The tables that `build` makes. */
export const tableNames = ['prices', 'resources', 'reservations'] as const;

type DescribedField = FieldInfo & { ids?: true; empty?: true; long?: string[]; times?: true };

type DescribedTable = Omit<TableInfo & Partial<PricesInfo>, 'fields'> & { fields: DescribedField[] };

/** What the core says of a book: `info`, and a little that only the runtime needs. */
export interface Description extends Omit<BookInfo, 'calendar' | 'memoryBytes' | 'tables'> {
  tables: Record<string, DescribedTable>;
  partial: boolean;
  calendar: (NonNullable<BookInfo['calendar']> & { id: string; offsets: [number, number][] }) | null;
}

/** A field or a condition: something with a name that takes values. */
export interface Named extends ValueKind {
  name: string;
  index: number;
}

export interface Condition extends Named {
  kind: ConditionInfo['kind'];
  /** The names of its one or two columns. */
  columns: string[];
}

export interface Field extends Named {
  rules: boolean;
  /** A condition's column whose type neither a cell nor `fields` gave at build. */
  untyped: boolean;
  /** Whether it held no value when the book was opened. */
  empty: boolean;
  /** For a column that a condition reads, `*` means any; for a range's, `Inf` too. */
  role: 'condition' | 'range' | undefined;
  /** The calendar rule that it holds as text. */
  textRule: CalendarRuleName | undefined;
}

/** Looks names up, and suggests the nearest for one that is not there. */
export class Names<Item extends Named> {
  readonly #byName: Map<string, Item>;

  constructor(
    readonly all: readonly Item[],
    readonly what: string,
  ) {
    this.#byName = new Map(all.map((item) => [item.name, item]));
  }

  find(name: string): Item | undefined {
    return this.#byName.get(name) ?? this.#byName.get(name.normalize('NFC'));
  }

  get(name: unknown): Item {
    if (typeof name !== 'string') {
      throw new RatebookError('INVALID_QUERY', `The name of ${this.what} is a string, not ${show(name)}.`);
    }
    const item = this.find(name);
    if (!item) throw unknownField(name, this.what, [...this.#byName.keys()]);
    return item;
  }
}

export interface TableSchema {
  name: string;
  fields: Names<Field>;
  /** None unless it is a table of prices. */
  conditions: Names<Condition>;
  id: Field;
  /** The fields that `facets` counts unless told. */
  facets: readonly Field[];
}

/** The names of a condition's one or two columns. */
export function columnsOf({
  field,
  from,
  to,
  through,
}: Partial<Record<'field' | 'from' | 'to' | 'through', string | undefined>>): string[] {
  return [field, from, to, through].filter((name) => name !== undefined);
}

function tableSchema(name: string, table: DescribedTable, book: Description): TableSchema {
  const { conditions = [] } = table;
  const stays = name === 'prices' ? book.stays : null;
  const textRuleIn = (field: string) =>
    enums.RuleKind.find((rule) => {
      const source = name === 'resources' ? book.calendar?.rules[rule] : undefined;
      return ruleTypes[rule] === 'string' && typeof source === 'object' && source.field === field;
    });
  const roleOf = (field: string): Field['role'] => {
    if (conditions.some(({ from, to, through }) => [from, to, through].includes(field))) return 'range';
    return conditions.some((condition) => condition.field === field) ? 'condition' : undefined;
  };
  // The builder marks such a column as ids, and the mark outlasts writes and `save`.
  const isUntyped = ({ name: field, ids }: DescribedField) =>
    ids === true &&
    field !== table.id &&
    conditions.some((each) => columnsOf(each).includes(field)) &&
    !conditions.some((each) => each.name === stays?.resource && each.field === field);
  const all = table.fields.map(
    (field: DescribedField, index): Field => ({
      name: field.name,
      index,
      type: field.type,
      ids: field.ids === true,
      through: conditions.some(({ through }) => through === field.name),
      rules: field.rules === true,
      untyped: isUntyped(field),
      empty: field.empty === true,
      held: field.long && new Set(field.long),
      role: roleOf(field.name),
      textRule: textRuleIn(field.name),
    }),
  );
  const fields = new Names(all, `a field of ${name}`);
  const id = fields.get(table.id);
  const facets = all.filter((field) => (table.conditions ? field.role !== undefined : field !== id));
  const read = conditions.map((condition, index) => ({
    ...conditionOf(condition, index, fields, table),
    weekday: condition.name === stays?.weekday,
  }));
  return { name, fields, conditions: new Names(read, 'a price condition'), id, facets };
}

function conditionOf(
  info: ConditionInfo,
  index: number,
  fields: Names<Field>,
  table: DescribedTable,
): Condition {
  const { name, kind, type } = info;
  const columns = columnsOf(info);
  const { ids = false, untyped, empty } = fields.get(columns[0]);
  const anyType = untyped || empty ? 'column' : undefined;
  // Release 0.1.0 let times of day into such a range, and they compare as text.
  const timed = table.fields.some((field) => field.times && columns.includes(field.name));
  const guess = untyped && info.field === undefined && !timed ? 'range' : anyType;
  const held = new Set(columns.flatMap((column) => [...(fields.get(column).held ?? [])]));
  return { name, index, type, kind, columns, ids, guess, held };
}

function zoneOf({ timeZone, calendar }: Description): Zone {
  if (!calendar) return new Zone(timeZone);
  return new Zone(timeZone, {
    starts: calendar.offsets.map(([start]) => start),
    offsets: calendar.offsets.map(([, offset]) => offset),
    end: Date.parse(calendar.to) + offsetMarginMs,
  });
}

/** How far beyond a calendar's bounds its snapshot records the zone's offsets. */
export const offsetMarginMs = 4 * dayMs;

export function lacks(what: string): RatebookError {
  const option = what === 'reservations' ? 'calendar' : what;
  return new RatebookError('INVALID_QUERY', `This book has no ${what}. Pass ${option} to build().`);
}

/** The names and types of a book. */
export class Schema {
  readonly zone: Zone;
  readonly calendarId: string | undefined;
  readonly hasStays: boolean;
  readonly isPartial: boolean;
  readonly #tables: Map<string, TableSchema>;

  constructor(description: Description) {
    this.zone = zoneOf(description);
    this.calendarId = description.calendar?.id;
    this.hasStays = description.stays !== null;
    this.isPartial = description.partial;
    this.#tables = new Map(
      Object.entries(description.tables).map(([name, table]) => [
        name,
        tableSchema(name, table, description),
      ]),
    );
  }

  get tableNames(): string[] {
    return [...this.#tables.keys()];
  }

  table(name: string): TableSchema {
    const table = this.#tables.get(name);
    if (!table) throw lacks(name);
    return table;
  }
}

/** The public part of a description. */
export function infoOf({ tables, calendar, partial, ...rest }: Description, memoryBytes: number): BookInfo {
  for (const table of Object.values(tables))
    table.fields = table.fields.map(({ ids, empty, long, times, ...field }) => field);
  const { from = '', to = '', rules = {} } = calendar ?? {};
  return { ...rest, tables, calendar: calendar && { from, to, rules }, memoryBytes };
}
