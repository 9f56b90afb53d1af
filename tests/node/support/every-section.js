// A small book that has every section, field type, kind of condition and source of reservations.
// tests/fixtures/format-1/book.ratebook was built from it, so add to it only with a new fixture.

const prices = `id,home,country,since,until,weekday,min_nights,guests_from,guests_to,member,rank,currency,amount
base,*,,,,,,,,,0,EUR,80.00
weekend,*,,,,fri|sat,,,,,1,EUR,110.50
long,villa,,,,,3,,,,2,EUR,70.25
spring,loft,DE|AT,2027-03-20,2027-04-01,,,,,,3,EUR,-0.01
club,*,!DE,,,,,1,4,true,4,EUR,12345678901.99
twin,*,!DE,,,,,1,4,true,4,EUR,5.00
`;

const feed = `BEGIN:VCALENDAR
BEGIN:VEVENT
UID:cleaning
DTSTART;TZID=Europe/Lisbon:20270322T090000
DURATION:PT2H
RRULE:FREQ=WEEKLY;COUNT=2
END:VEVENT
END:VCALENDAR
`;

export const uuid = '0b9f3c1e-7a52-4d86-9c40-5e1f2a3b4c5d';
const homes = ['villa', 'loft', '7', uuid];
const march = Array.from({ length: 31 }, (_, day) => `2027-03-${String(day + 1).padStart(2, '0')}`);

/** The options of `build`. They use nothing of Node's, so a page can import them too. */
export const everySection = () => ({
  timeZone: 'Europe/Berlin',
  prices: {
    source: new TextEncoder().encode(prices),
    conditions: [
      'home',
      { name: 'country', rules: true },
      { name: 'date', from: 'since', to: 'until' },
      { name: 'weekday', rules: true },
      { name: 'nights', from: 'min_nights' },
      { name: 'guests', from: 'guests_from', through: 'guests_to' },
      'member',
    ],
    priority: 'rank',
    prefer: ['priority', 'specific', 'first'],
  },
  resources: {
    source: [
      { id: 'villa', name: 'Vila Açores 🏠', beds: 6, area: '120.5', pets: true, built: '1969-12-31' },
      { id: 'loft', name: 'Loft', beds: 2, area: '48', pets: false, checked: '2027-01-05T10:00:00.123Z' },
      { id: '7', name: 'Seven', beds: 2, open: 'mon 09:00-12:00' },
      { id: uuid, beds: 1, area: '9.25' },
    ],
  },
  calendar: {
    from: '2027-03-01',
    to: '2027-04-01',
    reservations: {
      source: [
        { id: 'r1', resource: 'villa', from: '2027-03-02', to: '2027-03-05', seats: 6, guest: 'Zoë' },
        { id: 'r2', resource: 'loft', from: '2027-03-27T15:00', to: '2027-03-28T11:00', seats: 1 },
      ],
    },
    days: {
      source: homes.flatMap((resource) =>
        march.map((date) => ({ resource, date, available: resource !== uuid || date < '2027-03-10' })),
      ),
    },
    ical: [{ resource: 'villa', source: feed }],
    rules: {
      capacity: { field: 'beds' },
      bufferMinutes: 30,
      minNights: 0,
      maxNights: 14,
      checkInDays: ['mon', 'tue', 'fri', 'sat'],
      hours: { field: 'open' },
    },
  },
  stays: { resource: 'home', date: 'date', weekday: 'weekday', nights: 'nights' },
});

/** The tags in a snapshot's directory. */
export function sectionsOf(bytes) {
  const count = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  return Array.from({ length: count }, (_, at) =>
    String.fromCharCode(...bytes.subarray(32 + 16 * at, 36 + 16 * at)),
  );
}
