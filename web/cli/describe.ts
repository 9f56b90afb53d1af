import type { BookInfo, ConditionInfo, FieldInfo, PricesInfo, TableInfo } from '../runtime/types.js';
import type { ShelfInfo } from '../shelf/index.js';
import { byteSize, counted, grid } from './format.js';

function conditionText({ name, kind, field, from, to, through }: ConditionInfo): string {
  if (kind === 'threshold') return `${name} (highest ${from} reached)`;
  if (field === undefined) {
    const end = to === undefined ? (through === undefined ? '' : ` <= ${through}`) : ` < ${to}`;
    return `${name} (${from === undefined ? '' : `${from} <= `}${name}${end})`;
  }
  const notes = [kind === 'rules' && 'rules', field !== name && `column ${field}`].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join(', ')})` : name;
}

function typeText({ type, decimals, rules }: FieldInfo): string {
  return [type, decimals !== undefined && counted(decimals, 'decimal'), rules && 'rules']
    .filter(Boolean)
    .join(', ');
}

/** A label and its values, one a line. */
function labelled(label: string, values: readonly string[]): string[][] {
  return (values.length > 0 ? values : ['none']).map((value, index) => ['', index === 0 ? label : '', value]);
}

function tableText(name: string, info: TableInfo | PricesInfo): string {
  const lines = labelled('id', [info.id]);
  if ('amount' in info) {
    lines.push(
      ...labelled('amount', [info.amount]),
      ...labelled('conditions', info.conditions.map(conditionText)),
    );
    if (info.priority !== null) lines.push(...labelled('priority', [info.priority]));
    lines.push(...labelled('prefer', [info.prefer.join(', ') || 'none']));
  }
  const fields = grid(info.fields.map((field) => [field.name, typeText(field)])).split('\n');
  return `${name}: ${counted(info.rows, 'row')}\n${grid([...lines, ...labelled('fields', fields)])}`;
}

/** What a book holds, for people: its tables with their types and roles, and its calendar. */
export function describeBook({ tables, calendar, stays, timeZone }: BookInfo): string {
  const parts = Object.entries(tables).map(([name, info]) => tableText(name, info));
  if (calendar) {
    const rules = Object.entries(calendar.rules).map(([rule, value]) => {
      return ['', rule, typeof value === 'object' ? `from the column ${value.field}` : String(value)];
    });
    parts.push([`calendar: ${calendar.from} to ${calendar.to}`, grid(rules)].filter(Boolean).join('\n'));
  }
  if (stays) {
    const roles = Object.entries(stays).flatMap(([role, name]) => (name === null ? [] : [['', role, name]]));
    parts.push(`stays fills in:\n${grid(roles)}`);
  }
  return [...parts, `time zone: ${timeZone}`].join('\n');
}

/** How a shelf is split, for people. */
export function describeShelf({ split, values, parts, bytes }: Omit<ShelfInfo, 'offline'>): string {
  const count = values ? counted(values.length, 'value') : 'too many values to list';
  const how = split === null ? 'not split' : `split by ${split} (${count})`;
  return `shelf: ${how}, ${counted(parts, 'part')}, ${byteSize(bytes)}`;
}
