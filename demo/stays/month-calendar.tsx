import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { addDays, addMonths, daysOf, firstDayOf, monthOf, weekdayIndex, weekdays } from '../common/days.js';
import { longDay, monthName, shortMoney } from '../common/format.js';
import type { Night } from './home-nights.js';
import type { Nights } from './shape.js';

const arrowSteps: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const stateNames = { free: 'free', booked: 'booked', yours: 'yours', closed: 'not on sale' };

/** The check-in, and the check-out once it is picked. */
export interface Selection {
  from: string;
  to?: string;
}

function inWeeks(nights: Night[]): (Night | undefined)[][] {
  const cells = [...Array<undefined>(weekdayIndex(nights[0]!.day)), ...nights];
  // Always six rows, so that nothing jumps when the month turns.
  return Array.from({ length: 6 }, (_, week) => weekdays.map((_, at) => cells[week * 7 + at]));
}

interface MonthCalendarProps {
  open: Nights;
  selection: Selection;
  nightsOf(days: string[]): Night[];
  select(selection: Selection): void;
}

/** A month of nights. One day is in the tab order, and the arrow keys move it. */
export function MonthCalendar({ open, selection, nightsOf, select }: MonthCalendarProps) {
  const [current, setCurrent] = useState(selection.from);
  const currentButton = useRef<HTMLButtonElement>(null);
  const movedByKey = useRef(false);
  useLayoutEffect(() => {
    if (movedByKey.current) currentButton.current?.focus();
    movedByKey.current = false;
  });

  const month = monthOf(current);
  const nights = nightsOf(daysOf(firstDayOf(month), firstDayOf(addMonths(month, 1))));
  const moveTo = (day: string) => setCurrent([open.from, day, open.to].sort()[1]!);
  const turn = (by: number) => moveTo(firstDayOf(addMonths(month, by)));

  function onKeyDown(event: KeyboardEvent): void {
    const step = arrowSteps[event.key];
    if (!step) return;
    event.preventDefault();
    movedByKey.current = true;
    moveTo(addDays(current, step));
  }

  function dayButton({ day, state, amount }: Night) {
    // One may leave on the morning of a night that is taken.
    const endsStay = !selection.to && day > selection.from && day <= open.to;
    const isEnd = day === selection.from || day === selection.to;
    const isInside = day > selection.from && day < (selection.to ?? '');
    const price = state === 'free' && amount ? shortMoney(amount) : '';
    function press(): void {
      moveTo(day);
      if (endsStay) select({ from: selection.from, to: day });
      else if (state === 'free') select({ from: day });
    }
    return (
      <button
        type="button"
        ref={day === current ? currentButton : null}
        class={`night ${state}${isEnd ? ' end' : ''}${isInside ? ' inside' : ''}`}
        data-day={day}
        tabIndex={day === current ? 0 : -1}
        aria-label={`${longDay(day)}, ${stateNames[state]} ${price}`.trim()}
        aria-pressed={isEnd || isInside}
        aria-disabled={!endsStay && state !== 'free'}
        onClick={press}
        onKeyDown={onKeyDown}
      >
        <b>{Number(day.slice(8))}</b> <small>{state === 'yours' ? 'Yours' : price}</small>
      </button>
    );
  }

  return (
    <div class="month">
      <div class="month-head">
        <button
          type="button"
          class="round"
          aria-label="Previous month"
          aria-disabled={month <= monthOf(open.from)}
          onClick={() => turn(-1)}
        >
          ‹
        </button>
        <h3 id="month-title" aria-live="polite">
          {monthName(month)}
        </h3>
        <button
          type="button"
          class="round"
          aria-label="Next month"
          aria-disabled={month >= monthOf(open.to)}
          onClick={() => turn(1)}
        >
          ›
        </button>
      </div>
      <table aria-labelledby="month-title">
        <thead>
          <tr>
            {weekdays.map((weekday) => (
              <th key={weekday} scope="col">
                {weekday}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {inWeeks(nights).map((week, row) => (
            <tr key={row}>
              {week.map((night, column) => (
                <td key={column}>{night && dayButton(night)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
