import { parseMoney } from '../known-number.js';

const leading = (words: string) => new RegExp(`(?<=^|[;,|\\n] ?)(?:${words})(?!\\p{L})`, 'giu');
const anywhere = (words: string) => new RegExp(`(?<!\\p{L})(?:${words})(?!\\p{L})`, 'giu');

/** German, French, Spanish, Italian and Dutch, and the signs of East Asia. */
const translations: readonly [RegExp, string][] = [
  [anywhere('(?:und|oder) mehr|(?:et|ou) plus|[oy] más|e oltre|(?:en|of) meer'), '+'],
  [anywhere('bis unter'), '<'],
  [anywhere("bis(?: zu| einschl(?:ießlich|\\.))?|jusqu['’]à|hasta|fino a|tot en met|t/m"), '≤'],
  [leading('tot'), '≤'],
  [leading('über|mehr als|plus de|más de|oltre|meer dan'), '>'],
  [leading('unter|weniger als|moins de|menos de|meno di|minder dan'), '<'],
  [leading('ab|von|à partir de|de|du|desde|da|vanaf|van'), '≥'],
  [/(?<= )(?:à|a|al|au|tot)(?= \p{Sc}?\d)|〜/giu, '-'],
  [/≦/g, '≤'],
  [/≧/g, '≥'],
];

/** `[10,50)`, `(0, 5]` and `10 <= x < 50`. With square brackets at both ends, it could be a list. */
function withoutIntervals(text: string): string {
  return text
    .replace(/^\[([^,;]+)[,;] ?([^,;]+)[)[]$/, '≥$1 <$2')
    .replace(/^[(\]]([^,;]+)[,;] ?([^,;]+)\]$/, '>$1 ≤$2')
    .replace(
      /^([^<≤]+?) ?(<=?|≤) ?\p{L}+ ?(?=[<≤])/u,
      (_, low: string, sign: string) => `${sign === '<' ? '>' : '≥'}${low} `,
    );
}

/** `EUR 10` and `R$ 10` as `10 EUR` and `10 R`, where a unit may stand. */
function withCurrencyLast(text: string): string {
  return text.replace(
    /(?<!\p{L})(\p{L}{1,3}\$?)\.? ?(\d(?:[\d.,']*\d)?)/gu,
    (all, word: string, figure: string) =>
      parseMoney(`${word} 1`)?.currency ? `${figure} ${word.replace('$', '')}` : all,
  );
}

/** A cell's text in the words and signs that `bandTerms` reads. Its figures stay as they are written. */
export function inPlainWords(text: string): string {
  const tidy = text
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[^\S\n]+/g, ' ')
    .trim();
  return translations.reduce(
    (rest, [words, sign]) => rest.replace(words, sign),
    withCurrencyLast(withoutIntervals(tidy)),
  );
}
