import { show } from '../../runtime/errors.js';
import type { Report } from './faults.js';
import { isFigure, type Row } from './grid.js';
import type { ReadOptions } from './options.js';

const totalLabel = /^(?:(?:grand )?totals?|sum|summe|gesamt(?:summe)?|totale|totaal|somme|suma|summa) ?:?$/i;

/** Whether a row is a sum that is left out. That is a fault unless `totalRow` asks for it. `what` is "the last row". */
export function dropsAsTotal(
  row: Row,
  line: number,
  what: string,
  { totalRow }: ReadOptions,
  report: Report,
): boolean {
  const label = row.find((cell) => cell !== null);
  if (totalRow === 'keep' || typeof label !== 'string' || !totalLabel.test(label)) return false;
  const others = row.filter((cell) => cell !== null && cell !== label);
  if (others.length === 0 || !others.every(isFigure)) return false;
  const message = `${what}, ${show(label)}, looks like a sum; set the option totalRow to "skip" or "keep"`;
  if (totalRow !== 'skip') report.fault(message, line);
  return true;
}
