// Text such as `10-49`, `BT*` or `DE, AT` is one literal value, though its author may have meant many.
// The fact then matches no such row, and gets the fallback price. The text may also be a label, so it stays.
// Labels are the norm in an equals condition, so there only the forms that few labels have are pointed out.

import { show } from '../../runtime/errors.js';
import { isQuantityName } from '../../runtime/values/column-names.js';
import { foldName } from '../../runtime/values/folding.js';
import {
  isBandText,
  isDashedCode,
  isDigitPair,
  isDistrictSpan,
  isDottedSpan,
  isWeekday,
  mayBePostcode,
  spanKind,
} from './band-text.js';
import type { CellColumn } from './cell-column.js';
import type { Clues } from './reading.js';
import { nameWords } from './text.js';

/** What the rest of a column says about one of its texts. */
interface Surroundings {
  name: string;
  hasRules: boolean;
  /** Whether its name promises postcodes or the like, which have no use for a `%` or a lone `5*`. */
  holdsPostcodes: boolean;
  /** Whether its cells may be bands. */
  takesBands: boolean;
  hasDashedCodes(): boolean;
  has(text: string): boolean;
}

interface Lookalike {
  /** Completes "is read as plain text, not as …". */
  what: string;
  /** What to write, if that was meant. */
  instead: string;
  /** Whether that takes a condition with rules. */
  isRule: boolean;
  fits(text: string, column: Surroundings): boolean;
  /** The option of a condition that reads this text as it stands, if there is one. */
  readBy?(text: string, column: Surroundings): 'rules' | 'bands' | 'prefix' | undefined;
}

const postcodeWord = /(?<![a-z])(post(al)?.?codes?|code.postal|zip.?codes?|plz)(?![a-z])|(?<![a-z])zips?$/i;
/** These may name other things too, such as a data cap. */
const weakPostcodeWord = /(?<![a-z])(postal|zips?|cp|cep|prefix(es)?)(?![a-z])|^cap$/i;
const ratingWord = /star|stern|[eé]toile|rating|[ck]ategor|[ck]lass|grade|hotel|tier|level/i;
const anyWords =
  /^[(<[]?(all|any|alle|beliebig|tous|toutes|tod[oa]s|tutt[ie]|(any|every)(where|one|thing)|all others?|rest of (the )?world)[)>\]]?$/i;
const dittoMark = /^(?:-? ?(?:["〃„”]{1,2}|'') ?-?|ditto|dito|dto\.|idem|(?:same )?as above)$/i;
const negation =
  /(?:^[Nn]ot|^NOT|[Ee]xcept|[Aa]ll (?:but|except)|[Aa]ußer|[Ss]auf) \p{Lu}{2,3}(?![\p{L}\d])/u;
const comparison = /^(?:[<>]=?|=[<>]|[≤≥]) ?[-\p{Sc}]?\d|^(?:!=?|<>|≠) ?[\p{L}\d]/u;
const code = /^(?:\p{Lu}{1,3}|[\p{Lu}\d .*-]*\d[\p{Lu}\d .*-]*)$/u;
const properName = /^\p{Lu}[\p{L}'’-]*(?: (?:and |of )?\p{Lu}[\p{L}'’-]*)*$/u;
const wildcardsInRules = [
  /^\*|\*(?: ?[,;]|$)|\p{L}\*[\p{Lu}\d]/u, // *-XL, Shirt*, AB*12
  /^(?:\p{Lu}+\d*|\S*\p{L}[_./-])?%$/u, // BT%, shirt-%
  /^(?:\p{Lu}{1,2}|[\p{Lu}-]*\d[\p{Lu}\d-]*|\S+[_./-])\?+$|^[\p{Lu}\d]+\?+[\p{Lu}\d]+$/u, // BT?, 90???, A?C
  /^\^\w|\[\w-\w\]/, // ^BT, AB[0-9]
];
const wildcardsInLabels = [
  /^(?:\p{L}{1,3}|[\p{Lu}\d -]+|\S*[\d_./-])\*(?: ?[,;]|$)/u, // BT*, 902*, shirt-*
  /^\*[_.-]?[\p{Lu}\d]+$|^\*[_.-]\w/u, // *XL, *.example.org
];
const longestPart = 60;

function meansAll(text: string, { name }: Surroundings): boolean {
  // ALL is Albania's currency.
  if (anyWords.test(text)) return !(text === 'ALL' && /curr|ccy|währung|devise/i.test(name));
  const noun = /^(?:all|any) (\p{L}+)$/iu.exec(text)?.[1];
  const stem = (word: string) => foldName(word).replace(/(?:ies|y|e?s|e)$/, '');
  return noun !== undefined && nameWords(name).split(/[ _-]/).map(stem).includes(stem(noun));
}

function isBand(text: string, column: Surroundings): boolean {
  if (column.holdsPostcodes && isDistrictSpan(text)) return true;
  if (!column.takesBands && !column.holdsPostcodes) return isDottedSpan(text);
  if (!column.takesBands && mayBePostcode(text)) return false;
  return isBandText(text) && !(isDigitPair(text) && column.hasDashedCodes());
}

function hasWildcard(text: string, { name, hasRules, holdsPostcodes }: Surroundings): boolean {
  if (holdsPostcodes) return /[*%?]|\d[x_]{2,}(?![a-z])/i.test(text);
  // Stars also rate hotels (`4*`), multiply sizes (`M6*20`) and point to footnotes (`Breakfast*`).
  if (/^\*+$/.test(text)) return false;
  if (/^[1-7] ?\*+$/.test(text)) return hasRules && !ratingWord.test(name);
  return (hasRules ? wildcardsInRules : wildcardsInLabels).some((form) => form.test(text));
}

/** The parts of what may be a list; none where it has one part, or one that is empty or too long. */
function partsOf(text: string, separator: RegExp): string[] {
  const parts = text.split(separator).map((part) => part.trim());
  return parts.length > 1 && parts.every((part) => part !== '' && part.length <= longestPart) ? parts : [];
}

/** The parts of `Germany, Austria` are alike. Those of `Shirt, blue` and `Portland, OR` are not. */
function areAlike(parts: readonly string[]): boolean {
  if (parts.every((part) => /^\p{Ll}[\p{Ll}\d_-]*$/u.test(part))) return true;
  const [first = '', second = '', third] = parts;
  if (third === undefined && !code.test(first) && code.test(second)) return false;
  return parts.every((part) => code.test(part) || properName.test(part));
}

function isList(text: string, { hasRules, has }: Surroundings): boolean {
  // A decimal comma, or one between thousands.
  if (/^\d+,\d+ ?\p{L}+$|^\d{1,3}(?:,\d\d|,\d{3})$/u.test(text)) return false;
  // As a program prints one: ["DE","AT"] or {DE,AT}.
  if (/^(?:\[.+,.+\]|\{[^:]+,[^:]+\}|'.+', ?'.+'|".+", ?".+")$/.test(text) && hasRules) return true;
  const listed = partsOf(text.replace(/^\((.+)\)$|[,;]$/, '$1'), /[,;\n，；、]/);
  if (listed.length > 0) {
    if (listed.every((part) => code.test(part) || isWeekday(part))) return true;
    return hasRules && (text.includes(';') || listed.every(has) || areAlike(listed));
  }
  if (hasRules && /^[a-z]{2}(?:\/[a-z]{2})+$|^[A-Z\d]{1,3}(?:\/[A-Z\d]{1,3}){2,}$/.test(text)) return true;
  const joined = hasRules ? partsOf(text, / (?:and|or|und|oder|et|ou) | ?[/&+] ?| /) : [];
  if (joined.length === 0) return false;
  const isLetterCode = (part: string) => /^[A-Z]{2,3}$/.test(part) && part.length === joined[0]?.length;
  return (
    joined.every(isLetterCode) || joined.every(isWeekday) || (!/^[^/]* /.test(text) && joined.every(has))
  );
}

function isRuleText(text: string, { hasRules, has }: Surroundings): boolean {
  if (hasRules) return false;
  if (comparison.test(text)) return true;
  // With spaces around it, a bar also divides a title: `Shirt | Blue`.
  const parts = partsOf(text, /\|/);
  return parts.length > 0 && (!text.includes(' | ') || parts.every((part) => code.test(part) || has(part)));
}

function optionForBand(text: string, { holdsPostcodes }: Surroundings): 'bands' | 'prefix' | undefined {
  const kind = spanKind(text);
  return kind === 'code' || holdsPostcodes ? 'prefix' : kind ? undefined : 'bands';
}

function optionForList(text: string, { holdsPostcodes }: Surroundings): 'bands' | 'prefix' | undefined {
  if (!/^[\p{L}\d *.-]+(?:[,;\n][\p{L}\d *.-]+)+$/u.test(text)) return undefined;
  return holdsPostcodes ? 'prefix' : /\p{L}|\*/u.test(text) ? undefined : 'bands';
}

const lookalikes: readonly Lookalike[] = [
  { what: 'any value', instead: 'write * or leave the cell empty', isRule: false, fits: meansAll },
  { what: 'the value above', instead: 'write that out', isRule: false, fits: (text) => dittoMark.test(text) },
  {
    what: 'a rule',
    instead: 'write it as DE|AT, !DE, 12..24 or >=12',
    isRule: true,
    fits: isRuleText,
    readBy: (text) => (/[≤≥]/.test(text) ? 'bands' : /^=|^!=|^<>|^≠/.test(text) ? undefined : 'rules'),
  },
  {
    what: 'a band',
    instead: 'write it as 10..49, >=50 or <=5, or list its values',
    isRule: true,
    fits: isBand,
    readBy: optionForBand,
  },
  {
    what: 'a pattern',
    instead: 'list its values as BT1|BT2',
    isRule: true,
    fits: hasWildcard,
    readBy: (text) =>
      /^(?:[^*%?,;]+\*?(?:[,;]|$))+$/.test(text) && text.includes('*') ? 'prefix' : undefined,
  },
  { what: 'a list', instead: 'put | between its values', isRule: true, fits: isList, readBy: optionForList },
  { what: 'an exception', instead: 'write it as !DE', isRule: true, fits: (text) => negation.test(text) },
];

/** A column of prefixes reads lists, ranges and a closing star itself. */
const amongPrefixes: readonly Lookalike[] = [
  ...lookalikes.filter(({ isRule }) => !isRule),
  {
    what: 'a pattern',
    instead: 'write only the start that the codes share',
    isRule: false,
    fits: (text) => /[%?]|\d[x_]{2,}(?![a-z])/i.test(text),
  },
  {
    what: 'a rule',
    instead: 'give each prefix a row, and leave the cell empty for all others',
    isRule: false,
    fits: (text) => comparison.test(text) || negation.test(text),
  },
];

function surroundings({ request: { name, condition } }: CellColumn, texts: readonly string[]): Surroundings {
  const hasRules = condition === 'rules';
  let known: Set<string> | undefined;
  let dashedCodes: boolean | undefined;
  return {
    name,
    hasRules,
    holdsPostcodes: [postcodeWord, weakPostcodeWord].some((word) => word.test(nameWords(name))),
    takesBands: hasRules || isQuantityName(name),
    hasDashedCodes: () => (dashedCodes ??= texts.some(isDashedCode)),
    has(text) {
      known ??= new Set(texts);
      return known.has(text);
    },
  };
}

/**
 * Warns of the first text of a condition that looks like more than one value, and says whether there is one.
 * A declared type says that such texts are labels. But postcodes are declared for their zeros, and have no labels.
 */
export function warnOfRuleLookalikes(column: CellColumn, clues: Clues): boolean {
  const { name, condition, cellRole, ofRole, asCondition } = column.request;
  const holdsPrefixes = cellRole === 'prefixes';
  const type = holdsPrefixes && ofRole ? undefined : column.request.type;
  if (condition !== 'equals' && condition !== 'rules') return false;
  const hasLabels = !postcodeWord.test(nameWords(name));
  if (type !== undefined && hasLabels) return false;
  const bounds = new Set(column.compared());
  const texts = column.values().filter((cell) => typeof cell === 'string' && !bounds.has(cell)) as string[];
  const around = surroundings(column, texts);
  for (const text of texts) {
    const tidy = text.trim().replace(/[^\S\n]{2,}|[^\S \n]/g, ' ');
    const found = (holdsPrefixes ? amongPrefixes : lookalikes).find(({ fits }) => fits(tidy, around));
    if (!found) continue;
    const mayBeMeant = hasLabels || !found.isRule || mayBePostcode(tidy);
    if (mayBeMeant && type !== undefined) continue;
    const where = found.isRule && !around.hasRules ? ', in a condition with rules: true' : '';
    const problem = `${show(text)} is read as plain text, not as ${found.what}, so only ${holdsPrefixes ? 'what starts with ' : ''}that very text matches it`;
    const option = found.readBy?.(tidy, around);
    const fix =
      option && asCondition
        ? `to read it so, write the condition as ${asCondition(option)}`
        : `${found.instead}${where}`;
    const keep = holdsPrefixes ? `, or else set ${clues.declare('string')}` : clues.keepAsText;
    clues.warn(text, `${problem}; ${fix}${mayBeMeant ? keep : ''}`);
    return true;
  }
  return false;
}
