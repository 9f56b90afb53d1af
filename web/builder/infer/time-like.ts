import { monthNamed } from './month-names.js';

const year = String.raw`(?:19|20)\d\d`;
const month = '(?:0?[1-9]|1[0-2])';
const day = String.raw`(?:0?[1-9]|[12]\d|3[01])`;
const period = String.raw`(?:[QH]\d|K?W ?\d\d?)`;
const timeForms = [
  // A whole date, among words that are not understood.
  String.raw`(?<!\d)(?:${year}[-./]${month}[-./]${day}|${day}[-./]${day}[-./]${year})(?!\d)`,
  // Part of a date. `12.5` is a number, so a dot alone does not make a day and month.
  `^(?:${month}[-./ ]${year}|${year}[-./ ]${month})$`,
  String.raw`^(?:(?:--)?${day}[-/]${day}|${month}/\d\d|${day}\.${month}\.)$`,
  `^(?:${period}[-/ ]?${year}|${year}[-/ ]?${period})`,
  String.raw`\d ?[年月년월]`,
  // A time of day or of the week.
  String.raw`\d[:h]\d\d(?!\d)|^\d\d?(?:\.\d\d)? ?(?:[ap]\.?m\.?|Uhr)$`,
  '^(?:mon|tue|wed|thu|fri|sat|sun|(?:mon|tues|wednes|thurs|fri|satur|sun)day)$',
];
const timeForm = new RegExp(timeForms.join('|'), 'i');

/** Whether text seems to name a date, a part of one or a time, whether or not it can be read. */
export function looksLikeTime(text: string): boolean {
  if (timeForm.test(text)) return true;
  const words = text.match(/\p{L}+/gu) ?? [];
  return (words.length === 1 || /\d/.test(text)) && words.some((word) => monthNamed(word) !== undefined);
}
