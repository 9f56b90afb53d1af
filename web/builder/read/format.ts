import { startsWith } from './blocks.js';
import type { Report } from './faults.js';

const saveAs = 'save it as .xlsx or CSV';
const foreignFiles: [mark: string, message: string][] = [
  ['\xd0\xcf\x11\xe0', `this is an old .xls workbook, or one with a password; ${saveAs}, with no password`],
  ['%PDF-', 'this is a PDF; export the table as CSV or .xlsx'],
  ['SQLite format', 'this is a database; export the table as CSV'],
  ['\x1f\x8b', 'the file is gzipped twice; unpack it once'],
  ['\x28\xb5\x2f\xfd', 'the file is packed with zstd; unpack it, or pack it with gzip'],
  ['\xfd7zXZ', 'the file is packed with xz; unpack it, or pack it with gzip'],
  ['BZh91AY', 'the file is packed with bzip2; unpack it, or pack it with gzip'],
  ['\xff\xfe\0\0', 'the file is in UTF-32; save it as UTF-8'],
];

const foreignTexts: [opening: RegExp, message: string][] = [
  [
    /^\s*<(?:!doctype|!--|\?xml|html|head|body|table|meta)\b/i,
    'this is an HTML or XML page, not a table; check the download, or export the table as CSV',
  ],
  [/^\s*BEGIN:VCALENDAR/i, 'this is an iCalendar feed, not a table; list it under calendar.ical'],
  [/^\s*```/, 'the file starts with a Markdown code fence; remove the ``` lines'],
];

/** Whether the bytes open a zip archive, as a workbook does. */
export function isZip(head: Uint8Array | undefined): boolean {
  return startsWith(head, 'PK\x03\x04') || startsWith(head, 'PK\x05\x06');
}

/** Whether the bytes open a Parquet file: its mark, and the first field of a header. */
export function isParquet(head: Uint8Array | undefined): boolean {
  return startsWith(head, 'PAR1\x15');
}

/** Throws for a file whose first bytes show that it is no text. */
export function refuseBinary(head: Uint8Array, report: Report): void {
  const message = foreignFiles.find(([mark]) => startsWith(head, mark))?.[1];
  if (message) throw report.invalid(message);
  // A length follows the mark, which tells it from a header such as PARENT.
  if (startsWith(head, 'PARE') && head[7] === 0)
    throw report.invalid('this Parquet file is encrypted; export it with no key');
}

/** Throws for text that is no table. */
export function refuseForeignText(head: string, delimiter: string | undefined, report: Report): void {
  const message = foreignTexts.find(([opening]) => opening.test(head))?.[1];
  if (message) throw report.invalid(message, { line: 1 });
  const opening = head.slice(0, 1024).replaceAll(delimiter ?? '\t', ',');
  if ((opening.match(/[^\P{Cc}\t\n]/gu)?.length ?? 0) * 20 > opening.length + 40) {
    throw report.invalid(
      'this is not a text file; pass CSV, JSON, .xlsx, .ods or Parquet, or set the option encoding',
    );
  }
}

/** The format of a text file. `either` is JSON or JSON Lines, with no name to tell which. */
export function textFormat(head: string, name: string | undefined): 'csv' | 'json' | 'jsonl' | 'either' {
  const extension = /\.(\w+)(?:\.gz)?$/i.exec(name ?? '')?.[1]?.toLowerCase();
  if (extension === 'jsonl' || extension === 'ndjson') return /^\s*\[\s*\{/.test(head) ? 'json' : 'jsonl';
  if (extension === 'json') return 'json';
  return /^\s*(?:\{\s*["}]|\[\s*[[\]{"])/.test(head) ? 'either' : 'csv';
}
