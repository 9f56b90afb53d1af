// Rewrites the figures in a column of bands as plain decimals. A comma between digits may part a list (`1,3`), mark
// decimals (`0,5`) or group thousands (`1,000`). The column and then the rest of its file must say which.
import { show, ValueFault } from '../../../runtime/errors.js';
import { bandTerms } from '../../../runtime/values/bands.js';
import { provenMark } from '../file-mark.js';
import { type Mark, parseNumber } from '../number-text.js';
import { numberReading } from '../numbers.js';
import { type Clues, ColumnDoubt } from '../reading.js';

/** A cell as it was written, and in plain words. */
export interface BandText {
  cell: unknown;
  text: string;
}

const marks = ['.', ','] as const;
/** An ISO date is matched so that it is passed over. */
const figurePattern = /\d{4}-\d\d-\d\d|(\d+(?:[.,'’]\d+| \d{3}(?!\d))*)/g;
const tightComma = /(?<=\d),(?=\d)/g;

const figuresIn = (text: string) => [...text.matchAll(figurePattern)].flatMap(([, figure]) => figure ?? []);
const asList = (text: string) => text.replace(tightComma, ';');
const hasTightComma = (text: string) => text.search(tightComma) >= 0;

function rewritten(text: string, plain: (figure: string) => unknown): string {
  return text.replace(figurePattern, (all, figure?: string) => (figure ? String(plain(figure)) : all));
}

/** Whether a text is bands if its figures have this decimal mark. */
function fits(text: string, mark: Mark): boolean {
  try {
    bandTerms(rewritten(text, (figure) => parseNumber(figure)?.[mark]));
    return figuresIn(text).every((figure) => parseNumber(figure)?.[mark] !== undefined);
  } catch (fault) {
    if (fault instanceof ValueFault) return false;
    throw fault;
  }
}

/** No list goes on with `000`, opens with a word or sign, or is parted in two ways. */
function couldBeList(text: string): boolean {
  const members = asList(text).split(';');
  const widths = new Set(figuresIn(asList(text)).map(({ length }) => length));
  if (widths.size > 1 && members.slice(1).some((member) => /^0\d/.test(member))) return false;
  return /^-?\d/.test(text) && !/[;|\n]|, /.test(text) && fits(asList(text), '.');
}

/** The texts whose commas between digits part a list. Throws a ColumnDoubt. */
function listsAmong(texts: readonly BandText[], mark: Mark | undefined, clues: Clues): Set<BandText> {
  const judged = texts
    .filter(({ text }) => hasTightComma(text))
    .map((band) => ({
      band,
      isList: couldBeList(band.text),
      marks: marks.filter((one) => fits(band.text, one)),
    }));
  const hasLists = judged.some(({ isList, marks }) => isList && marks.length === 0);
  const hasFigures = judged.some(({ isList, marks }) => !isList && marks.length > 0);
  const lists = judged.filter(({ band, isList, marks }) => {
    if (!isList || marks.length === 0) return isList;
    if (clues.decimal === ',') return !marks.includes(',');
    if (hasLists !== hasFigures) return hasLists;
    if (mark && !marks.includes(mark)) return true;
    if (mark === ',' && !hasLists) return false;
    const number = rewritten(band.text, (figure) => parseNumber(figure)?.[mark ?? (marks[0] as Mark)]);
    const option =
      clues.fromFile && !marks.includes('.')
        ? ', or set the reader option decimal (--decimal) to "," for decimals or "." for lists'
        : '';
    throw new ColumnDoubt(
      band.cell,
      `${show(band.cell)} could be ${number} or a list; write it so or as ${asList(band.text)}${option}`,
    );
  });
  return new Set(lists.map(({ band }) => band));
}

/** The mark that a column's bands show: only one keeps `500-1,000` ascending, and makes `1,000` follow `999`. */
function markShownBy(texts: readonly string[]): Mark | undefined {
  const marked = texts.filter((text) => /\d[.,]\d/.test(text));
  for (const text of marked) {
    const [only, other] = marks.filter((mark) => fits(text, mark));
    if (only && !other) return only;
  }
  const figures = new Set(texts.flatMap(figuresIn));
  const grouped = marked.flatMap(figuresIn).find((figure) => {
    const size = Number(figure.replace(/^(\d+)[.,](\d{3})$/, '$1$2'));
    return (
      size >= 1000 &&
      !provenMark(figure) &&
      /[.,]/.test(figure) &&
      [-1, 0, 1].some((step) => figures.has(String(size + step)))
    );
  });
  return grouped === undefined ? undefined : grouped.includes(',') ? '.' : ',';
}

/**
 * Decides how a column writes its figures, and gives the function that rewrites one of its texts. `beside` is the
 * decimal mark of the rest of the table. Throws a ColumnDoubt, and that function a ValueFault.
 */
export function figureRewriter(
  texts: readonly BandText[],
  beside: Mark | undefined,
  clues: Clues,
): (band: BandText) => string {
  const withoutCommas = texts.map(({ text }) => text).filter((text) => !hasTightComma(text));
  const lists = listsAmong(texts, clues.decimal ?? markShownBy(withoutCommas) ?? beside, clues);
  const parted = (band: BandText) => (lists.has(band) ? asList(band.text) : band.text);
  const all = texts.map(parted);
  const figures = [...new Set(all.flatMap(figuresIn))];
  const isProven = figures.some((figure) => provenMark(figure));
  const decimal = clues.decimal ?? (isProven ? undefined : (markShownBy(all) ?? beside));
  const cellWith = (figure: unknown) => texts[all.findIndex((text) => text.includes(figure as string))]?.cell;
  // A currency sign says something of the mark too.
  const signed = all.flatMap((text) => /\p{Sc}\d+/u.exec(text)?.[0] ?? []).slice(0, 1);
  try {
    // Among bands, `1.000` is as likely a thousand in any file.
    const continental = () => clues.fromFile;
    const { plain } = numberReading([...figures, ...signed], { ...clues, decimal, continental });
    return (band) => rewritten(parted(band), plain);
  } catch (doubt) {
    throw doubt instanceof ColumnDoubt ? new ColumnDoubt(cellWith(doubt.example), doubt.message) : doubt;
  }
}
