/** Legal as a name, an id or a value, and each likely to be mistaken for something else. All are in NFC. */
export const oddTexts = [
  '__proto__',
  'constructor',
  'toString',
  'hasOwnProperty',
  'toJSON',
  'then',
  'length',
  'or',
  'and',
  'not',
  'eq',
  'null',
  'undefined',
  'a\0b',
  '\0',
  '\ufeffmark',
  '👩‍👩‍👧🏠',
  'q\u0307\u0301'.normalize('NFC'),
  'é',
  '\uffff',
  'a"b\\c\'d`{e}',
  'line\nbreak\u2028\ttab',
  '\x1b[2J\x9b31m\u202e',
  '</script><!--',
  '$& $1 %s',
];

/** An object whose own properties are these entries, even one named `__proto__`. */
export const own = (...entries) => Object.fromEntries(entries);

/** How a field is named in a `where`. */
export const whereKey = (name) => (['or', 'and', 'not'].includes(name) ? `.${name}` : name);

/** A book in which `odd` names a column of every table and a condition, and is an id and a value in each. */
export function oddBook(odd) {
  return {
    prices: {
      source: [
        own(['id', odd], [odd, odd], ['home', odd], ['since', '2027-01-01'], ['amount', '1.50']),
        own(['id', 'plain'], [odd, 'plain'], ['home', 'plain'], ['since', '2027-01-01'], ['amount', '2.50']),
      ],
      fields: own([odd, 'string']),
      conditions: [odd, 'home', { name: 'date', from: 'since' }],
    },
    resources: { source: [own(['id', odd], [odd, odd]), { id: 'plain' }] },
    calendar: {
      from: '2027-01-01',
      to: '2027-02-01',
      reservations: {
        source: [
          own(['id', odd], ['resource', odd], ['from', '2027-01-01'], ['to', '2027-01-02'], [odd, odd]),
        ],
      },
    },
    stays: { resource: 'home', date: 'date' },
  };
}
