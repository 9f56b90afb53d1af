import { show, ValueFault } from '../../runtime/errors.js';
import { withoutPercentSign } from './known-number.js';
import { type Mark, parseNumber, type WrittenNumber } from './number-text.js';
import { type Clues, ColumnDoubt, type Reading } from './reading.js';
import { isTypedNumber, typedDigits, writtenAs } from './text.js';

type Parse = (text: string) => WrittenNumber | undefined;

/** What the cells of a column say about how its numbers are written. */
interface Survey {
  parse: Parse;
  /** For each decimal mark, the cells that can have no other. */
  proofs: Record<Mark, string[]>;
  /** The first cell whose value depends on the mark. */
  twofold?: { cell: string; number: WrittenNumber };
  currency?: { cell: string; sign: string };
  hasPercentage?: boolean;
}

/** Where these are the currency, a comma groups thousands. */
const commaGroupingSigns = ['$', 'US$', '£', '¥', '₹', 'Rs', 'RM', 'Tk', 'KSh', 'Ksh'];

function survey(cells: readonly unknown[], parse: Parse): Survey {
  const found: Survey = { parse, proofs: { '.': [], ',': [] } };
  for (const cell of cells) {
    if (typeof cell !== 'string') continue;
    const number = parse(cell);
    if (!number) continue;
    if (number.isPercentage) found.hasPercentage = true;
    if (number.currency) found.currency ??= { cell, sign: number.currency };
    if (number[','] === undefined) found.proofs['.'].push(cell);
    else if (number['.'] === undefined) found.proofs[','].push(cell);
    else if (number['.'] !== number[',']) found.twofold ??= { cell, number };
  }
  return found;
}

function decimalMark(cells: readonly unknown[], { proofs, twofold, currency }: Survey, clues: Clues): Mark {
  if (clues.decimal) return clues.decimal;
  if (proofs[','].length > proofs['.'].length) return ',';
  if (proofs['.'].length > 0 || !twofold) return '.';
  const { cell } = twofold;
  const number = parseNumber(withoutPercentSign(cell) ?? '') ?? twofold.number;
  const fix = clues.fromFile
    ? `set the reader option decimal (--decimal) to "." or ","`
    : 'pass a number, or digits with only a decimal point';
  const question = `${show(cell)} could be ${number['.']} or ${number[',']}; ${fix}${clues.keepAsText}`;
  const grouped = cells.filter((other) => typeof other === 'string' && other.includes(','));
  if (grouped.length > 0) {
    const hasDots = cells.some((other) => typeof other === 'string' && other.includes('.'));
    const signLeads =
      currency &&
      commaGroupingSigns.includes(currency.sign) &&
      currency.cell.toLowerCase().startsWith(currency.sign.toLowerCase());
    if (hasDots || !signLeads) throw new ColumnDoubt(cell, question);
  } else if (currency || clues.continental()) {
    throw new ColumnDoubt(cell, question);
  } else if (clues.fromFile && cells.some((other) => typeof other === 'string' && /^\d{3}$/.test(other))) {
    clues.warn(cell, `${show(cell)} is read with a decimal point; if it is ${number[',']}, ${fix}`);
  }
  return '.';
}

/** Beside `19%`, a bare 7 could be 7% or 700%. Only 0 is the same either way. */
function isBare(cell: unknown, parse: Parse): boolean {
  const number = parse(writtenAs(cell));
  return number !== undefined && !number.isPercentage && Number(number['.'] ?? number[',']) !== 0;
}

/** Reads a column that is known to hold numbers, all in one way. Throws a ColumnDoubt. */
export function numberReading(cells: readonly unknown[], clues: Clues, parse: Parse = parseNumber): Reading {
  return surveyedReading(cells, clues, survey(cells, parse));
}

function surveyedReading(cells: readonly unknown[], clues: Clues, found: Survey): Reading {
  const mark = decimalMark(cells, found, clues);
  const { parse, currency, proofs } = found;
  const bare = found.hasPercentage ? cells.find((cell) => isBare(cell, parse)) : undefined;
  const plain = (cell: unknown) => {
    if (isTypedNumber(cell)) return typedDigits(cell);
    const number = typeof cell === 'string' ? parse(cell) : undefined;
    if (!number) throw new ValueFault(`${show(cell)} is not a number; correct it${clues.keepAsText}`);
    if (number.isPercentage && bare !== undefined) {
      throw new ValueFault(
        `${show(cell)} is a percentage, but ${show(writtenAs(bare))} in its column is not; write all numbers alike`,
      );
    }
    if (number.currency && number.currency !== currency?.sign) {
      const fix = `give currencies a column of their own${clues.keepAsText}`;
      throw new ValueFault(`${show(cell)} has another currency sign than ${show(currency?.cell)}; ${fix}`);
    }
    if (number[mark] !== undefined) return number[mark];
    const reason = clues.decimal ? 'the option decimal says' : `in ${show(proofs[mark][0])}`;
    throw new ValueFault(
      `${show(cell)} does not have the decimal mark "${mark}", as ${reason}; write all numbers alike`,
    );
  };
  return { type: 'number', plain };
}

/** Whether a cell is a number and no code. */
export function isPlainNumber(cell: unknown): boolean {
  if (typeof cell === 'number') return true;
  const text = isTypedNumber(cell) ? typedDigits(cell) : cell;
  return typeof text === 'string' && parseNumber(text)?.codeLike === false;
}

/** A reading as numbers, if that is what the cells are. Throws a ColumnDoubt. */
export function inferNumbers(cells: readonly unknown[], clues: Clues): Reading | undefined {
  if (!cells.every(isPlainNumber)) return undefined;
  const found = survey(cells, parseNumber);
  const [dotted, commaed] = [found.proofs['.'][0], found.proofs[','][0]];
  const misfit = clues.decimal === ',' ? dotted : clues.decimal === '.' || dotted ? commaed : undefined;
  if (misfit === undefined) return surveyedReading(cells, clues, found);
  const expected = clues.decimal ? 'the option decimal says' : `${show(dotted)} has`;
  clues.warn(
    misfit,
    `${show(misfit)} has another decimal mark than ${expected}, so the column is not read as numbers; write all numbers alike${clues.keepAsText}`,
  );
  return undefined;
}
