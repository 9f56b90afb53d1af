// Recurrence rules as RFC 5545 and RFC 7529 describe them, worked out by looking at every day in turn.
import { times } from '../../support/random.js';

const [secondMs, minuteMs, hourMs, dayMs] = [1000, 60_000, 3_600_000, 86_400_000];
const weekdays = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const unitMs = { SECONDLY: secondMs, MINUTELY: minuteMs, HOURLY: hourMs, DAILY: dayMs };

const yearOf = (time) => new Date(time).getUTCFullYear();
const monthOf = (time) => new Date(time).getUTCMonth() + 1;
const dateOf = (time) => new Date(time).getUTCDate();
const weekdayOf = (time) => weekdays[new Date(time).getUTCDay()];
const midnightOf = (time) => Math.floor(time / dayMs) * dayMs;

function weekStart(time, { WKST = 'MO' }) {
  let day = midnightOf(time);
  while (weekdayOf(day) !== WKST) day -= dayMs;
  return day;
}

/** A week belongs to the year that has four or more of its days. */
const weekYearOf = (time, rule) => yearOf(weekStart(time, rule) + 3 * dayMs);

/** The place of a time among those a step apart that share its group, counted from both ends. */
function placesOf(time, step, groupOf) {
  const count = (by) => {
    let steps = 1;
    while (groupOf(time + steps * by) === groupOf(time)) steps++;
    return steps;
  };
  return [count(-step), -count(step)];
}

function periodOf(time, rule) {
  if (rule.FREQ === 'YEARLY') return rule.BYWEEKNO ? weekYearOf(time, rule) : yearOf(time);
  if (rule.FREQ === 'MONTHLY') return yearOf(time) * 12 + monthOf(time);
  if (rule.FREQ === 'WEEKLY') return Math.floor(weekStart(time, rule) / (7 * dayMs));
  return Math.floor(time / unitMs[rule.FREQ]);
}

/** What a rule leaves open is taken from its start. */
function completed(rule, start) {
  if (rule.BYDAY || rule.BYMONTHDAY || rule.BYYEARDAY) return rule;
  if (unitMs[rule.FREQ]) return rule;
  if (rule.FREQ === 'WEEKLY' || rule.BYWEEKNO) return { ...rule, BYDAY: [weekdayOf(start)] };
  if (rule.FREQ === 'MONTHLY') return { ...rule, BYMONTHDAY: [dateOf(start)] };
  return { BYMONTH: [monthOf(start)], ...rule, BYMONTHDAY: [dateOf(start)] };
}

function passes(day, rule) {
  const allows = (list, places) => !list || places().some((place) => list.includes(place));
  const inMonths = rule.FREQ === 'MONTHLY' || rule.BYMONTH;
  return (
    allows(rule.BYMONTH, () => [monthOf(day)]) &&
    allows(rule.BYMONTHDAY, () => placesOf(day, dayMs, monthOf)) &&
    allows(rule.BYDAY, () =>
      ['', ...placesOf(day, 7 * dayMs, inMonths ? monthOf : yearOf)].map((place) => place + weekdayOf(day)),
    ) &&
    allows(rule.BYWEEKNO, () => placesOf(day, 7 * dayMs, (time) => weekYearOf(time, rule))) &&
    allows(rule.BYYEARDAY, () => placesOf(day, dayMs, yearOf))
  );
}

/** On the first of a month: the days that stand in for those that the rule names and the month lacks. */
function standIns(day, rule) {
  if (!['BACKWARD', 'FORWARD'].includes(rule.SKIP) || !['MONTHLY', 'YEARLY'].includes(rule.FREQ)) return [];
  if (dateOf(day) !== 1 || rule.BYMONTH?.includes(monthOf(day)) === false) return [];
  const length = -placesOf(day, dayMs, monthOf)[1];
  if (!rule.BYMONTHDAY?.some((date) => date > length)) return [];
  return [day + (rule.SKIP === 'FORWARD' ? length : length - 1) * dayMs];
}

function timesOfDay(rule, start) {
  const values = (list, unit, count) =>
    (list ?? (unitMs[rule.FREQ] <= unit ? times(count, (at) => at) : [Math.floor(start / unit) % count])).map(
      (value) => value * unit,
    );
  return values(rule.BYHOUR, hourMs, 24).flatMap((hour) =>
    values(rule.BYMINUTE, minuteMs, 60).flatMap((minute) =>
      values(rule.BYSECOND, secondMs, 60).map((second) => hour + minute + second),
    ),
  );
}

const ascending = (values) => [...new Set(values)].sort((left, right) => left - right);

/** The times from `start` to `end` that a rule gives, before COUNT and UNTIL. Its parts are keys of `given`. */
export function timesOf(given, start, end) {
  const rule = completed(given, start);
  const clocks = timesOfDay(rule, start);
  const margin = (unitMs[rule.FREQ] ? 1 : 380) * dayMs;
  const first = periodOf(start, rule);
  const periods = new Map();
  for (let day = midnightOf(start) - margin; day < end + margin; day += dayMs) {
    for (const found of [...(passes(day, rule) ? [day] : []), ...standIns(day, rule)]) {
      for (const clock of clocks) {
        const period = periodOf(day + clock, rule);
        if (period < first || (period - first) % (rule.INTERVAL ?? 1) !== 0) continue;
        if (!periods.has(period)) periods.set(period, []);
        periods.get(period).push(found + clock);
      }
    }
  }
  const chosen = [...periods.values()]
    .map(ascending)
    .flatMap((all) => rule.BYSETPOS?.map((place) => all.at(place > 0 ? place - 1 : place)) ?? all);
  return ascending(chosen.filter((time) => time >= start && time < end));
}

/** A rule of a form that is supported, without COUNT and UNTIL. */
export function randomRule({ chance, int, pick, some }) {
  const FREQ = pick(['YEARLY', 'YEARLY', 'YEARLY', 'MONTHLY', 'MONTHLY', 'WEEKLY', ...Object.keys(unitMs)]);
  const rule = { FREQ };
  const add = (name, probability, values) => {
    if (chance(probability)) rule[name] = some(values, 1, 3);
  };
  if (FREQ === 'SECONDLY') rule.INTERVAL = pick([45, 600, 7001]);
  else if (chance(0.5)) rule.INTERVAL = unitMs[FREQ] ? pick([2, 5, 7, 36, 90]) : int(2, 3);
  if (chance(0.3)) rule.WKST = pick(weekdays);
  add('BYMONTH', 0.3, [1, 2, 3, 4, 7, 12]);
  add('BYMONTHDAY', 0.3, [1, 2, 15, 29, 30, 31, -1, -2, -31]);
  if (FREQ === 'YEARLY' || !rule.WKST) add('BYWEEKNO', 0.2, [1, 2, 9, 52, 53, -1, -53]);
  add('BYYEARDAY', 0.15, [1, 2, 60, 365, 366, -1, -306]);
  const numbered = ['MONTHLY', 'YEARLY'].includes(FREQ) && !rule.BYWEEKNO && chance(0.5);
  add('BYDAY', 0.5, numbered ? ['1MO', '2TU', '5FR', '-1SU', '-2WE', 'TH', '20SA'] : weekdays);
  add('BYHOUR', 0.2, [0, 9, 10, 23]);
  add('BYMINUTE', 0.2, [0, 1, 30, 59]);
  add('BYSECOND', 0.1, [0, 15, 59]);
  const takesPositions = !['WEEKLY', 'MONTHLY'].includes(FREQ) || !(rule.BYWEEKNO || rule.BYYEARDAY);
  if (takesPositions && Object.keys(rule).some((name) => name.startsWith('BY')))
    add('BYSETPOS', 0.25, [1, 2, 3, -1, -2]);
  if (
    !['BYDAY', 'BYYEARDAY', 'BYWEEKNO', 'BYSETPOS'].some((name) => rule[name]) &&
    !rule.BYMONTHDAY?.some((date) => date < -28)
  ) {
    if (chance(0.4))
      Object.assign(rule, { RSCALE: 'GREGORIAN', SKIP: pick(['OMIT', 'BACKWARD', 'FORWARD']) });
  }
  return rule;
}
