import type { Tiers } from './configure.js';
import type { Order } from './shape.js';

/** The code that a developer would write for what is on the screen. */
export function Calls({ order, tiers }: { order: Order; tiers: Tiers }) {
  const facts = Object.entries(order).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const calls = [
    ['options', '(earlierFacts, { fields: [step] });', 'the “from” prices, and what to grey out'],
    ['explain', '(facts);', 'the winner, and the prices that it beat'],
    [
      'quote',
      `([{ facts, quantity: ${order.lines} }], { quantityCondition: "lines", tiers: "${tiers}" });`,
      'the exact total',
    ],
  ];
  return (
    <section class="calls" aria-label="The code behind this page">
      <code>
        const book = await shelf.<b>open</b>
        {`({ only: [${JSON.stringify(order.city)}] });`} <span class="comment">{'// the one download'}</span>
      </code>
      <code>
        {'const facts = { '}
        {facts.map((fact, at) => (
          <span key={fact}>{at < facts.length - 1 ? `${fact}, ` : `${fact} };`}</span>
        ))}
      </code>
      {calls.map(([method, rest, comment]) => (
        <code key={method}>
          book.prices.<b>{method}</b>
          {rest} <span class="comment">{`// ${comment}`}</span>
        </code>
      ))}
    </section>
  );
}
