import type { Explanation, QuoteLine } from 'ratebook';
import { addDays } from '../common/days.js';
import { counted, dayAndYear, dotted, money } from '../common/format.js';
import { Timing } from '../common/notice.js';
import { type Configuration, steps, type Tiers } from './configure.js';
import { conditionNames, label } from './labels.js';
import type { Price } from './shape.js';

const tierLabels: [Tiers, string][] = [
  ['volume', 'Volume tiers'],
  ['graduated', 'Graduated tiers'],
];

const band = ({ min_lines, max_lines }: Price) => `${min_lines}–${max_lines} lines`;

function validity({ valid_from, valid_to }: Price): string {
  return valid_to ? `until ${dayAndYear(addDays(valid_to, -1))}` : `from ${dayAndYear(valid_from)}`;
}

function Reason({ price, beaten }: { price: Price; beaten: Explanation<Price>['beaten'] }) {
  return (
    <section class="reason" aria-labelledby="reason-title">
      <h3 id="reason-title">Why this price</h3>
      <ul>
        <li class="won">
          <span>{price.plan}</span> <b>{money(price.amount)}</b>
          <small>
            {beaten.length > 0 ? 'Wins' : 'The only price that applies'}: {band(price)}, {validity(price)}
          </small>
        </li>
        {beaten.map(({ price: loser, by, condition }) => (
          <li key={loser.id}>
            <span>{loser.plan}</span> <s>{money(loser.amount)}</s>
            <small>
              {by === 'priority'
                ? `Applies too, but its priority is ${loser.priority} against ${price.priority}`
                : `Applies too, but is less specific about the ${condition}`}
            </small>
          </li>
        ))}
      </ul>
    </section>
  );
}

function whyNone(unmet: string[]): string {
  if (unmet.length === 0) return 'Nothing in the price list fits.';
  const failed = unmet.map((name) => conditionNames[name]?.toLowerCase()).join(' and the ');
  return `The nearest price fails on the ${failed}. Prices are for up to 250 lines, starting this month or later.`;
}

interface QuoteCardProps {
  configuration: Configuration & { ms: number };
  /** What must be typed before there can be a quote. */
  unfinished: string | false;
  tiers: Tiers;
  setTiers(tiers: Tiers): void;
}

export function QuoteCard({ configuration, unfinished, tiers, setTiers }: QuoteCardProps) {
  const { order, priced, unmet, ms } = configuration;
  const quote = unfinished ? undefined : priced?.quote;
  const parts = quote?.lines.flatMap<QuoteLine<Price>>((line) => line.tiers ?? line) ?? [];
  return (
    <>
      <section class="quote" id="quote" aria-labelledby="quote-title">
        <h2 id="quote-title">Your quote</h2>
        <p class="total" role="status">
          <strong>{quote ? money(quote.total) : 'No price'}</strong> {quote && <span>a month</span>}
        </p>
        <p class="summary">
          {unfinished ||
            (quote ? dotted([order.city, ...steps.map((step) => label(step, order[step]))]) : whyNone(unmet))}
        </p>
        {quote && priced?.explanation.status === 'found' && (
          <>
            <fieldset class="switch" aria-label="How quantity bands apply">
              {tierLabels.map(([value, text]) => (
                <label key={value}>
                  <input
                    type="radio"
                    name="tiers"
                    checked={tiers === value}
                    onChange={() => setTiers(value)}
                  />
                  {text}
                </label>
              ))}
            </fieldset>
            <ul class="parts">
              {parts.map(({ price, quantity, total }) => (
                <li key={price.id}>
                  <span>
                    {counted(Number(quantity), 'line')} × {money(price.amount)}
                  </span>{' '}
                  <b>{money(total)}</b>
                </li>
              ))}
            </ul>
            <Reason price={priced.explanation.price} beaten={priced.explanation.beaten} />
          </>
        )}
        <Timing ms={ms}>for every “from” price, the quote and its reason, measured on this device</Timing>
      </section>
      <a class="quote-bar" href="#quote">
        <span>
          <strong>{quote ? money(quote.total) : 'No price'}</strong> {quote && 'a month'}
        </span>
        See why
      </a>
    </>
  );
}
