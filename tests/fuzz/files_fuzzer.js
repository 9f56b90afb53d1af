// The readers of binary files. An input's first character says what the rest is: `p` the bytes of a Parquet file,
// `z` those of a zip archive, and `o` the XML of an ods file, which is zipped here so that edits pass its checksum.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { RatebookError, readTable } from 'ratebook/build';
import { Report } from '../../web/builder/read/faults.ts';
import { Zip } from '../../web/builder/read/workbook/zip.ts';
import { ods, odsFile } from '../node/support/ods.js';
import { parquet, sampleFile } from '../node/support/parquet.js';
import { collect } from '../node/support/rows.js';
import { workbook } from '../node/support/workbook.js';
import { runFuzzer } from './mutator.js';

const mostCells = 5000;
const optionSets = [
  {},
  { sheet: 2 },
  { sheetColumn: 'sheet' },
  { round: 1, fillDown: ['sku'] },
  { grid: { down: ['sku'], across: ['kind'] } },
];
const oddBytes = [0, 1, 2, 0x7f, 0x80, 0xfe, 0xff];
// biome-ignore format: a list of values
const oddValues = [
  '', '0', '-1', '2', '1025', '16384', '1048576', '99999999999999', '1e400', 'NaN', '__proto__', 'true', 'date', 'time',
  'error', 'float', 'percentage', 'boolean', 'PT99999999999H', '9999-12-31T23:59:59.99999', '&#0;', 'ce5', 'N146',
];

/** Bytes are replaced where they are, since the offsets in the file must still lead somewhere. */
function editBytes(text, _, { below, pick }) {
  const at = below(text.length);
  const byte = text.charCodeAt(at);
  const bytes = pick([
    [pick(oddBytes)],
    [byte ^ (1 << below(8))],
    [below(256)],
    [0xfe, 0xff, 0xff, 0xff, pick([7, 15])],
  ]);
  return text.slice(0, at) + String.fromCharCode(...bytes) + text.slice(at + bytes.length);
}

/** Keeps the XML well formed, so that the edit reaches the reader. */
function editXml(text, other, { below, pick }) {
  const pattern = pick([/"[^"<]*"/g, / [\w:-]+="[^"<]*"/g, /<[^<>]+\/>|<([\w:-]+)[^<>/]*>[^<]*<\/\1>/g]);
  const [found, donor] = [pick([...text.matchAll(pattern)]), pick(other.match(pattern) ?? [''])];
  if (!found) return text;
  const isValue = found[0].startsWith('"');
  const edit = isValue ? (below(2) ? `"${pick(oddValues)}"` : donor) : pick(['', donor, found[0] + donor]);
  return text.slice(0, found.index) + edit + text.slice(found.index + found[0].length);
}

async function read(bytes, options) {
  const told = new Set();
  const listeners = {
    percentages: true,
    onWarning: (text) => told.add(text),
    onFault: ({ message }) => told.add(message),
  };
  let count = 0;
  for await (const { columns, rows, lines } of readTable(bytes, options).batches(listeners)) {
    assert.equal(rows.length, lines.length);
    for (const [at, row] of rows.entries()) {
      assert.ok(lines[at] >= 1 && row.length <= columns.length);
      assert.ok(row.every((cell) => cell !== undefined && cell !== '' && !Number.isNaN(cell)));
    }
    count += rows.length;
    if (count * columns.length > mostCells) break;
  }
  return `${Math.min(count, 50)} ${[...told]}`;
}

/** Any file gives rows or a RatebookError. */
async function tryInput(input) {
  const [kind, text] = [input[0], input.slice(1)];
  // The options follow from the input, so that a failure can be replayed.
  const choice = Buffer.from(text).reduce((sum, byte) => sum + byte, 0);
  const bytes = kind === 'o' ? odsFile(text) : Buffer.from(text, 'latin1');
  const outcome = await read(bytes, optionSets[choice % optionSets.length]).catch((error) => {
    if (!(error instanceof RatebookError)) throw error;
    return error.message;
  });
  return kind + outcome.replace(/"(\\.|[^"])*"|(?<=[A-Z]|line )\d+/g, '');
}

const table = [
  ['sku', 'amount'],
  ['a', 1.5],
  ['b', 2],
];
const numbers = Array.from({ length: 40 }, (_, at) => (at % 5 ? at * at : null));
const texts = numbers.map((number) => number && `sku ${number}`);
const encoded = (data, type, encoding) => ({ data, type, encoding });
const parquetFiles = [
  ...readdirSync('tests/fixtures/files')
    .filter((name) => name.endsWith('.parquet'))
    .map(sampleFile),
  parquet(
    {
      a: encoded(numbers, 'INT32', 'DELTA_BINARY_PACKED'),
      b: encoded(numbers, 'DOUBLE', 'BYTE_STREAM_SPLIT'),
      c: encoded(texts, 'STRING', 'DELTA_BYTE_ARRAY'),
      d: encoded(texts, 'STRING', 'RLE_DICTIONARY'),
      e: encoded(numbers.map(Boolean), 'BOOLEAN', 'RLE'),
    },
    { codec: 'UNCOMPRESSED', rowGroupSize: 30 },
  ),
];
const content = await collect(new Zip(sampleFile('libreoffice.ods'), new Report()).read('content.xml'));
const seeds = [
  ...parquetFiles.map((bytes) => `p${bytes.toString('latin1')}`),
  ...[ods({ S: table }), workbook({ S: table })].map((bytes) => `z${bytes.toString('latin1')}`),
  `o${Buffer.concat(content)
    .toString()
    .replace(/ xmlns:\S+"|<style:(?:text|paragraph|table-cell)-properties[^>]*>/g, '')}`,
];
await runFuzzer(tryInput, { seeds, editors: { p: editBytes, z: editBytes, o: editXml } });
