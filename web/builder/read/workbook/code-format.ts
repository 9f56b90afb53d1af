// A spreadsheet stores the postcode 00501 as the number 501, with a format that shows the zeros. Such a cell is
// read as it is shown: 5011234 in the format `00000\-0000` is 00501-1234.

import { parseNumber } from '../../infer/number-text.js';

/** One of the parts that semicolons divide a format into. */
export interface Section {
  /** Such as `[<=99999]`. */
  admits: ((value: number) => boolean) | undefined;
  /** The texts before, between and after the digits, and each digit's place: `0` or `#`. Only for a code. */
  layout: { texts: string[]; places: string[] } | undefined;
}

const token = /"[^"]*"|\[[^\]]*\]|[\\_*].|./gsu;
/** What makes a format one of decimals, thousands, percentages, fractions, dates or text. */
const numberMark = /^[.,%?/@a-z]$|^\[\$[^\]-]|^\[(?:h+|m+|s+)\]/i;
const comparisons: Record<string, (value: number, bound: number) => boolean> = {
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
  '=': (value, bound) => value === bound,
  '<>': (value, bound) => value !== bound,
};

function conditionOf(tokens: readonly string[]): Section['admits'] {
  for (const token of tokens) {
    const [, sign = '', bound] = /^\[([<>=]+) *(-?[\d.]+) *\]$/.exec(token) ?? [];
    const compare = comparisons[sign];
    if (compare) return (value) => compare(value, Number(bound));
  }
  return undefined;
}

/** Colours, locales and padding show nothing. */
function shownBy(token: string): string {
  if (/^[[_*]./su.test(token)) return '';
  return token.startsWith('"') ? token.slice(1, -1) : token.replace(/^\\/, '');
}

function layoutOf(tokens: readonly string[]): Section['layout'] {
  if (tokens.some((token) => numberMark.test(token))) return undefined;
  const [texts, places]: [string[], string[]] = [[''], []];
  for (const token of tokens) {
    if (token === '0' || token === '#') {
      places.push(token);
      texts.push('');
    } else texts[places.length] += shownBy(token);
  }
  const addsZeros = places.slice(0, -1).includes('0') || texts[0]?.includes('0');
  const hasUnit = /^\s*[^\s)-]/.test(texts.at(-1) as string);
  return places.length > 0 && addsZeros && !hasUnit ? { texts, places } : undefined;
}

/** The sections of a format, if any of them shows a number as a code with zeros in front. */
export function codeSections(code: string): Section[] | undefined {
  const parts: string[][] = [[]];
  for (const [found] of code.matchAll(token)) {
    if (found === ';') parts.push([]);
    else parts.at(-1)?.push(found);
  }
  const sections = parts.map((tokens) => ({ admits: conditionOf(tokens), layout: layoutOf(tokens) }));
  return sections.some(({ layout }) => layout) ? sections : undefined;
}

/** A number's digits as its format shows them; undefined where that is no code. */
export function codeText(digits: string, sections: readonly Section[]): string | undefined {
  const layout = sections.find(({ admits }) => admits?.(Number(digits)) ?? true)?.layout;
  if (!layout || !/^\d+$/.test(digits)) return undefined;
  const { texts, places } = layout;
  const extra = digits.length - places.length;
  const shown = places.map((place, at) => (digits[extra + at] ?? place.replace('#', '')) + texts[at + 1]);
  const text = `${texts[0]}${digits.slice(0, Math.max(extra, 0))}${shown.join('')}`.trim();
  // `"$"00` shows money, and `00\.00` would turn 1250 into 12.50.
  const number = parseNumber(text);
  const changes = [number?.['.'], number?.[',']].some((read) => read && Number(read) !== Number(digits));
  return number?.currency || changes ? undefined : text;
}
