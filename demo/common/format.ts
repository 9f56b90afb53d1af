import { firstDayOf } from './days.js';

const locale = 'en-IE';
const numbers = new Intl.NumberFormat(locale);
const euros = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' });
const shortEuros = new Intl.NumberFormat(locale, {
  style: 'currency',
  currency: 'EUR',
  trailingZeroDisplay: 'stripIfInteger',
});

function dateFormat(options: Intl.DateTimeFormatOptions) {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' });
  return (day: string) => format.format(new Date(day));
}

// Intl reads decimal text exactly, so an amount never becomes a float on its way to the screen.
export const money = (amount: string) => euros.format(amount as `${number}`);
export const shortMoney = (amount: string) => shortEuros.format(amount as `${number}`);

export const number = (value: number) => numbers.format(value);
export const counted = (count: number, noun: string) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A list in one line of text, which breaks between its items only. */
export const dotted = (items: string[]) =>
  items.map((item) => item.replaceAll(' ', '\u00a0')).join('\u00a0· ');

export const shortDay = dateFormat({ day: 'numeric', month: 'short' });
export const dayAndYear = dateFormat({ day: 'numeric', month: 'short', year: 'numeric' });
export const longDay = dateFormat({ dateStyle: 'full' });
export const dayRange = (from: string, to: string) => `${shortDay(from)} – ${shortDay(to)}`;

const monthAndYear = dateFormat({ month: 'long', year: 'numeric' });
export const monthName = (month: string) => monthAndYear(firstDayOf(month));

export function size(bytes: number): string {
  if (bytes < 1e3) return counted(bytes, 'byte');
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function duration(ms: number): string {
  // A browser's clock is no finer than this.
  if (ms < 0.1) return '< 0.1 ms';
  return ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
