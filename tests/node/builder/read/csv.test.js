import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readingOf, refused, rowsOf, seeded } from '../../support/rows.js';

const clean = 'id,city,amount\np1,Köln,12.50\np2,"Paris, 5e",48 €\np3,,7\n';
const expected = [
  { id: 'p1', city: 'Köln', amount: '12.50' },
  { id: 'p2', city: 'Paris, 5e', amount: '48 €' },
  { id: 'p3', city: null, amount: '7' },
];
const separatedBy = (separator) => clean.replace(/,(?! )/g, separator);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('the same rows from', () => {
  const forms = {
    'a clean file': clean,
    gzip: gzipSync(clean),
    'two gzip members': Buffer.concat([gzipSync(clean.slice(0, 20)), gzipSync(clean.slice(20))]),
    'a byte-order mark': `\ufeff${clean}`,
    'UTF-16 with tabs': utf16(`\ufeff${separatedBy('\t')}`),
    'big-endian UTF-16': utf16(`\ufeff${clean}`).swap16(),
    'UTF-16 with no mark': utf16(clean),
    'Windows-1252': Buffer.from(clean.replace('€', '\x80'), 'latin1'),
    semicolons: separatedBy(';').replaceAll('"', ''),
    bars: separatedBy('|'),
    "Excel's sep= line": `sep=^\r\n${separatedBy('^')}`,
    'Windows line ends': clean.replaceAll('\n', '\r\n'),
    'old Mac line ends': clean.replaceAll('\n', '\r'),
    'mixed line ends': clean.replace('\n', '\r\n').replace('12.50\n', '12.50\r'),
    'no last line end': clean.trimEnd(),
    'padding, also around quotes': separatedBy(' ,  ').replaceAll('\n', ' \n'),
    'empty rows': `\n,,\n${clean.replace('p2', '  \n,,\np2')}\n,,\n`,
    'a separator at the end of each line': clean.replaceAll('\n', ',\n'),
    'a separator at the end of each row but the header': clean.replace(/(?<!amount)\n/g, ',\n'),
    'an empty first column': clean.replace(/^(?=.)/gm, ','),
    'a title': `Prices, spring\n\n${clean}`,
    'a padded title': `Prices,,\n,,\n${clean}`,
    'a title above semicolons': `Prices, spring\n${separatedBy(';')}`,
    'export details': `"Version","v1"\n"Date","2027-01-04"\n${clean}`,
    'group names above the header': `Details,,Values\n${clean}`,
    'two files joined': clean.replace('p3', 'id,city,amount\np3'),
    "Excel's text formulas": clean.replace('p1', '="p1"'),
  };
  for (const [name, content] of Object.entries(forms)) {
    test(name, async () => assert.deepEqual(await rowsOf(content), expected));
  }
});

test('decimal commas do not pass for separators', async () => {
  assert.deepEqual(await rowsOf('net;gross\n1,5;2,5\n3,5;4,5\n'), [
    { net: '1,5', gross: '2,5' },
    { net: '3,5', gross: '4,5' },
  ]);
  assert.deepEqual(await rowsOf('1,5;2,5\n', { columns: ['a', 'b'] }), [{ a: '1,5', b: '2,5' }]);
  await refused('price\n12,50\n13,50\n', { message: /delimiter/ });
  assert.deepEqual((await rowsOf('country\nDE|AT\nFR\n'))[0], { country: 'DE|AT' });
});

test('cells stay as written', async () => {
  const [row] = await rowsOf('zip,country,id,__proto__,size\n00501,NA,9007199254740993,x,5" pipe\n');
  assert.deepEqual(Object.values(row), ['00501', 'NA', '9007199254740993', 'x', '5" pipe']);
  assert.equal(Object.getPrototypeOf(row), Object.prototype);
});

test('a file with no header needs columns', async () => {
  const data = 'p1,12.50\np2,7\n';
  await refused(data, { line: 1, message: /looks like data.*columns/ });
  const rows = [
    { id: 'p1', amount: '12.50' },
    { id: 'p2', amount: '7' },
  ];
  const columns = ['id', 'amount'];
  assert.deepEqual(await rowsOf(data, { columns }), rows);
  assert.deepEqual(await rowsOf(`ID,Amount\n${data}`, { columns }), rows);
  assert.deepEqual(await rowsOf(`Title\nNr,Preis\n${data}`, { columns, headerRow: 2 }), rows);
});

test('headerRow settles which row has the names', async () => {
  const years = 'room,2026,2027\na,80,90\n';
  await refused(years, { message: /headerRow to 1/ });
  assert.deepEqual(await rowsOf(years, { headerRow: 1 }), [{ room: 'a', 2026: '80', 2027: '90' }]);
  const narrow = 'Report,Prices\nExported,2027-01-04\n\nid,amount\np1,5\n';
  await refused(narrow, { message: /line 4.*headerRow/ });
  assert.deepEqual(await rowsOf(narrow, { headerRow: 4 }), [{ id: 'p1', amount: '5' }]);
  await refused(narrow, { line: 3, message: /no row starts/ }, { headerRow: 3 });
  await refused('a,b,c\nx,y,1\n\nd,e,f,g\n1,2,3,4\n', { message: /one table a file/ });
});

test('skipped titles are reported, and data is never taken for one', async () => {
  assert.match((await readingOf(`Prices\n${clean}`)).warnings[0], /^line 2: .*headerRow/);
  assert.equal((await rowsOf('id,note,amount\np1,,5\np2,x,n/a\np3,y,6\np4,z,7\n')).length, 4);
  assert.equal((await rowsOf('id,amount\n\np1,5\n\np2,free\n\np3,6\n')).length, 3);
  assert.deepEqual(await rowsOf(',name,city\na,x,y\n'), [{ column_1: 'a', name: 'x', city: 'y' }]);
});

test('an unnamed column is named once it holds data; a name used twice is refused', async () => {
  const rows = await rowsOf(`id,,amount\n${'p,,1\n'.repeat(20_000)}q,late,2\n`);
  assert.deepEqual(rows.at(-1), { id: 'q', amount: '2', column_2: 'late' });
  await refused('id,price,price\np1,1,2\n', { line: 1, column: 'price', message: /two columns/ });
});

test('every ragged or misquoted row is named by its line', async () => {
  const text =
    'id,amount,note\np1,5,"two\nlines"\np2,1,250.00,x\np3,6\np4,1,250.00,\np5,"7"x",\np6,8,\np7,9,"open\n';
  const { lines, faults } = await readingOf(text);
  assert.deepEqual(lines, [2, 8]);
  assert.deepEqual(
    faults.map(({ line, column }) => `${line} ${column}`),
    ['4 note', '5 note', '6 note', '7 amount', '9 note'],
  );
  await refused(
    text,
    { file: 'a.csv', line: 4, message: /^a.csv, line 4, column "note": / },
    { name: 'a.csv' },
  );
  await refused('id,"amount\np1,5\n', { line: 1, message: /never closed/ });
  assert.deepEqual(await rowsOf('a,b,c\nx,1\n', { shortRows: true }), [{ a: 'x', b: '1', c: null }]);
});

test('a total is neither read nor dropped unasked', async () => {
  const text = `${clean}Total,,67.50\n`;
  await refused(text, { line: 5, message: /totalRow/ });
  assert.deepEqual(await rowsOf(text, { totalRow: 'skip' }), expected);
  assert.equal((await rowsOf(text, { totalRow: 'keep' })).length, 4);
});

test('other code pages and mixed encodings need the option encoding', async () => {
  const cyrillic = Buffer.from('city,n\n\xcc\xee\xf1\xea\xe2\xe0,1\n', 'latin1');
  await refused(cyrillic, { line: 2, message: /encoding/ });
  assert.deepEqual(await rowsOf(cyrillic, { encoding: 'windows-1251' }), [{ city: 'Москва', n: '1' }]);
  const filler = 'x,1\n'.repeat(30_000);
  const late = Buffer.from(`${filler}K\xf6ln \x80,2\n`, 'latin1');
  await refused(Buffer.concat([Buffer.from('city,n\nZürich,1\n'), late]), {
    line: 30_003,
    message: /not UTF-8/,
  });
  assert.equal((await rowsOf(Buffer.concat([Buffer.from('city,n\n'), late]))).at(-1).city, 'Köln €');
});

test('random tables survive writing and reading, across block boundaries', async () => {
  const random = seeded(7);
  const pick = (choices) => choices[random(choices.length)];
  const pieces = ['a', 'é', '界', '😀', '"', '""', ',', ';', '\t', '\n', ' ', ' "', '0'];
  for (let round = 0; round < 12; round++) {
    const [separator, lineEnd, padding] = [
      pick([',', ';', '\t']),
      pick(['\n', '\r\n', '\r']),
      pick(['', ' ']),
    ];
    const cell = () => Array.from({ length: random(9) }, () => pick(pieces)).join('');
    const rows = Array.from({ length: 6000 }, (_, at) => [String(at), cell(), cell()]);
    const write = (text) => padding + (/[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const records = [['n', 'a', 'b'], ...rows].map((row) => row.map(write).join(separator));
    const text = records.join('\n').replaceAll('\n', lineEnd);
    const bytes = round % 3 === 0 ? utf16(`\ufeff${text}`) : Buffer.from(text);
    const objects = rows.map(([n, a, b]) => ({ n, a: a.trim() || null, b: b.trim() || null }));
    assert.deepEqual(await rowsOf(bytes), objects);
    let line = 1;
    const lines = records.slice(0, -1).map((record) => {
      line += record.split('\n').length;
      return line;
    });
    assert.deepEqual((await readingOf(bytes)).lines, lines);
  }
});
