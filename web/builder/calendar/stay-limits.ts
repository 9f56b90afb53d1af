import type { RawTable } from '../collect/raw-table.js';
import type { CalendarRules } from '../types.js';
import { isSet, textOf, warnOfSuspects, wordsOf } from './unread-columns.js';

/** A limit on stays that a column may hold, and the rule that would apply it. */
interface StayLimit {
  what: string;
  rule: keyof CalendarRules | undefined;
  /** The words of its usual names. */
  names: string[];
  /** Whether a cell rules out any stay in a calendar of so many nights. */
  restricts: (cell: unknown, nights: number) => boolean;
}

const lengths = [
  'nights',
  'night',
  'stay',
  'stay nights',
  'night stay',
  'los',
  'length of stay',
  'stay arrival',
  'stay through',
  'days',
];
const lengthNames = (...starts: string[]) =>
  starts.flatMap((start) => lengths.map((end) => `${start} ${end}`));
const countOf = (cell: unknown) => Number.parseFloat(textOf(cell));

const stayLimits: StayLimit[] = [
  {
    what: 'a minimum stay',
    rule: 'minNights',
    names: [...lengthNames('min', 'minimum'), 'nights min', 'mindestaufenthalt'],
    restricts: (cell) => countOf(cell) > 1,
  },
  {
    what: 'a maximum stay',
    rule: 'maxNights',
    names: [...lengthNames('max', 'maximum'), 'nights max'],
    // Channels write 0 for no limit.
    restricts: (cell, nights) => countOf(cell) > 0 && countOf(cell) < nights,
  },
  {
    what: 'a limit on arrivals',
    rule: 'checkInDays',
    names: [
      'closed to arrival',
      'closed on arrival',
      'closed for arrival',
      'closed arrival',
      'cta',
      'no arrival',
      'no check in',
      'check in days',
      'arrival days',
      'changeover day',
    ],
    restricts: isSet,
  },
  {
    what: 'a limit on departures',
    rule: undefined,
    names: [
      'closed to departure',
      'closed on departure',
      'closed for departure',
      'closed departure',
      'ctd',
      'no departure',
      'no check out',
    ],
    restricts: isSet,
  },
  {
    what: 'a stop of sales',
    rule: undefined,
    names: ['stop sell', 'stop sale', 'stop sales', 'sold out'],
    restricts: isSet,
  },
];

const unruled = (rules: CalendarRules) => stayLimits.filter(({ rule }) => !rule || rules[rule] === undefined);
const joined = (name: string) => wordsOf(name).replaceAll(' ', '');

/** The spellings of the columns that `warnOfStayLimits` would look at, but for letter case. */
export function stayLimitColumns(rules: CalendarRules): string[] {
  return unruled(rules)
    .flatMap(({ names }) => names)
    .flatMap((name) => [
      ...['', ' ', '_', '-', '.'].map((gap) => name.replaceAll(' ', gap)),
      name.replace(' ', '. '),
    ]);
}

/** Which table is looked at, and where its cells matter. */
interface Scope {
  of: 'days' | 'resources';
  /** How many nights the calendar has. */
  nights: number;
  matters?: (row: number) => boolean;
}

/** Warns of columns that limit stays, where no rule says what the limit is. */
export function warnOfStayLimits(
  table: RawTable,
  rules: CalendarRules,
  { of, nights, matters }: Scope,
): void {
  const named = Object.values(rules).map((rule) => joined(String(rule?.field ?? '')));
  for (const { what, rule, names, restricts } of unruled(rules)) {
    if (!rule && of === 'resources') continue;
    const known = new Set(names.map(joined));
    for (const column of table.names.filter(
      (name) => known.has(joined(name)) && !named.includes(joined(name)),
    )) {
      const value = of === 'days' ? ', which holds on every day' : ` to { field: ${JSON.stringify(column)} }`;
      const fix = rule
        ? `Set calendar.rules.${rule}${value}`
        : 'Check it before you reserve, and leave the column out';
      warnOfSuspects(table, {
        column,
        isSuspect: (cell) => restricts(cell, nights),
        matters,
        message: (cell, rows) =>
          `${cell} looks like ${what} (${rows}), but the column is not read, so stays that break it are accepted. ${fix}`,
      });
    }
  }
}
