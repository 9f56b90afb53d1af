export const MINUTES_A_DAY = 1440;
export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

/** A zone's wall clock, read from Intl for each minute of a stretch. Minute 0 is local midnight on `firstDate`. */
export class Clock {
  constructor(timeZone, firstDate, days) {
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
    const wallAt = (minute) => Date.parse(`${format.format(minute * 60_000).replace(' ', 'T')}Z`) / 60_000;
    const midnight = Date.parse(firstDate) / 60_000;
    this.start = midnight - 15 * 60;
    while (wallAt(this.start) < midnight) this.start += 15;
    // Clocks change on quarter hours only.
    const quarters = Array.from({ length: (days + 2) * 96 }, (_, n) => wallAt(this.start + n * 15));
    this.walls = quarters.flatMap((wall) => Array.from({ length: 15 }, (_, n) => wall + n));
    /** The first minute of each day, and of the day after the last. */
    this.midnights = Array.from({ length: days + 1 }, (_, n) =>
      this.walls.findIndex((wall) => wall >= midnight + n * MINUTES_A_DAY),
    );
    this.length = this.midnights[days];
  }

  day(minute) {
    return Math.floor(this.walls[minute] / MINUTES_A_DAY);
  }

  weekday(minute) {
    return WEEKDAYS[(this.day(minute) + 4) % 7];
  }

  date(minute) {
    return this.local(minute).slice(0, 10);
  }

  local(minute) {
    return new Date(this.walls[minute] * 60_000).toISOString().slice(0, 16);
  }

  iso(minute) {
    return new Date((this.start + minute) * 60_000).toISOString();
  }

  /** The same object with its minutes `from` and `to` as the product writes them. */
  written(range) {
    return { ...range, from: this.iso(range.from), to: this.iso(range.to) };
  }
}
