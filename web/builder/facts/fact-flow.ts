import { show } from '../../runtime/errors.js';
import type { FieldType } from '../../runtime/types.js';
import { badOption } from '../check-options.js';
import type { ColumnData } from '../core-builder.js';
import type { StayFacts } from '../tables/stays.js';
import { firstFilled, type Read, type TableFacts } from './table-facts.js';

/** A fact that the book itself supplies, so that no caller has to. */
export interface Supply {
  /** In NFC. */
  name: string;
  /** Where it is a column: that, and its table as messages name it and its options. */
  column?: ColumnData;
  table?: { title: string; path: string };
}

const resources = { title: 'resources', path: 'resources' };

/** The types of condition that take a fact of each type. Text may hold a number, but a decimal has many spellings. */
const takers: Record<FieldType, readonly FieldType[]> = {
  string: ['string', 'integer', 'decimal'],
  integer: ['string', 'integer', 'decimal'],
  decimal: ['integer', 'decimal'],
  boolean: ['boolean'],
  date: ['date', 'datetime', 'monthDay'],
  datetime: ['date', 'datetime', 'time', 'monthDay'],
  time: ['time'],
  monthDay: ['monthDay'],
};

/** The type of a column, or of a band's two. With no value in them, it is only a guess. */
export function typeOf(columns: readonly ColumnData[]): FieldType | undefined {
  return columns.find((column) => firstFilled(column) >= 0)?.type;
}

export function wantedBy({ by, columns }: Read): FieldType | undefined {
  return by === 'times' ? 'decimal' : typeOf(columns);
}

export function converts(from: FieldType | undefined, to: FieldType | undefined): boolean {
  return from === undefined || to === undefined || takers[from].includes(to);
}

const suppliesOf = (table: NonNullable<Supply['table']>, columns: readonly ColumnData[]) =>
  columns.map((column): Supply => ({ name: column.name.normalize(), column, table }));

/** Knows where each table of a total gets its facts from. */
export class FactFlow {
  readonly lookups: readonly TableFacts[];
  readonly #prices: TableFacts;
  /** The lookups that run before the base row is known. */
  readonly #beforeBase = new Set<TableFacts>();

  /** The prices come first. */
  constructor(
    readonly tables: readonly TableFacts[],
    readonly resourceFields: readonly ColumnData[],
    readonly stays: StayFacts | undefined,
  ) {
    this.#prices = tables[0] as TableFacts;
    this.lookups = tables.filter(({ role }) => role === 'lookup');
    const needed = this.#prices.reads.map(({ name }) => name);
    for (const lookup of this.lookups.toReversed()) {
      if (!lookup.supplies.some(({ name }) => needed.includes(name.normalize()))) continue;
      this.#beforeBase.add(lookup);
      needed.push(...lookup.reads.map(({ name }) => name));
    }
  }

  /** What is there for a table to read. Of two with one name, the earlier counts. */
  suppliesFor(table: TableFacts, { by }: Read): Supply[] {
    const prices = this.#prices;
    const seesBase = table === prices ? by === 'times' : !this.#beforeBase.has(table);
    const filled = ['quantity', ...Object.values(this.stays ?? {})];
    if (table !== prices && seesBase) filled.push('subtotal');
    filled.push(table.quantity);
    const lookups =
      table.role === 'lookup' ? this.lookups.slice(0, this.lookups.indexOf(table)) : this.lookups;
    return [
      ...filled.map((name) => ({ name: name.normalize() })),
      ...(seesBase ? suppliesOf(prices, prices.supplies) : []),
      ...(this.stays ? suppliesOf(resources, this.resourceFields) : []),
      ...lookups.flatMap((lookup) => suppliesOf(lookup, lookup.supplies)),
    ];
  }

  supplyOf(table: TableFacts, read: Read): Supply | undefined {
    return this.suppliesFor(table, read).find(({ name }) => name === read.name);
  }

  /** Refuses a column whose values the table that reads it could never take. */
  checkTypes(): void {
    for (const table of this.tables) {
      for (const read of table.reads) {
        const { column, table: source } = this.supplyOf(table, read) ?? {};
        const wanted = wantedBy(read);
        if (!column || !source || converts(typeOf([column]), wanted)) continue;
        const has = `${show(read.name)} has the type ${column.type} in ${source.title}`;
        throw badOption(
          read.by === 'times'
            ? `${has}, but ${table.path}.times needs a number. Name another fact.`
            : `${has} and ${wanted} in ${table.title}, which reads it. Write its cells alike in both, or give it one type in ${source.path}.fields and ${table.path}.fields.`,
        );
      }
    }
  }
}
