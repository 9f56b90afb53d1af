import { show } from '../../runtime/errors.js';
import { parseDecimal } from '../infer/known-number.js';
import { type Mark, parseNumber } from '../infer/number-text.js';
import type { Report } from './faults.js';
import { ExactNumber, Percentage, type RowBatch, type TableSource } from './table-source.js';

const scientific = /^(-?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
/** What stands before the digits, such as a sign or currency, the digits, and what follows them. */
const written = /^(.*?)((?:(?<![\p{L}/])[.,])?\d(?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(\D*)$/u;

/** A number's digits with no more than `decimals`, halves away from zero; undefined if it has no more already. */
export function roundDigits(text: string, decimals: number): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] = scientific.exec(text) ?? [];
  const digits = whole + fraction;
  const kept = whole.length + Number(exponent) + decimals;
  if (digits === '' || kept >= digits.length) return undefined;
  const units = BigInt(digits.slice(0, Math.max(kept, 0))) + (digits.charAt(kept) >= '5' ? 1n : 0n);
  const padded = String(units).padStart(decimals + 1, '0');
  const point = padded.length - decimals;
  return `${units > 0n ? sign : ''}${padded.slice(0, point)}${decimals > 0 ? '.' : ''}${padded.slice(point)}`;
}

const roundNumber = (value: number, decimals: number) =>
  Number(roundDigits(String(value), decimals) ?? value);

/** A text that is a number, perhaps with a currency or percent sign, and that has a mark or an exponent. */
function splitNumber(cell: unknown) {
  if (typeof cell !== 'string' || !/[.,]\d|\d[eE]-\d/.test(cell)) return undefined;
  const [, before = '', body = '', after = ''] = (parseDecimal(cell) && written.exec(cell)) || [];
  const number = parseNumber(body);
  if (!number || /^0\d/.test(body)) return undefined;
  const mark = number[','] === undefined ? '.' : number['.'] === undefined ? ',' : undefined;
  return { before, after, number, mark: mark as Mark | undefined };
}

/** Rounds the cells of one column. In text, `1.255` has three decimals or none, and the other cells must tell. */
class ColumnRounder {
  #mark: Mark | undefined;
  /** The first cell whose mark was taken to be a dot. */
  #guessed: string | undefined;

  constructor(
    private readonly decimals: number,
    private readonly file: Pick<TableSource, 'decimal' | 'delimiter'>,
    private readonly doubt: (cell: string) => Error,
  ) {
    this.#mark = file.decimal;
  }

  /** Looks for the mark in the cells that come next. */
  survey(rows: readonly unknown[][], at: number): void {
    if (this.decimals > 3) return;
    for (let index = 0; index < rows.length && !this.#mark; index++)
      this.#mark = splitNumber(rows[index]?.[at])?.mark;
    if (this.#guessed && this.#mark === ',') throw this.doubt(this.#guessed);
  }

  round(cell: unknown): unknown {
    const { decimals } = this;
    if (typeof cell === 'string') return this.#roundText(cell);
    if (typeof cell === 'number') return Number.isInteger(cell) ? cell : roundNumber(cell, decimals);
    if (cell instanceof Percentage)
      return new Percentage(roundNumber(cell.stored, decimals), roundNumber(cell.shown, decimals));
    return cell instanceof ExactNumber
      ? new ExactNumber(roundDigits(cell.text, decimals) ?? cell.text)
      : cell;
  }

  #roundText(cell: string): unknown {
    const parts = splitNumber(cell);
    if (!parts) return cell;
    let { before, after, number } = parts;
    const mark = this.file.decimal ?? parts.mark ?? this.#mark ?? this.#guess(cell, number, before + after);
    const digits = roundDigits(number[mark] ?? '', this.decimals);
    if (digits === undefined) {
      // Rounded to no decimals or three, the other cells cannot show that `1.250` is a whole number.
      const losesProof = this.decimals === 0 || this.decimals === 3;
      const isGrouped = !parts.mark && this.#mark !== undefined && /^\d+$/.test(number[mark] ?? '');
      return losesProof && isGrouped ? `${before}${number[mark]}${after}` : cell;
    }
    if (Number(digits) === 0) before = before.replace(/[-−–]/, '');
    const text = digits.replace('.', mark);
    // Three decimals could be taken for a group of thousands.
    if (!/^[1-9]\d{0,2}\.\d{3}$/.test(digits)) return before + text + after;
    return /^-?$/.test(before + after)
      ? new ExactNumber(before + after + digits)
      : `${before}${text}0${after}`;
  }

  /** As when the column is typed, a dot is a decimal point unless the file gives cause for doubt. */
  #guess(cell: string, number: Record<Mark, string | undefined>, dressing: string): Mark {
    if (this.decimals > 3 || number['.'] === number[',']) return '.';
    if (this.decimals < 3 && cell.includes('.') && (this.file.delimiter === ';' || /[^-+%\s]/.test(dressing)))
      throw this.doubt(cell);
    this.#guessed ??= cell;
    return '.';
  }
}

/** Rounds every number, be it typed or written as text. */
export async function* rounded(
  batches: AsyncIterable<RowBatch>,
  decimals: number,
  file: Pick<TableSource, 'decimal' | 'delimiter'>,
  report: Report,
): AsyncGenerator<RowBatch> {
  const rounders: ColumnRounder[] = [];
  for await (const batch of batches) {
    for (const [at, column] of batch.columns.entries()) {
      const doubt = (cell: string) =>
        report.invalid(
          `${show(cell)} may have three decimals or none; to round it, set decimal to "." or ","`,
          { column },
        );
      rounders[at] ??= new ColumnRounder(decimals, file, doubt);
      const rounder = rounders[at];
      rounder.survey(batch.rows, at);
      for (const row of batch.rows) if (at < row.length) row[at] = rounder.round(row[at]);
    }
    yield batch;
  }
}
