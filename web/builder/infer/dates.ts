import { show, ValueFault } from '../../runtime/errors.js';
import { isDate } from '../../runtime/values/kinds.js';
import { type DateOrder, parseDate, type WrittenDate } from './date-text.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';

const orderNames = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };

type Sample = WrittenDate & { cell: string };

/** The one order that fits the most cells. Throws a ColumnDoubt where two fit alike and disagree. */
function dayOrder(samples: readonly Sample[], clues: Clues): DateOrder {
  if (clues.dateOrder) return clues.dateOrder;
  const fitting = (order: DateOrder) => samples.reduce((count, { iso }) => count + (iso[order] ? 1 : 0), 0);
  const counts = { dmy: fitting('dmy'), mdy: fitting('mdy'), ymd: fitting('ymd') };
  // Dots are written day first; a short year comes first only between dashes.
  if (counts.dmy >= counts.mdy && samples.every(({ separator }) => separator === '.')) return 'dmy';
  const orders: DateOrder[] = samples.every(({ separator }) => separator === '-')
    ? ['dmy', 'mdy', 'ymd']
    : ['dmy', 'mdy'];
  const most = Math.max(...orders.map((order) => counts[order]));
  const [best = 'dmy', ...rivals] = orders.filter((order) => counts[order] === most);
  for (const rival of rivals) {
    const twofold = samples.find(({ iso }) => iso[best] && iso[rival] && iso[best] !== iso[rival]);
    if (!twofold) continue;
    const [one, other] = [best, rival].map((order) => twofold.iso[order]?.slice(0, 10));
    const fix = clues.fromFile
      ? `set the reader option dateOrder (--date-order) to "${best}" or "${rival}"`
      : 'write dates as 2027-03-01';
    throw new ColumnDoubt(
      twofold.cell,
      `${show(twofold.cell)} could be ${one} or ${other}; ${fix}${clues.keepAsText}`,
    );
  }
  return best;
}

/** Reads a column that is known to hold dates or times, all in one order. Throws a ColumnDoubt. */
export function dateReading(cells: readonly unknown[], clues: Clues): Reading {
  const samples: Sample[] = [];
  let hasTime = false;
  for (const cell of cells) {
    const date = typeof cell === 'string' ? parseDate(cell) : undefined;
    hasTime ||= isDate(cell) || date?.hasTime === true;
    if (date?.separator) samples.push({ ...date, cell: cell as string });
  }
  const order = dayOrder(samples, clues);
  const proof = samples.find(({ iso }) => iso[order] && !(iso.dmy && iso.mdy))?.cell;
  const plain = (cell: unknown) => {
    if (isDate(cell)) return cell;
    const date = typeof cell === 'string' || typeof cell === 'number' ? parseDate(String(cell)) : undefined;
    if (date?.iso[order]) return date.iso[order];
    if (!date) throw new ValueFault(`${show(cell)} is not a date; write it as 2027-03-01${clues.keepAsText}`);
    if (!(date.iso.dmy ?? date.iso.mdy)) {
      throw new ValueFault(
        `${show(cell)} is a date or time that does not exist; correct it${clues.keepAsText}`,
      );
    }
    const reason = clues.dateOrder ? 'the option dateOrder says' : `in ${show(proof)}`;
    throw new ValueFault(
      `${show(cell)} is not in the order ${orderNames[order]}, as ${reason}; write all dates alike`,
    );
  };
  return { type: hasTime ? 'datetime' : 'date', plain };
}

/** Whether a cell has the form of a date or time, and is no code. */
export function isPlainDate(cell: unknown): boolean {
  if (typeof cell !== 'string') return isDate(cell);
  const date = parseDate(cell);
  return date !== undefined && !date.codeLike;
}
