// The answers that the format 1 store fixtures must always give. It imports nothing, so a page can run it too.

const odd = 'o\'b_"🏠"\0';
const at = (resource, from, to, seats) => ({ resource, from: `2027-03-${from}`, to: `2027-03-${to}`, seats });

/** Asks a shared calendar on store.ratebook and the fixture's contents. */
export async function answersOf(book, shared) {
  const refusal = ({ code, reason, conflicts }) => [code, reason, conflicts];
  const answers = {
    current: await shared.isCurrent(),
    overBooked: await shared.reserve(at(odd, 28, 30)).catch(refusal),
    whereOneMovedFrom: await shared.isAvailable(at('a', '04', '05', 2)),
    whereOneMovedTo: await shared.isAvailable(at('b', 10, 11, 2)),
    whereOneWasCancelled: await shared.isAvailable(at('b', '04', '05', 2)),
    lastSeat: (await shared.reserve({ id: 'withdrawn', ...at('b', 20, 21) })).id,
    cancelledAgain: [await shared.cancel('withdrawn'), await shared.cancel('cancelled')],
  };
  await shared.load();
  const rows = book.calendar.reservations.list();
  const columns = ['id', 'resource', 'from', 'to', 'seats', 'guest', 'paid'];
  return { ...answers, reservations: rows.map((row) => columns.map((column) => row[column])) };
}

export const expectedAnswers = {
  current: true,
  overBooked: ['UNAVAILABLE', 'booked', ['booked']],
  whereOneMovedFrom: true,
  whereOneMovedTo: false,
  whereOneWasCancelled: true,
  lastSeat: 'withdrawn',
  cancelledAgain: [true, false],
  reservations: [
    ['booked', odd, '2027-03-26T23:00:00.000Z', '2027-03-28T22:00:00.000Z', 2, 'fourth 🙂', '0.10'],
    ['long '.repeat(120).trim(), 'b', '2027-03-19T23:00:00.000Z', '2027-03-20T23:00:00.000Z', 1, null, null],
    ['moved', 'b', '2027-03-09T23:00:00.000Z', '2027-03-10T23:00:00.000Z', 1, 'second', '20.00'],
    ['untouched', 'a', '2027-02-28T23:00:00.000Z', '2027-03-01T23:00:00.000Z', 1, 'first', '10.50'],
  ],
};
