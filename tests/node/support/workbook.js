import { gzipSync } from 'node:zlib';

function record(...fields) {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

/** A zip archive of `{ name: content }`. */
export function zip(files, { stored = false } = {}) {
  const [parts, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data, gzip] = [Buffer.from(path), Buffer.from(content), gzipSync(content)];
    const body = stored ? data : gzip.subarray(10, -8);
    const sizes = [gzip.readUInt32LE(gzip.length - 8), body.length, data.length].map((value) => [4, value]);
    const shared = record([2, 20], [2, 0], [2, stored ? 0 : 8], [4, 0], ...sizes, [2, name.length], [2, 0]);
    parts.push(record([4, 0x04034b50]), shared, name, body);
    directory.push(record([4, 0x02014b50], [2, 20]), shared, record([6, 0], [4, 0], [4, offset]), name);
    offset += 30 + name.length + body.length;
  }
  const [count, size] = [Object.keys(files).length, Buffer.concat(directory).length];
  const end = record([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, size], [4, offset], [2, 0]);
  return Buffer.concat([...parts, ...directory, end]);
}

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const links = (targets) =>
  `<Relationships>${targets
    .map(([type, target], at) => `<Relationship Id="r${at}" Type="x/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/**
 * An xlsx file of `{ sheetName: rows | { rows, merges, hidden, xml } }`. A cell is text, a number, null,
 * `{ value, format }` with a format's code or built-in id, or `{ type, xml }`. `calcPr` is that element's attributes.
 */
export function workbook(sheets, { date1904 = false, stored = false, calcPr = '' } = {}) {
  const [strings, formats] = [[], [0]];
  const cellXml = (cell, reference) => {
    if (cell === null) return '';
    if (typeof cell === 'string') return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    if (cell.xml) return `<c r="${reference}" t="${cell.type ?? 'n'}">${cell.xml}</c>`;
    const style = cell.format ? formats.push(cell.format) - 1 : 0;
    return `<c r="${reference}" s="${style}"><v>${cell.value ?? cell}</v></c>`;
  };
  const rowXml = (row, at) =>
    `<row r="${at + 1}">${row.map((cell, column) => cellXml(cell, 'ABCDEFGHIJKLMNOP'[column] + (at + 1))).join('')}</row>`;
  const files = { '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]) };
  const entries = Object.entries(sheets).map(([name, sheet], at) => {
    const { rows, merges = [], hidden, xml = '' } = Array.isArray(sheet) ? { rows: sheet } : sheet;
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
    files[`xl/${at}.xml`] =
      `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData>${xml}<mergeCells>${merged}</mergeCells></worksheet>`;
    return `<sheet name="${escaped(name)}" ${hidden ? 'state="hidden" ' : ''}r:id="r${at}"/>`;
  });
  const idOf = (format, at) => (typeof format === 'number' ? format : 200 + at);
  const codes = formats.map((format, at) =>
    typeof format === 'number'
      ? ''
      : `<numFmt numFmtId="${idOf(format, at)}" formatCode="${escaped(format)}"/>`,
  );
  const styles = formats.map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`);
  Object.assign(files, {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${entries.join('')}</sheets><calcPr ${calcPr}/></workbook>`,
    'xl/_rels/workbook.xml.rels': links(entries.map((_, at) => ['worksheet', `${at}.xml`])),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  });
  return zip(files, { stored });
}
