// Days are 'YYYY-MM-DD' and months 'YYYY-MM', so both compare as text.
const dayMs = 86_400_000;

export const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

export const addDays = (day: string, count: number) =>
  new Date(Date.parse(day) + count * dayMs).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / dayMs;

/** The days of `[from, to)`. */
export const daysOf = (from: string, to: string) =>
  Array.from({ length: daysBetween(from, to) }, (_, index) => addDays(from, index));

export const later = (a: string, b: string) => (a.localeCompare(b) > 0 ? a : b);

/** 0 for Monday. */
export const weekdayIndex = (day: string) => (new Date(day).getUTCDay() + 6) % 7;

export const dayOf = (instant: string) => instant.slice(0, 10);
export const monthOf = (day: string) => day.slice(0, 7);
export const firstDayOf = (month: string) => `${month}-01`;

export function addMonths(month: string, count: number): string {
  const date = new Date(firstDayOf(month));
  date.setUTCMonth(date.getUTCMonth() + count);
  return monthOf(date.toISOString());
}

export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
}

/** The date on this machine's clock. */
export function today(): string {
  const now = new Date();
  return dayOf(new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString());
}
