import { show } from '../runtime/errors.js';
import type { BookInfo, FieldInfo, FieldType, PricesInfo, TableInfo } from '../runtime/types.js';
import { noteField } from '../runtime/values/column-names.js';
import { usageError } from './command.js';

const returned: Record<FieldType, string> = {
  string: 'string',
  integer: 'number',
  decimal: 'string',
  boolean: 'boolean',
  date: 'string',
  datetime: 'string',
  time: 'string',
  monthDay: 'string',
};

const accepted: Record<FieldType, string> = {
  string: 'string',
  integer: `number | \`\${number}\``,
  decimal: 'string | number',
  boolean: 'boolean',
  date: 'string | Date',
  datetime: 'string | Date',
  time: 'string | Date',
  monthDay: 'string | Date',
};

const acceptedId = 'string | number';
const nothing = 'Record<never, never>';

type Member = [name: string, type: string];

/** A name is either a plain identifier or a string literal, so it is never code. */
function members(entries: readonly Member[], depth: number): string {
  if (entries.length === 0) return nothing;
  const lines = entries.map(([name, type]) => {
    return `${'  '.repeat(depth)}${/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name)}: ${type};\n`;
  });
  return `{\n${lines.join('')}${'  '.repeat(depth - 1)}}`;
}

function tableMembers(
  info: TableInfo | undefined,
  neverEmpty: readonly unknown[],
  ids: readonly unknown[],
  depth = 3,
): Member[] {
  const { conditions = [] } = (info ?? {}) as Partial<PricesInfo>;
  const holdsBands = (name: string) =>
    conditions.some(({ kind, field }) => kind === 'bands' && field === name);
  const rowType = ({ name, type, rules }: FieldInfo) => {
    const one = `${returned[type]}${rules ? ` | import('ratebook').Operators<${returned[type]}>` : ''}`;
    return `${one}${holdsBands(name) ? ` | (${one})[]` : ''}${name === info?.id || neverEmpty.includes(name) ? '' : ' | null'}`;
  };
  const inputType = ({ name, type }: FieldInfo) =>
    name === info?.id || ids.includes(name)
      ? acceptedId
      : holdsBands(name) && type === 'integer'
        ? accepted.decimal
        : accepted[type];
  const fields = info?.fields ?? [];
  return [
    [
      'row',
      members(
        fields.map((field) => [field.name, rowType(field)]),
        depth,
      ),
    ],
    [
      'input',
      members(
        fields.map((field) => [field.name, inputType(field)]),
        depth,
      ),
    ],
  ];
}

/** The prices, a lookup or an adjustment. */
function pricesShape(info: PricesInfo | undefined, stays: BookInfo['stays'], depth: number): string {
  const conditions = info?.conditions ?? [];
  const idFields = [info?.id, conditions.find((condition) => condition.name === stays?.resource)?.field];
  const facts = conditions.map((condition): Member => {
    const readsIds = condition.field !== undefined && idFields.includes(condition.field);
    return [condition.name, readsIds || condition.kind === 'prefix' ? acceptedId : accepted[condition.type]];
  });
  const mayLackAmount = info?.fields.some(({ name }) => name === noteField);
  const rows = tableMembers(info, mayLackAmount ? [] : [info?.amount], idFields, depth + 1);
  return members([...rows, ['facts', members(facts, depth + 1)]], depth);
}

/** TypeScript source of an interface that describes a book, for `open<Name>(…)`. */
export function declarations({ tables, stays, totals }: BookInfo, name: string): string {
  // No keyword starts with a capital.
  if (!/^[A-Z]\w*$/.test(name) || name === 'Date' || name === 'Record') {
    throw usageError(
      `${show(name)} cannot name the interface. Use letters and digits that start with a capital, such as Shop.`,
    );
  }
  const shape: Member[] = [
    ['prices', pricesShape(tables.prices, stays, 2)],
    ['resources', members(tableMembers(tables.resources, [], []), 2)],
    [
      'reservations',
      members(tableMembers(tables.reservations, ['resource', 'from', 'to', 'seats'], ['resource']), 2),
    ],
  ];
  if (totals) {
    const named = [...totals.lookups, ...totals.adjustments];
    const facts = totals.facts.map(
      ({ name, type, ids }): Member => [name, ids ? acceptedId : accepted[type]],
    );
    shape.push(
      [
        'tables',
        members(
          named.map((table) => [table, pricesShape(tables[table] as PricesInfo, stays, 3)]),
          2,
        ),
      ],
      ['facts', members(facts, 2)],
    );
  }
  return `// Written by \`ratebook types\`. Use it as open<${name}>(…).\nexport interface ${name} ${members(shape, 1)}`;
}
