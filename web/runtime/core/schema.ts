import { RatebookError, show } from '../errors.js';
import { unknownField } from '../suggest.js';
import type { BookInfo, ConditionInfo, FieldInfo, PricesInfo, TableInfo } from '../types.js';
import type { ValueKind } from '../values/cell.js';
import { dayMs, Zone } from '../values/zone.js';

/** In the order of `TableName` in src/book/book.h. */
export const tableNames = ['prices', 'resources', 'reservations'] as const;
export type TableName = (typeof tableNames)[number];

type DescribedField = FieldInfo & { ids?: true; empty?: true };

/** What the core says of a book: `info`, and a little that only the runtime needs. */
export interface Description extends Omit<BookInfo, 'calendar' | 'memoryBytes' | 'tables'> {
  tables: {
    [Name in TableName]?: Omit<NonNullable<BookInfo['tables'][Name]>, 'fields'> & {
      fields: DescribedField[];
    };
  };
  calendar: (NonNullable<BookInfo['calendar']> & { id: string; offsets: [number, number][] }) | null;
}

/** A field or a condition: something with a name that takes values. */
export interface Named extends ValueKind {
  name: string;
  index: number;
}

export interface Field extends Named {
  rules: boolean;
  /** A range's or rule column whose type neither a cell nor `fields` gave. The builder marks it as ids. */
  untyped: boolean;
  /** Whether `stays` matches it against weekdays. */
  weekdays: boolean;
  /** For a column that a condition reads, `*` means any; for a range's, `Inf` too. */
  role: 'condition' | 'range' | 'checkInDays' | 'hours' | undefined;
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
  name: TableName;
  code: number;
  fields: Names<Field>;
  id: Field;
  /** The fields that `facets` counts unless told. */
  facets: readonly Field[];
}

function tableSchema(
  name: TableName,
  table: TableInfo & { fields: DescribedField[] },
  book: Description,
): TableSchema {
  const conditions = (table as Partial<PricesInfo>).conditions ?? [];
  const holdsRule = (rule: 'checkInDays' | 'hours', field: string) => {
    const source = name === 'resources' ? book.calendar?.rules[rule] : undefined;
    return typeof source === 'object' && source.field === field;
  };
  const roleOf = (field: string): Field['role'] => {
    if (conditions.some(({ from, to, through }) => [from, to, through].includes(field))) return 'range';
    if (conditions.some((condition) => condition.field === field)) return 'condition';
    return (['checkInDays', 'hours'] as const).find((rule) => holdsRule(rule, field));
  };
  const all = table.fields.map(
    (field: DescribedField, index): Field => ({
      name: field.name,
      index,
      type: field.type,
      ids: field.ids === true,
      through: conditions.some(({ through }) => through === field.name),
      rules: field.rules === true,
      untyped: field.ids === true && field.empty === true,
      weekdays: conditions.some((each) => each.name === book.stays?.weekday && each.field === field.name),
      role: roleOf(field.name),
    }),
  );
  const fields = new Names(all, `a field of ${name}`);
  const id = fields.get(table.id);
  const facets = all.filter((field) => (name === 'prices' ? field.role !== undefined : field !== id));
  return { name, code: tableNames.indexOf(name), fields, id, facets };
}

function conditionOf(info: ConditionInfo, index: number, fields: DescribedField[]): Named {
  const field = fields.find(({ name }) => name === (info.field ?? info.from ?? info.to ?? info.through));
  const empty = field?.empty && (info.field === undefined ? 'range' : 'column');
  return { name: info.name, index, type: info.type, ids: field?.ids === true, empty };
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

/** The names and types of a book, which no write changes. */
export class Schema {
  readonly zone: Zone;
  readonly conditions: Names<Named>;
  readonly calendarId: string | undefined;
  readonly hasStays: boolean;
  readonly #tables: Partial<Record<TableName, TableSchema>> = {};

  constructor(description: Description) {
    this.zone = zoneOf(description);
    this.calendarId = description.calendar?.id;
    this.hasStays = description.stays !== null;
    for (const name of tableNames) {
      const table = description.tables[name];
      if (table) this.#tables[name] = tableSchema(name, table, description);
    }
    const { conditions = [], fields = [] } = description.tables.prices ?? {};
    this.conditions = new Names(
      conditions.map((condition, index) => conditionOf(condition, index, fields)),
      'a price condition',
    );
  }

  table(name: TableName): TableSchema {
    const table = this.#tables[name];
    if (!table) throw lacks(name);
    return table;
  }
}

/** The public part of a description. */
export function infoOf({ tables, calendar, ...rest }: Description, memoryBytes: number): BookInfo {
  for (const table of Object.values(tables))
    table.fields = table.fields.map(({ ids, empty, ...field }) => field);
  const { from = '', to = '', rules = {} } = calendar ?? {};
  return { ...rest, tables, calendar: calendar && { from, to, rules }, memoryBytes };
}
