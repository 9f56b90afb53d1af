// Bands as people write them: `10-49`, `0 – 0.5 kg`, `IV41...IV49`, `Mon-Fri`, two dates, `50+` and `up to 5`.

import { isPlainDate } from './dates.js';

const figure = String.raw`\d(?:[\d.,']| (?=\d{3})){0,20}`;
const signed = `[-−]?${figure}`;
const unit = String.raw`(?:[\p{L}\p{Sc}%°"][\p{L}²³.]{0,11})`;
const measure = String.raw`\p{Sc}? ?${figure} ?${unit}?`;
const dash = '[-‐‑‒–—−~]';
const dots = String.raw`\.{2,3}|…`;
const link = `(?: ?(?:${dash}|${dots}) ?| (?:to|through|thru|bis|à|a|al|tot) )`;
const opening = '(?:(?:from|von|de|van) )?';
const weekday = '(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?';
/** English and German. Alone or in a list, these are also the codes of countries. */
const shortWeekday = '(?:mo|tu|di|we|mi|th|do|fr|sa|su|so)';
const clock = String.raw`\d\d?(?::\d\d|(?::\d\d)? ?[ap]m)`;
const endless = '(?:∞|inf(?:inity)?|unlimited|max)';
const month =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|(?:sep|sept|oct|nov|dec)(?:[eo]m?ber)?)';
const limitBefore =
  String.raw`up ?to|over|above|under|below|from|at least|at most|(?:more|less|fewer|greater) than|min\.?|max\.?|` +
  "ab|bis(?: zu)?|über|unter|jusqu['’]à|à partir de|plus de|moins de|hasta|desde|más de|fino a|oltre|vanaf|tot";
const limitAfter =
  '(?:and|or|&) (?:more|above|over|up|less|fewer|under|below|older|higher)|(?:und|oder) mehr|(?:et|ou) plus|plus';

const whole = (pattern: string) => new RegExp(`^(?:${pattern})$`, 'iu');
const numberSpan = whole(
  String.raw`${opening}\p{Sc}? ?(${signed}) ?(${unit})?${link}\p{Sc}? ?(${signed}) ?(${unit})?`,
);
const interval = whole(
  String.raw`[[(\]]${signed} ?[,;] ?(?:${signed}|${endless})[[)\]]|${measure} ?(?:<=?|≤) ?\p{L}+ ?(?:<=?|≤) ?${measure}`,
);
const codeSpan = whole(String.raw`([a-z]{1,3})(\d{1,6})${link}\1(\d{1,6})`);
const shortCodeSpan = whole(String.raw`[a-z]{1,2}(\d\d?)${link}(\d\d?)`);
const dottedSpan = whole(String.raw`[a-z]{0,3}\d[\d.:/-]* ?(?:${dots}) ?[a-z]{0,3}\d[\d.:/-]*`);
const clockSpan = whole(`${clock}${link}${clock}`);
const weekdaySpan = whole(`${weekday}${link}${weekday}|${shortWeekday}${link}${shortWeekday}`);
const wordSpan = whole(`${month}${link}${month}|between ${measure} and ${measure}`);
const dayOfYear = String.raw`(?:\d\d? ?)?${month}(?: \d\d?)?`;
const seasonSpan = whole(`${dayOfYear}${link}${dayOfYear}`);
const dateSpan = whole(String.raw`${opening}(.{5,18}\d)(?:${link}|/)(\w.{4,17}\d)`);
const isoSpan = whole(String.raw`\d{4}-\d\d-\d\d(?:${link}|/)\d{4}-\d\d-\d\d`);
const openBand = whole(
  String.raw`${measure} ?\+ ?${unit}?|${figure} ?(?:${dash}|${dots}|[<>]=?)|${measure}${link}${endless}|(?:${limitBefore}) ${measure}|${measure} (?:${limitAfter})`,
);
const digitPair = /^(\d+)-(\d+)$/;
const oneWeekday = whole(weekday);

/** Whether two figures can be a band's ends, under either decimal mark. Padded ends have one width. */
function ascend(low: string, high: string): boolean {
  if (low.length !== high.length && [low, high].some((end) => /^0\d/.test(end))) return false;
  return [/[,' ]/g, /[.' ]/g].some((grouping) => {
    const size = (end: string) => Number(end.replace(grouping, '').replace(',', '.').replace('−', '-'));
    return size(low) <= size(high);
  });
}

/** Whether text such as `00-950` or `12345-6789` is a code, since it cannot be a band. */
export function isDashedCode(text: string): boolean {
  const [, low, high] = digitPair.exec(text) ?? [];
  return low !== undefined && high !== undefined && !ascend(low, high);
}

/** Whether text is a band only for want of other evidence: `31-100` is also a Polish postcode. */
export function isDigitPair(text: string): boolean {
  return digitPair.test(text);
}

/** Whether text is a pair of digits that a postcode may be. None has two parts of one width, as `010-067` has. */
export function mayBePostcode(text: string): boolean {
  const [, low, high] = digitPair.exec(text) ?? [];
  return low?.length !== high?.length;
}

/** Whether text is a span with dots, such as `12..24` or `IV41...IV49`, which no label is. */
export function isDottedSpan(text: string): boolean {
  return dottedSpan.test(text);
}

/** Whether text is a span of postcode districts such as `AB30-38`. In another column it is more likely a SKU. */
export function isDistrictSpan(text: string): boolean {
  const [, low, high] = shortCodeSpan.exec(text) ?? [];
  return low !== undefined && high !== undefined && ascend(low, high);
}

export function isWeekday(text: string): boolean {
  return oneWeekday.test(text);
}

/** What a span is of, if not of numbers or dates. */
export function spanKind(text: string): 'code' | 'clock' | 'season' | 'weekdays' | undefined {
  if (clockSpan.test(text)) return 'clock';
  if (weekdaySpan.test(text)) return 'weekdays';
  if (seasonSpan.test(text)) return 'season';
  return codeSpan.test(text) || shortCodeSpan.test(text) ? 'code' : undefined;
}

export function isBandText(text: string): boolean {
  const [, low, lowUnit, high, highUnit] = numberSpan.exec(text) ?? [];
  // In `500g-1kg` and `500-1k`, the figures alone do not ascend.
  if (highUnit && lowUnit !== highUnit && (lowUnit || /^k$/i.test(highUnit))) return true;
  const ends = low ? [low, high] : codeSpan.exec(text)?.slice(2);
  if (ends) return ascend(ends[0] as string, ends[1] as string);
  if (
    [openBand, interval, dottedSpan, clockSpan, weekdaySpan, wordSpan, isoSpan].some((form) =>
      form.test(text),
    )
  )
    return true;
  return dateSpan.exec(text)?.slice(1).every(isPlainDate) ?? false;
}
