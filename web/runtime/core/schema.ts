import { RatebookError, show } from '../errors.js';
import { unknownField } from '../suggest.js';
import type {
  BookInfo,
  CalendarRuleName,
  ConditionInfo,
  FieldInfo,
  PricesInfo,
  TableInfo,
  TermsInfo,
  Value,
} from '../types.js';
import type { ValueKind } from '../values/cell.js';
import { dayMs, Zone } from '../values/zone.js';
import { enums, ruleTypes } from './boundary.js';
import { areOfTotals, type DescribedTerms, orderFactsOf, termsOf, termsOfField } from './terms.js';

/** The tables that `build` makes. */
export const tableNames = ['prices', 'resources', 'reservations'] as const;

type DescribedField = FieldInfo & { ids?: true; empty?: true; long?: string[]; times?: true };

type DescribedTable = Omit<TableInfo & Partial<PricesInfo>, 'fields'> & {
  name: string;
  fields: DescribedField[];
  terms?: DescribedTerms;
};

/** What the core says of a book: `info`, and a little that only the runtime needs. */
export interface Description extends Omit<BookInfo, 'calendar' | 'memoryBytes' | 'tables'> {
  tables: DescribedTable[];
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
  /** The choices that come first, in order. */
  choices: Value[];
}

export interface Field extends Named {
  rules: boolean;
  /** A condition's column whose type neither a cell nor `fields` gave at build. */
  untyped: boolean;
  /** Whether it held no value when the book was opened. */
  empty: boolean;
  /** For a column that a condition reads, `*` means any; for a range's, `Inf` too. */
  role: 'condition' | 'range' | undefined;
  /** Whether it is an amount that may be written as a percentage. */
  percent: boolean;
  /** Whether its rules are bands as people write them, and the unit that those were written in. */
  bands: boolean;
  unit: string | undefined;
  /** The values that mean no limit. */
  open: string[];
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
  terms: TermsInfo;
  /** Where a row may have no price: its amount, and the field that then says why. */
  unpriced: { amount: Field; note: Field } | undefined;
  /** The fields that `facets` counts unless told. */
  facets: readonly Field[];
}

/** The names of a condition's one or two columns. */
export function columnsOf({
  field,
  from,
  above,
  to,
  through,
}: Partial<Record<'field' | 'from' | 'above' | 'to' | 'through', string | undefined>>): string[] {
  return [field, from, above, to, through].filter((name) => name !== undefined);
}

/** The facts that `stays` fills in. Some may be read only by other tables than the prices. */
function staysOf({ stays, tables }: Description): BookInfo['stays'] {
  const named = Object.fromEntries(tables.find(({ name }) => name === 'prices')?.terms ?? []) as Record<
    string,
    string
  >;
  return (
    stays && {
      ...stays,
      weekday: stays.weekday ?? named.weekday ?? null,
      nights: stays.nights ?? named.nights ?? null,
    }
  );
}

function tableSchema(table: DescribedTable, book: Description): TableSchema {
  const { name, conditions = [] } = table;
  const stays = staysOf(book);
  const terms = termsOf(table.terms);
  const textRuleIn = (field: string) =>
    enums.RuleKind.find((rule) => {
      const source = name === 'resources' ? book.calendar?.rules[rule] : undefined;
      return ruleTypes[rule] === 'string' && typeof source === 'object' && source.field === field;
    });
  const roleOf = (field: string): Field['role'] => {
    if (conditions.some((each) => each.field === undefined && columnsOf(each).includes(field)))
      return 'range';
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
      through: conditions.some(({ above, through }) => through === field.name || above === field.name),
      rules: field.rules === true,
      untyped: isUntyped(field),
      empty: field.empty === true,
      held: field.long && new Set(field.long),
      role: roleOf(field.name),
      percent: field.name === table.amount && terms.kind !== undefined,
      bands: conditions.some((each) => each.kind === 'bands' && each.field === field.name),
      unit: termsOfField(table.terms, 'unit', field.name)[0] as string | undefined,
      open: termsOfField(table.terms, 'open', field.name) as string[],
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
  const note = table.terms?.find(([term]) => term === 'note')?.[2];
  const unpriced =
    note && table.amount ? { amount: fields.get(table.amount), note: fields.get(note) } : undefined;
  return { name, fields, conditions: new Names(read, 'a price condition'), id, terms, unpriced, facets };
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
  const choices = termsOfField(table.terms, 'choice', columns[0]);
  return {
    name,
    index,
    type,
    kind,
    columns,
    ids: ids || kind === 'prefix',
    isFact: true,
    guess,
    held,
    choices,
  };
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
  /** The lookups and adjustments, in order. */
  readonly stepNames: string[];
  readonly #tables: Map<string, TableSchema>;
  #orderFacts: Names<Named> | undefined;

  constructor(description: Description) {
    this.zone = zoneOf(description);
    this.calendarId = description.calendar?.id;
    this.hasStays = description.stays !== null;
    this.isPartial = description.partial;
    this.#tables = new Map(description.tables.map((table) => [table.name, tableSchema(table, description)]));
    this.stepNames = this.tableNames.filter((name) => this.table(name).terms.kind);
  }

  /** The tables that a total reads. */
  get totalTables(): TableSchema[] {
    return ['prices', ...this.stepNames].map((name) => this.table(name));
  }

  get orderFacts(): Names<Named> {
    this.#orderFacts ??= new Names(
      orderFactsOf(this.totalTables),
      this.stepNames.length > 0 ? 'a fact that any table reads' : 'a price condition',
    );
    return this.#orderFacts;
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

function totalsOf(description: Description): NonNullable<BookInfo['totals']> {
  const schema = new Schema(description);
  const isLookup = (name: string) => schema.table(name).terms.kind === 'lookup';
  return {
    lookups: schema.stepNames.filter(isLookup),
    adjustments: schema.stepNames.filter((name) => !isLookup(name)),
    facts: schema.orderFacts.all.map(({ name, type, ids }) => ({ name, type, ...(ids && { ids }) })),
  };
}

/** The public part of a description. */
export function infoOf(description: Description, memoryBytes: number): BookInfo {
  const { tables, calendar, partial, ...rest } = description;
  const shown = tables.map(({ name, terms, fields, ...table }) => [
    name,
    { ...table, fields: fields.map(({ ids, empty, long, times, ...field }) => field), ...termsOf(terms) },
  ]);
  const { from = '', to = '', rules = {} } = calendar ?? {};
  return {
    ...rest,
    stays: staysOf(description),
    tables: Object.fromEntries(shown),
    calendar: calendar && { from, to, rules },
    ...(tables.some(({ terms }) => areOfTotals(terms)) && { totals: totalsOf(description) }),
    memoryBytes,
  };
}
