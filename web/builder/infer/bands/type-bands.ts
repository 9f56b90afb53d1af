import { show, ValueFault } from '../../../runtime/errors.js';
import { type Bands, bandTerms, sameUnit } from '../../../runtime/values/bands.js';
import { isDate } from '../../../runtime/values/kinds.js';
import { mapRule } from '../../../runtime/values/rule.js';
import { parseTime } from '../../../runtime/values/time.js';
import { badOption } from '../../check-options.js';
import type { RawTable } from '../../collect/raw-table.js';
import { spanKind } from '../band-text.js';
import { CellColumn, type ColumnRequest, type TypedColumn } from '../cell-column.js';
import { markBeside } from '../file-mark.js';
import { type Clues, ColumnDoubt } from '../reading.js';
import { isTypedNumber, typedDigits } from '../text.js';
import { cluesFor, fitsWanted } from '../type-columns.js';
import { dateRewriter } from './dates.js';
import { type BandText, figureRewriter } from './figures.js';
import { inPlainWords } from './words.js';

/** What to do with spans that are no bands. */
const otherSpans = {
  code: 'for codes, use prefix: true in place of bands',
  clock: 'for times of day, give each end a column, and the condition cycle: "day"',
  season: 'for days of every year, give each end a column, and the condition cycle: "year"',
  weekdays: 'for weekdays, write mon|tue|wed with rules: true in place of bands',
};

const isDay = (value: unknown) =>
  isDate(value) || (typeof value === 'string' && parseTime(value) !== undefined);
const valuesOf = ({ rule }: Bands) => rule?.flatMap(({ values }) => values) ?? [];

/** The result, or the fault that took its place. */
function attempt<Result>(work: () => Result): Result | ValueFault {
  try {
    return work();
  } catch (fault) {
    if (fault instanceof ValueFault) return fault;
    throw fault;
  }
}

/** Each distinct cell, read. Throws a ColumnDoubt. */
function readCells(
  table: RawTable,
  { name, type }: ColumnRequest,
  amount: string | undefined,
  clues: Clues,
): (Bands | ValueFault)[] {
  const { cells } = table.column(name);
  const texts = cells.flatMap((cell) => (typeof cell === 'string' ? { cell, text: inPlainWords(cell) } : []));
  const withIsoDates = dateRewriter(texts, type !== undefined && fitsWanted(type, 'dated'), clues);
  const dated = new Map<unknown, BandText | ValueFault>(
    texts.map(({ cell, text }) => [cell, attempt(() => ({ cell, text: withIsoDates(text) }))]),
  );
  const readable = [...dated.values()].filter((band): band is BandText => !(band instanceof ValueFault));
  const witness = markBeside(table, name, amount);
  // A workbook's numbers have a point in any language, whatever its texts have.
  const beside = clues.fromFile && typeof witness?.cell !== 'string' ? undefined : witness?.mark;
  const withPlainFigures = figureRewriter(readable, beside, clues);
  return cells.map((cell) => {
    const band = dated.get(cell);
    if (band instanceof ValueFault) return band;
    const read = attempt(() =>
      bandTerms(band ? withPlainFigures(band) : isTypedNumber(cell) ? { eq: typedDigits(cell) } : cell, cell),
    );
    const kind = band && read instanceof ValueFault ? spanKind(band.text) : undefined;
    return kind
      ? new ValueFault(`${show(cell)} is not a band of numbers or dates; ${otherSpans[kind]}`)
      : read;
  });
}

/** A word that is not understood is taken for a unit, so `5 upwards` among `1-2` and `3-4` would be 5 alone. */
function warnOfStrayUnit(read: readonly Bands[], cells: readonly unknown[], clues: Clues): void {
  const isSingle = ({ rule }: Bands) => rule?.[0]?.operator === 'is';
  const withUnit = read.filter(({ unit }) => unit !== undefined);
  if (withUnit.length !== 1 || !withUnit.every(isSingle) || read.filter(({ rule }) => rule).length < 2)
    return;
  const cell = cells[read.indexOf(withUnit[0] as Bands)];
  const [value] = valuesOf(withUnit[0] as Bands);
  clues.warn(
    cell,
    `${show(cell)} is read as exactly ${value}, with its word as a unit; write ${value}+ or up to ${value} if that is meant, or else ${value}`,
  );
}

function typeBandColumn(table: RawTable, request: ColumnRequest, amount: string | undefined): TypedColumn {
  const { name, type } = request;
  if (type !== undefined && !fitsWanted(type, 'number') && type !== 'dated' && type !== 'date')
    throw badOption(
      `${show(name)} holds bands, which are of numbers or dates, not of the type ${type}. Leave it out of fields.`,
    );
  const { cells, codes } = table.column(name);
  const asWritten = new CellColumn(table, {
    name,
    condition: 'rules',
    prepare: (cell) => [{ operator: 'is', values: [cell] }],
  });
  const clues = { ...cluesFor(table, [asWritten]), keepAsText: '' };
  let read: (Bands | ValueFault)[] = [];
  try {
    read = readCells(table, request, amount, clues);
  } catch (doubt) {
    if (!(doubt instanceof ColumnDoubt)) throw doubt;
    table.fault(codes.indexOf(cells.indexOf(doubt.example)), name, doubt.message);
  }
  const bands = read.map((one): Bands => (one instanceof ValueFault ? { rule: null } : one));
  const values = bands.flatMap(valuesOf);
  const hasDates = type ? fitsWanted(type, 'dated') : values.filter(isDay).length * 2 > values.length;
  let unit: string | undefined;
  const prepare = (cell: unknown, code: number) => {
    const one = read[code];
    if (one instanceof ValueFault) throw one;
    if (!one?.rule) return null;
    if (valuesOf(one).some((value) => isDay(value) !== hasDates)) {
      const hint = hasDates
        ? ''
        : '; a spreadsheet turns 1-5 into a date, unless the cell is formatted as text';
      throw new ValueFault(
        `${show(cell)} is not a band of ${hasDates ? 'dates' : 'numbers'}, as this column needs${hint}`,
      );
    }
    unit = sameUnit(unit, one.unit);
    const rule = mapRule(one.rule, (value) => (typeof value === 'number' ? String(value) : value));
    return rule.length === 1 && rule[0]?.operator === 'is' ? rule[0].values[0] : rule;
  };
  const numbers = type === 'integer' || type === 'decimal' ? type : values.length > 0 ? 'number' : 'decimal';
  const column = new CellColumn(table, { ...request, prepare }).read({
    type: hasDates ? 'date' : numbers,
    plain: (value) => value,
  });
  if (!table.faults.any) warnOfStrayUnit(bands, cells, clues);
  return { ...column, unit };
}

/** Types columns of bands, as rules of numbers or of dates. What cannot be read is added to the table's faults. */
export function typeBands(
  table: RawTable,
  requests: readonly ColumnRequest[],
  amount?: string,
): TypedColumn[] {
  return requests.map((request) => typeBandColumn(table, request, amount));
}
