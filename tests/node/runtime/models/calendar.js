import { MINUTES_A_DAY, WEEKDAYS } from './clock.js';
import { compareIds } from './values.js';

const MINUTES_A_WEEK = 7 * MINUTES_A_DAY;
const minutesOf = (time) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
const openWeeks = new WeakMap();

/** For each minute of the week from Sunday midnight, whether it is open. */
function openWeek(hours) {
  if (openWeeks.has(hours)) return openWeeks.get(hours);
  const week = new Uint8Array(MINUTES_A_WEEK);
  for (const [day, spans] of Object.entries(hours)) {
    for (const [opens, closes] of spans.map((span) => span.split('-').map(minutesOf))) {
      const end = closes > opens ? closes : closes + MINUTES_A_DAY;
      for (let at = opens; at < end; at++)
        week[(WEEKDAYS.indexOf(day) * MINUTES_A_DAY + at) % MINUTES_A_WEEK] = 1;
    }
  }
  openWeeks.set(hours, week);
  return week;
}

/** A calendar that counts the seats taken in every minute. Times are a Clock's minutes. */
export class NaiveCalendar {
  /** `rules` is as in `build`; `resources` is a NaiveTable. */
  constructor(clock, rules, resources, reservations) {
    Object.assign(this, { clock, rules, resources, byId: new Map(reservations.map((r) => [r.id, r])) });
  }

  pin() {
    return new NaiveCalendar(this.clock, this.rules, this.resources.pin(), [...this.byId.values()]);
  }

  rule(resource, name) {
    const rule = this.rules[name];
    const value = rule?.field ? this.resources.byId.get(resource)[rule.field] : rule;
    return value ?? { capacity: 1, bufferMinutes: 0 }[name];
  }

  isOpen(resource) {
    const hours = this.rule(resource, 'hours');
    const week = hours && openWeek(hours);
    return (minute) => !week || week[(this.clock.walls[minute] + 4 * MINUTES_A_DAY) % MINUTES_A_WEEK] === 1;
  }

  /** The other reservations that come closer to a booking than `buffer`. */
  near({ id, resource, from, to }, buffer) {
    const near = [];
    for (const other of this.byId.values()) {
      if (
        other.resource === resource &&
        other.id !== id &&
        other.from < to + buffer &&
        from < other.to + buffer
      )
        near.push(other);
    }
    return near;
  }

  /** For each minute of a booking and its buffer, whether it would need more seats than there are. */
  overflow(booking, buffer, others = this.near(booking, buffer)) {
    const { resource, from, to, seats = 1 } = booking;
    const capacity = this.rule(resource, 'capacity');
    const taken = new Int32Array(to + buffer - from).fill(seats);
    for (const other of others) {
      const end = Math.min(other.to, to) + buffer;
      for (let at = Math.max(other.from, from); at < end; at++) taken[at - from] += other.seats;
    }
    for (let at = 0; at < taken.length; at++) taken[at] = taken[at] > capacity;
    return taken;
  }

  /** Why a booking would be refused, or undefined. A reservation is never in its own way. */
  refusal(booking) {
    const { resource, from, to, seats = 1 } = booking;
    const rule = (name) => this.rule(resource, name);
    const nights = this.clock.day(to) - this.clock.day(from);
    if (seats > rule('capacity')) return 'capacity';
    if (nights < rule('minNights')) return 'minNights';
    if (nights > rule('maxNights')) return 'maxNights';
    if (rule('checkInDays')?.includes(this.clock.weekday(from)) === false) return 'checkInDays';
    const isOpen = this.isOpen(resource);
    for (let at = from; at < to; at++) if (!isOpen(at)) return 'hours';
    if (!this.overflow(booking, rule('bufferMinutes')).includes(1)) return undefined;
    return this.overflow(booking, 0).includes(1) ? 'booked' : 'buffer';
  }

  free({ where, free }) {
    const ids = this.resources.filter({ where }).map(({ id }) => id);
    return ids.filter((resource) => !this.refusal({ ...free, resource })).sort(compareIds);
  }

  slots({ resource, from, to, seats, durationMinutes, stepMinutes = durationMinutes }) {
    const { walls } = this.clock;
    const isOpen = this.isOpen(resource);
    // A wall time that comes twice starts two slots only if they are whole steps apart.
    const counts = (at) => (at - walls.indexOf(walls[at], Math.max(0, at - 120))) % stepMinutes === 0;
    // A skipped wall time moves forward with the clocks, if a step is longer than their jump.
    const wasSkipped = (at, anchor) =>
      [30, 60].some(
        (jump) =>
          jump < stepMinutes &&
          walls[at] - walls[at - jump] === 2 * jump &&
          (walls[at] - jump - walls[anchor]) % stepMinutes === 0,
      );
    const slots = [];
    for (let [at, anchor] = [from, from]; at + durationMinutes <= to; at++) {
      if (!isOpen(at)) anchor = at + 1;
      else if ((walls[at] - walls[anchor]) % stepMinutes === 0 ? counts(at) : wasSkipped(at, anchor))
        slots.push({ from: at, to: at + durationMinutes });
    }
    return slots.filter((slot) => !this.refusal({ ...slot, resource, seats }));
  }

  gaps(query) {
    const { resource, from, to } = query;
    const rule = (name) => this.rule(resource, name);
    const buffer = rule('bufferMinutes');
    const [isOpen, overflow] = [this.isOpen(resource), this.overflow(query, buffer)];
    const gaps = [];
    let nextFull = -1;
    for (let at = from; at < to; at++) {
      if (nextFull < at)
        nextFull = overflow.includes(1, at - from) ? from + overflow.indexOf(1, at - from) : Infinity;
      if (!isOpen(at) || nextFull <= at + buffer) continue;
      if (gaps.at(-1)?.to === at) gaps.at(-1).to++;
      else if (rule('checkInDays')?.includes(this.clock.weekday(at)) !== false)
        gaps.push({ from: at, to: at + 1 });
    }
    return gaps.filter(
      (gap) => this.clock.day(gap.to) - this.clock.day(gap.from) >= (rule('minNights') ?? 0),
    );
  }
}
