import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';

test("an instant far outside the calendar has its weekday in the book's zone", async () => {
  const book = await open(
    await build({
      timeZone: 'Europe/Berlin',
      prices: {
        source: ['fri', 'sat'].map((day) => ({
          id: day,
          room: 'a',
          day,
          at: '2027-01-01T00:00',
          amount: 80,
        })),
        conditions: ['room', 'day', { name: 'at', from: 'at' }],
      },
      resources: { source: [{ id: 'a' }] },
      calendar: { from: '2027-01-01', to: '2027-02-01' },
      stays: { resource: 'room', date: 'at', weekday: 'day' },
    }),
  );
  // The snapshot knows only winter time, in which this is still Friday.
  const facts = { room: 'a', at: '2027-07-02T22:30Z' };
  assert.equal(book.prices.find(facts).price.id, 'sat');
  assert.equal(book.prices.explain(facts).price.id, 'sat');
  assert.equal(book.prices.quote([{ facts }]).lines[0].price.id, 'sat');
  assert.deepEqual(book.prices.list({ facts, select: ['id'] }), [{ id: 'sat' }]);
});
