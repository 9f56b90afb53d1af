/** Three significant digits, or all of a whole number's. */
export function number(value) {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

/** How to write a figure in each unit. */
export const units = {
  ms: (ms) => (ms < 0.1 ? `${number(ms * 1000)} µs` : `${number(ms)} ms`),
  bytes: (bytes) => `${number(bytes)} B`,
  kB: (bytes) => `${number(bytes / 1e3)} kB`,
  MB: (bytes) => `${number(bytes / 1e6)} MB`,
  count: number,
  times: (ratio) => `${number(ratio)}×`,
  rate: (perSecond) => `${number(perSecond)} a second`,
};

/** A Markdown table of rows that map headings to text. Padded, so that it reads well in a terminal too. */
export function markdownTable(rows, headings = [...new Set(rows.flatMap(Object.keys))]) {
  const cells = [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? '–'))];
  const widths = headings.map((_, column) => Math.max(3, ...cells.map((line) => line[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return cells
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}

/** The rows that `markdownTable` wrote into this text. */
export function markdownRows(text) {
  const lines = text.match(/(?<=^\| ).*(?= \|$)/gm) ?? [];
  const [headings, , ...rows] = lines.map((line) => line.split(' | ').map((cell) => cell.trim()));
  return rows.map((cells) => Object.fromEntries(headings.map((heading, column) => [heading, cells[column]])));
}
