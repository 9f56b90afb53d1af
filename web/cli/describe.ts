import type { BookInfo, ConditionInfo, FieldInfo, StepInfo, TableInfo } from '../runtime/types.js';
import type { ShelfInfo } from '../shelf/index.js';
import { byteSize, counted, grid } from './format.js';

function rangeText({ name, kind, type, from, above, to, through }: ConditionInfo): string {
  if (kind === 'threshold') return `highest ${from} reached`;
  if (kind === 'over') return `highest ${above} exceeded`;
  if (kind === 'upTo') return `lowest ${through} not exceeded`;
  const start = above === undefined ? (from === undefined ? '' : `${from} <= `) : `${above} < `;
  const end = to === undefined ? (through === undefined ? '' : ` <= ${through}`) : ` < ${to}`;
  return `${start}${name}${end}${kind === 'cycle' ? `, every ${type === 'time' ? 'day' : 'year'}` : ''}`;
}

function conditionText(condition: ConditionInfo): string {
  const { name, kind, field } = condition;
  const notes = (
    field === undefined
      ? [rangeText(condition)]
      : [kind !== 'equals' && kind, field !== name && `column ${field}`]
  ).filter(Boolean);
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

/** The options of totals, as the config spells them. */
const termNames = [
  'gives',
  'currency',
  'per',
  'match',
  'required',
  'percent',
  'of',
  'included',
  'times',
  'tiers',
  'flat',
  'quantityCondition',
  'pool',
] as const;

function termText(value: NonNullable<StepInfo[(typeof termNames)[number]]>): string {
  if (typeof value !== 'object') return String(value);
  if (!('fact' in value)) return value.join(', ') || 'none';
  const { fact, above, pack } = value;
  return [fact, above !== undefined && `above ${above}`, pack !== undefined && `in packs of ${pack}`]
    .filter(Boolean)
    .join(', ');
}

function tableText(name: string, info: TableInfo | StepInfo): string {
  const lines = labelled('id', [info.id]);
  if ('amount' in info) {
    if (info.amount !== null) lines.push(...labelled('amount', [info.amount]));
    lines.push(...labelled('conditions', info.conditions.map(conditionText)));
    if (info.priority !== null) lines.push(...labelled('priority', [info.priority]));
    lines.push(...labelled('prefer', [info.prefer.join(', ') || 'none']));
    for (const term of termNames)
      if (info[term] !== undefined) lines.push(...labelled(term, [termText(info[term])]));
  }
  const fields = grid(info.fields.map((field) => [field.name, typeText(field)])).split('\n');
  const kind = 'kind' in info ? ` (${info.kind})` : '';
  return `${name}${kind}: ${counted(info.rows, 'row')}\n${grid([...lines, ...labelled('fields', fields)])}`;
}

/** What a book holds, for people: its tables with their types and roles, and its calendar. */
export function describeBook({ tables, calendar, stays, totals, timeZone }: BookInfo): string {
  const parts = Object.entries(tables).map(([name, info]) => tableText(name, info as TableInfo));
  if (totals) {
    const steps = labelled('steps', [['base', ...totals.adjustments].join(', ')]);
    const facts = grid(totals.facts.map(({ name, type }) => [name, type])).split('\n');
    parts.push(
      `a total has:\n${grid([...steps, ...labelled('facts', totals.facts.length > 0 ? facts : [])])}`,
    );
  }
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
