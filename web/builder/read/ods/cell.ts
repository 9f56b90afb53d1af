import { dayMs } from '../../../runtime/values/zone.js';
import { Uncalculated } from '../uncalculated.js';
import { isoCell, type NumberFormat, numberCell } from '../workbook/number-format.js';
import { recalculate, type SheetCells } from '../workbook/sheet-cells.js';
import type { WrittenCell } from './content.js';

const numberForm = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const durationForm = /^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
/** `#DIV/0!` or `Err:502`, in any language. */
const errorForm = /^(?:#[¡¿]?\p{Lu}|\p{L}+: ?5\d\d$)/u;
const truthFormula = /^(?:\w+:)?=(TRUE|FALSE)\(\)$/;

/** LibreOffice writes noon as 11:59:59.999999997 where its float falls short. */
function withoutNoise(text: string): string {
  const [, seconds, fraction] = /^(.{19})(\.\d{4,})$/.exec(text) ?? [];
  const instant = fraction ? Date.parse(`${seconds}Z`) + Math.round(Number(fraction) * 1000) : Number.NaN;
  return Number.isNaN(instant) ? text : new Date(instant).toISOString().replace(/(?:\.000)?Z$/, '');
}

function dateCell(text: string, format: NumberFormat | undefined): string {
  const iso = isoCell(withoutNoise(text), format);
  return format?.kind === 'datetime' && !iso.includes('T') ? `${iso}T00:00:00` : iso;
}

function timeCell(text: string, format: NumberFormat | undefined): unknown {
  const parts = durationForm.exec(text);
  if (!parts) return undefined;
  const [days = 0, hours = 0, minutes = 0, seconds = 0] = parts.slice(1).map((part) => Number(part ?? 0));
  const serial = days + (((hours * 60 + minutes) * 60 + seconds) * 1000) / dayMs;
  return numberCell(String(serial), { kind: format?.kind === 'time' ? 'time' : 'duration' }, false);
}

/** The value that a cell's type and attributes give; undefined where its text is all there is. */
function typedValue(
  { attributes }: WrittenCell,
  format: NumberFormat | undefined,
  cells: SheetCells,
): unknown {
  const { 'value-type': type, value = '', currency, formula } = attributes;
  if (type === 'date')
    return attributes['date-value'] ? dateCell(attributes['date-value'], format) : undefined;
  if (type === 'time') return timeCell(attributes['time-value'] ?? '', format);
  if (type === 'boolean') {
    const truth = attributes['boolean-value'] ?? '';
    return /^(?:true|1|false|0)$/i.test(truth) ? /^[t1]/i.test(truth) : undefined;
  }
  if (type !== 'float' && type !== 'percentage' && type !== 'currency')
    return attributes['string-value'] || undefined;
  if (!numberForm.test(value)) return undefined;
  if (formula && truthFormula.test(formula)) return formula.includes('TRUE');
  const shownAs: NumberFormat =
    type === 'percentage'
      ? { kind: 'number', percentScale: 100 }
      : { ...format, kind: 'number', currency: format?.currency ?? currency };
  return cells.number(value.replace(/E\+0(?=\d\d$)/, 'E+'), shownAs);
}

/** A cell's value, as the same cell of an xlsx workbook would give it. */
export function cellValue(cell: WrittenCell, format: NumberFormat | undefined, cells: SheetCells): unknown {
  const { attributes, shown } = cell;
  if (attributes['value-type'] === 'error') return cells.error(shown || '#N/A');
  if (attributes.formula !== undefined) {
    const saved =
      attributes['string-value'] ??
      attributes['date-value'] ??
      attributes['time-value'] ??
      attributes['boolean-value'];
    const isBlank = !saved && Number(attributes.value ?? 0) === 0;
    // Some spreadsheets save an error as 0, or as empty text. All of them save what a formula shows.
    if (isBlank && errorForm.test(shown ?? '')) return cells.error(shown as string);
    if (isBlank && saved === undefined && shown === undefined)
      return new Uncalculated(`${cells.name} holds a formula that was never calculated; ${recalculate}`);
  }
  return typedValue(cell, format, cells) ?? shown ?? attributes.value ?? '';
}
