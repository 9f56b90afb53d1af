import Papa from 'papaparse';
import { countLineFeeds, type Report } from './faults.js';
import { type Grid, textCell } from './grid.js';
import { readLimits } from './limits.js';

/** On a tie the earlier wins: commas and bars are likelier to be inside cells. */
const usualDelimiters = ['\t', ';', ',', '|'];
const excelHint = /^"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i;
const excelText = /^="([^"]*)"$/;
const quotedCell = /(?<=^|[\n\t;,|]) *(?:"[^"]*")+(?= *(?:[\n\t;,|]|$))/g;
const quoteFix = 'put the whole cell in quotes and double each quote inside it';

/** Papa Parse sees a quote only at the very start of a cell, so the padding before one has to go. */
function withoutPaddingBeforeQuotes(text: string, delimiter: string): string {
  if (delimiter.trim() === '' ? !text.includes(' "') || delimiter !== '\t' : !/[ \t]"/.test(text))
    return text;
  const escaped = delimiter.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const padding = delimiter === '\t' ? ' *' : '[ \\t]*';
  return text.replace(new RegExp(`(^|\\n|${escaped})${padding}((?:"[^"]*(?:"|$))+)`, 'g'), '$1$2');
}

function split(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
}

/** How well a delimiter splits the opening rows into equally many cells. */
function fitOf(head: string, delimiter: string): number {
  const { data, errors } = split(withoutPaddingBeforeQuotes(head, delimiter), delimiter, 200);
  const rowsByWidth = new Map<number, number>();
  for (const { length } of data) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
  const counts = [...rowsByWidth.values()];
  const splitRows = counts.reduce((sum, rows) => sum + rows, 0);
  const wholeRows = data.filter((row) => row.length === 1 && row[0]?.trim()).length;
  // A table of one column may have a delimiter in a cell here and there.
  if (data[0]?.length === 1 && (splitRows < 2 || splitRows * 5 < wholeRows)) return 0;
  const misquoted = new Set(errors.filter(({ code }) => code === 'InvalidQuotes').map(({ row }) => row));
  return Math.max(0, ...counts) + splitRows - misquoted.size;
}

/** The delimiter that Excel's `sep=` line names, or else the one that fits the head of the file best. */
export function detectDelimiter(head: string, firstLine = 1, lastLine?: number): string {
  const hinted = excelHint.exec(head)?.[1];
  if (hinted) return hinted;
  const table =
    head
      .split('\n')
      .slice(firstLine - 1, lastLine)
      .join('\n')
      .replace(/^\n+/, '') || head;
  // Under a wrong delimiter quotes are not seen, and what stands inside them would count in its favour.
  const outline = table.replace(quotedCell, '"x"');
  const fits = usualDelimiters.map((delimiter) => fitOf(outline, delimiter));
  const best = Math.max(...fits);
  return best > 0 ? (usualDelimiters[fits.indexOf(best)] as string) : ',';
}

/** Splits text into rows, a run of whole lines at a time. */
class Splitter {
  line = 1;

  constructor(
    private readonly delimiter: string,
    private readonly report: Report,
  ) {}

  /** `lines` ends in a line feed. `rest` is the last row, if its cell at `position` is still open. */
  take(lines: string): { grid: Grid; rest: string; position: number } {
    const grid: Required<Grid> = { rows: [], lines: [], broken: [] };
    if (!/\S/.test(lines)) {
      this.line += countLineFeeds(lines);
      return { grid, rest: '', position: 0 };
    }
    const quoted = lines.includes('"');
    const { data, errors } = split(withoutPaddingBeforeQuotes(lines, this.delimiter), this.delimiter);
    const misquoted = new Set(errors.map(({ row }) => row));
    // The last row is either the open one or the nothing after the final line feed.
    const last = data.pop() ?? [];
    for (const [index, row] of data.entries()) {
      const line = this.line++;
      if (quoted) for (const cell of row) this.line += countLineFeeds(cell);
      if (quoted && misquoted.has(index)) {
        const position = row.findIndex((cell) => cell.includes('"'));
        grid.broken.push({
          line,
          position,
          message: `a quote is not closed, or text follows it; ${quoteFix}`,
        });
      } else if (this.#tidy(row, line, quoted)) {
        grid.rows.push(row);
        grid.lines.push(line);
      }
    }
    let start = lines.length;
    for (let open = countLineFeeds(last.join('')); open > 0; open--) {
      start = start < 2 ? 0 : lines.lastIndexOf('\n', start - 2) + 1;
    }
    return { grid, rest: lines.slice(start), position: last.length - 1 };
  }

  /** Trims the cells in place, and tells whether any is left. */
  #tidy(row: (string | null)[], line: number, quoted: boolean): boolean {
    let filled = false;
    for (let at = 0; at < row.length; at++) {
      let cell = textCell(row[at] as string, line, this.report);
      // ="00501" is how exports keep Excel from dropping the zeros.
      if (quoted && cell?.charCodeAt(0) === 0x3d) cell = cell.replace(excelText, '$1') || null;
      row[at] = cell;
      filled ||= cell !== null;
    }
    return filled;
  }
}

/** The rows of delimited text. */
export async function* csvGrids(
  texts: AsyncIterable<string>,
  delimiter: string,
  report: Report,
): AsyncGenerator<Grid> {
  const splitter = new Splitter(delimiter, report);
  let pending: string | undefined;
  // Until another quote comes, an open cell stays open, and parsing it again would be wasted.
  let awaitsQuote = false;
  for await (const text of texts) {
    pending = pending === undefined ? text.replace(excelHint, '\n') : pending + text;
    awaitsQuote &&= !text.includes('"');
    if (!awaitsQuote && text.includes('\n')) {
      const end = pending.lastIndexOf('\n') + 1;
      const { grid, rest } = splitter.take(pending.slice(0, end));
      awaitsQuote = rest !== '' && !pending.includes('"', end);
      pending = rest + pending.slice(end);
      yield grid;
    }
    if (pending.length > readLimits.rowLength) {
      const message = `a row is longer than the limit of ${readLimits.rowLength} characters`;
      throw report.tooLarge(`${message}; look for a quote that is never closed`, { line: splitter.line });
    }
  }
  // DOS programs end a file with Ctrl-Z.
  if (!pending || pending === '\x1a') return;
  const { grid, rest, position } = splitter.take(`${pending}\n`);
  if (rest)
    grid.broken?.push({ line: splitter.line, position, message: `a quote is never closed; ${quoteFix}` });
  yield grid;
}
