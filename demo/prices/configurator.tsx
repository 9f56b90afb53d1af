import { useMemo, useState } from 'preact/hooks';
import type { Book } from 'ratebook';
import { isDay, today } from '../common/days.js';
import { money } from '../common/format.js';
import { timed } from '../common/timed.js';
import { Calls } from './calls.js';
import { type AllChoices, configure, type Option, type Step, steps, type Tiers } from './configure.js';
import { conditionNames, label } from './labels.js';
import { QuoteCard } from './quote-card.js';
import type { CityTariff, Order } from './shape.js';

const customers = ['Company', 'Education', 'Non-profit'];
const firstWish = {
  service: 'Dedicated internet',
  bandwidth: 1000,
  support: 'Business',
  term: 36,
  customer: 'Company',
  lines: 6,
};

const fromPrice = ({ minAmount }: Option) => (minAmount ? `from ${money(minAmount)}` : 'not offered');

interface StepProps {
  step: Step;
  options: Option[];
  chosen: unknown;
  choose(value: unknown): void;
}

function StepChoices({ step, options, chosen, choose }: StepProps) {
  return (
    <fieldset class="step">
      <legend>{conditionNames[step]}</legend>
      <div class="choices">
        {options.map((option) => (
          <label key={option.value} class="choice">
            <input
              type="radio"
              name={step}
              value={String(option.value)}
              checked={option.value === chosen}
              disabled={option.count === 0}
              onChange={() => choose(option.value)}
            />
            <strong>{label(step, option.value)}</strong> <small>{fromPrice(option)}</small>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface ConfiguratorProps {
  /** The prices of `city`. */
  book: Book<CityTariff>;
  city: string;
  /** The city that is on its way, if any. */
  nextCity: string | undefined;
  chooseCity(city: string): void;
  choices: AllChoices;
}

export function Configurator({ book, city, nextCity, chooseCity, choices }: ConfiguratorProps) {
  const [wish, setWish] = useState<Omit<Order, 'city'>>({ ...firstWish, date: today() });
  // What is being typed may be no number or date yet.
  const [typed, setTyped] = useState({ lines: String(wish.lines), date: wish.date });
  const [tiers, setTiers] = useState<Tiers>('volume');
  const configuration = useMemo(
    () => timed(() => configure(book, choices, { ...wish, city }, tiers)),
    [book, choices, city, wish, tiers],
  );
  const { order, options, replaced } = configuration;

  const change = (changes: Partial<Order>) => setWish({ ...order, ...changes });
  const isLines = (text: string) => /^[1-9]\d{0,5}$/.test(text);
  function type(changes: Partial<typeof typed>): void {
    const { lines, date } = { ...typed, ...changes };
    setTyped({ lines, date });
    change({ ...(isLines(lines) && { lines: Number(lines) }), ...(isDay(date) && { date }) });
  }
  const unfinished =
    (!isLines(typed.lines) && 'Enter a whole number of lines, from 1 to 250.') ||
    (!isDay(typed.date) && 'Enter a start date.');

  return (
    <div class="configurator" aria-busy={nextCity !== undefined}>
      <form class="panel" aria-label="Your connection" onSubmit={(event) => event.preventDefault()}>
        <div class="fields">
          <label class="field city">
            <span>{conditionNames.city}</span>
            <select value={nextCity ?? city} onChange={(event) => chooseCity(event.currentTarget.value)}>
              {choices.city.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
          <label class="field">
            <span>{conditionNames.customer}</span>
            <select
              value={order.customer}
              onChange={(event) => change({ customer: event.currentTarget.value })}
            >
              {customers.map((customer) => (
                <option key={customer}>{customer}</option>
              ))}
            </select>
          </label>
          <label class="field">
            <span>{conditionNames.lines}</span>
            <input
              type="number"
              min="1"
              value={typed.lines}
              aria-invalid={!isLines(typed.lines)}
              onInput={(event) => type({ lines: event.currentTarget.value })}
            />
          </label>
          <label class="field date">
            <span>{conditionNames.date}</span>
            <input
              type="date"
              defaultValue={today()}
              aria-invalid={!isDay(typed.date)}
              onInput={(event) => type({ date: event.currentTarget.value })}
            />
          </label>
        </div>
        {steps.map((step) => (
          <StepChoices
            key={step}
            step={step}
            options={options[step]}
            chosen={order[step]}
            choose={(value) => change({ [step]: value })}
          />
        ))}
        <p class={replaced.length > 0 ? 'hint changed' : 'hint'} role="status">
          {replaced
            .map(
              (step) =>
                `${label(step, wish[step])} is not offered with this, so it is now ${label(step, order[step])}.`,
            )
            .join(' ') ||
            'Prices are per line and month. Each “from” price can be had with the choices above it.'}
        </p>
      </form>
      <QuoteCard configuration={configuration} unfinished={unfinished} tiers={tiers} setTiers={setTiers} />
      <Calls order={order} tiers={tiers} />
    </div>
  );
}
