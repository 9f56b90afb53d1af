import { show, ValueFault } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { isObject } from '../../runtime/values/record.js';
import { peek } from './blocks.js';
import { Report } from './faults.js';
import { checkWidth, type Grid } from './grid.js';
import { gridTable } from './grid-table.js';
import { joinedSheets, type SheetTable } from './joined-sheets.js';
import { holdsRows, keyedHint, keyedRow } from './json-keyed.js';
import { jsonCell, parseRow } from './json-row.js';
import { type JsonItem, JsonScanner } from './json-scanner.js';
import { KeyColumns } from './key-columns.js';
import { readLimits } from './limits.js';
import { namedTable } from './named-table.js';
import { optionHint } from './option-hint.js';
import { type ReadJob, refuseOptions } from './read-job.js';
import type { Advisor, RowBatch } from './table-source.js';

/** How the rows lie: in an array, one a line, or one after another over many lines each. */
export type JsonShape = 'document' | 'lines' | 'sequence';

/** The shape of JSON text, judged by how it opens. */
export function jsonShape(head: string, format: 'json' | 'jsonl' | 'either'): JsonShape {
  const expected = format === 'jsonl' ? 'lines' : 'document';
  const text = head.trim();
  const scanner = new JsonScanner(false, new Report(undefined));
  try {
    scanner.scan(text);
    if (!scanner.continues) scanner.end();
  } catch {
    return expected;
  }
  const isLoneRow = format === 'either' && scanner.outline.arrays.length === 0 && scanner.line === 1;
  if (!scanner.continues) return isLoneRow ? 'lines' : expected;
  return /^[^\n]*[}\]]\s*\n\s*[[{][^\n]/.test(text) && scanner.line <= 3 ? 'lines' : 'sequence';
}

/** Splitting at line ends lets one bad line be reported without losing the rest. */
async function* lineItems(texts: AsyncIterable<string>, report: Report): AsyncGenerator<JsonItem[]> {
  let [pending, line] = ['', 1];
  const itemsOf = (lines: string[]) =>
    lines.map((text) => ({ text, line: line++, path: '' })).filter(({ text }) => text.trim() !== '');
  for await (const text of texts) {
    const lines = text.split('\n');
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? '';
    yield itemsOf(lines);
    if (pending.length > readLimits.rowLength) {
      throw report.tooLarge(`a row is longer than the limit of ${readLimits.rowLength} characters`, { line });
    }
  }
  yield itemsOf([pending]);
}

function twoArrays(first: string, second: string): string {
  const [one, other] = [first, second].map((path) => path.split('.')) as [string[], string[]];
  const all = `read them all with ${optionHint({ sheetColumn: 'sheet' })}`;
  // As in "A.images" and "B.images".
  const keyed =
    one.at(-1) === other.at(-1)
      ? `. If the JSON is an object of objects, use ${keyedHint(one.slice(0, -2).join('.'))}`
      : '';
  return `both ${show(first)} and ${show(second)} hold rows; set the option sheet to one of them, or ${all}${keyed}`;
}

async function* scannedItems(
  texts: AsyncIterable<string>,
  shape: JsonShape,
  { sheet, keyed, sheetColumn }: ReadJob,
  report: Report,
): AsyncGenerator<JsonItem[]> {
  const paths = sheet ?? (keyed === undefined ? undefined : '');
  const wanted = shape === 'document' && paths !== undefined ? [paths].flat().map(String) : undefined;
  const scanner = new JsonScanner(shape === 'sequence', report, keyed === undefined ? [] : wanted);
  const listsOfValues = new Set<string>();
  let chosen: string | undefined;
  const isRow = ({ text, path, line }: JsonItem) => {
    if (wanted) return wanted.includes(path);
    if (path === chosen) return true;
    if (listsOfValues.has(path)) return false;
    if (path !== '' && !/^[[{]/.test(text)) return !listsOfValues.add(path);
    if (chosen !== undefined && sheetColumn === undefined)
      throw report.invalid(twoArrays(chosen, path), { line });
    chosen = path;
    return true;
  };
  for await (const text of texts) {
    yield scanner.scan(text).filter(isRow);
    if (scanner.continues) {
      const message = 'more text follows the JSON; remove it, or for one object a line set format to "jsonl"';
      throw report.invalid(message, { line: scanner.line });
    }
  }
  yield scanner.scan('\n').filter(isRow);
  scanner.end();
  const { outline, rowHolders } = scanner;
  if (wanted) {
    const missing = wanted.find((path) => !rowHolders.has(path));
    if (missing === undefined) return;
    if (keyed !== undefined)
      throw report.invalid(`the JSON has no object at ${show(missing)}; correct the option sheet`);
    const hint = outline.isKeyed(missing)
      ? `It is an object of objects; read it with ${keyedHint(missing)}`
      : didYouMean(missing, [...rowHolders].filter(Boolean));
    throw report.invalid(`the option sheet is ${show(missing)}, which is no array here. ${hint}`);
  }
  if (chosen === undefined) outline.checkEmpty(listsOfValues, report);
  else if (chosen !== '' && sheetColumn === undefined) outline.checkRows(chosen, report);
}

/** The items up to the last row. Many rows of a document may share a line, so there they are counted. */
async function* withRows(
  batches: AsyncIterable<JsonItem[]>,
  byLine: boolean,
  lastRow = Infinity,
): AsyncGenerator<JsonItem[]> {
  let count = 0;
  for await (const items of batches) {
    const kept = items.filter(({ line }) => (byLine ? line : ++count) <= lastRow);
    if (kept.length > 0) yield kept;
    if (kept.length < items.length) return;
  }
}

/** Splits the items by the array that they are in. Each array must be read before the next is taken. */
async function* arraysOf(
  batches: AsyncIterable<JsonItem[]>,
): AsyncGenerator<[string, AsyncIterable<JsonItem[]>]> {
  const source = batches[Symbol.asyncIterator]();
  let waiting: JsonItem[] = [];
  const nextPath = async () => {
    while (waiting.length === 0) {
      const next = await source.next();
      if (next.done) return undefined;
      waiting = [...next.value];
    }
    return waiting[0]?.path;
  };
  async function* itemsAt(path: string): AsyncGenerator<JsonItem[]> {
    while ((await nextPath()) === path) {
      const end = waiting.findIndex((item) => item.path !== path);
      yield waiting.splice(0, end < 0 ? waiting.length : end);
    }
  }
  for (let path = await nextPath(); path !== undefined; path = await nextPath()) {
    yield [path, itemsAt(path)];
    for await (const _ of itemsAt(path));
  }
}

async function* arrayGrids(batches: AsyncIterable<JsonItem[]>, report: Report): AsyncGenerator<Grid> {
  for await (const items of batches) {
    const grid: Grid = { rows: [], lines: [] };
    for (const item of items) {
      const value = parseRow(item, report);
      if (Array.isArray(value)) {
        const row = value.map((cell) => jsonCell(cell, item.line, report));
        if (row.every((cell) => cell === null)) continue;
        grid.rows.push(row);
        grid.lines.push(item.line);
      } else if (value !== undefined) report.fault(`the row is ${show(value)}, not an array`, item.line);
    }
    yield grid;
  }
}

async function* objectBatches(
  batches: AsyncIterable<JsonItem[]>,
  keyed: string | undefined,
  report: Report,
): AsyncGenerator<RowBatch> {
  let first: unknown;
  const advisor: Advisor = {
    onColumns: () =>
      holdsRows(first)
        ? { advice: `It seems to be an object of objects; read it with ${keyedHint('')}`, isSure: true }
        : undefined,
    onLine: () => undefined,
  };
  let columns: string[] = [];
  const keys = new KeyColumns();
  const positionOf = (key: string, object: object, line: number) => {
    const position = keys.positionOf(key, object);
    checkWidth(keys.size, line, report);
    if (position < columns.length) return position;
    const name = key.trim();
    if (columns.includes(name)) {
      const problem = `the row has the key ${show(name)} twice, with different padding`;
      throw report.invalid(`${problem}; rename or remove one`, { line });
    }
    columns = [...columns, name];
    return position;
  };
  const rowOf = (object: object, line: number) => {
    const row: unknown[] = columns.map(() => null);
    try {
      for (const [key, cell] of Object.entries(object))
        row[keys.settled(key) ?? positionOf(key, object, line)] = jsonCell(cell, line, report);
      return row;
    } catch (fault) {
      if (!(fault instanceof ValueFault)) throw fault;
      report.fault(fault.message, line);
      return [];
    }
  };
  for await (const items of batches) {
    const [rows, lines]: [unknown[][], number[]] = [[], []];
    for (const item of items) {
      let value = parseRow(item, report);
      if (keyed !== undefined && value !== undefined) value = keyedRow(value, item, keyed, report);
      first ??= value;
      if (!isObject(value)) {
        if (value !== undefined) report.fault(`the row is ${show(value)}, not an object`, item.line);
        continue;
      }
      const row = rowOf(value, item.line);
      if (row.every((cell) => cell === null)) continue;
      rows.push(row);
      lines.push(item.line);
    }
    yield { columns, rows, lines, advisor };
  }
  yield { columns, rows: [], lines: [] };
}

/** The rows of one array: objects, or arrays below a row of names. */
async function* itemTable(
  items: AsyncIterable<JsonItem[]>,
  byLine: boolean,
  options: ReadJob,
  report: Report,
): AsyncGenerator<RowBatch> {
  const { keyed, lastRow } = options;
  const [first, batches] = await peek(withRows(items, byLine, lastRow));
  const opening = first?.[0];
  if (keyed !== undefined || !opening?.text.trimStart().startsWith('['))
    return yield* namedTable(objectBatches(batches, keyed, report), options, report);
  if (!options.columns && /^\s*\[\s*\{/.test(opening.text)) {
    // Text that is no JSON at all is the likelier fault, and has its own error.
    for await (const _ of arrayGrids(batches, report));
    const problem = 'the JSON has an array of objects where a row should be, as pages of rows do';
    throw report.invalid(`${problem}; join them into one array`, { line: opening.line });
  }
  // Many rows may share a line here, so the header is not looked for by line.
  yield* gridTable(
    arrayGrids(batches, report),
    'json',
    { ...options, headerRow: undefined, lastRow: undefined },
    report,
  );
}

/** The rows of JSON text. */
export function jsonTable(
  texts: AsyncIterable<string>,
  guessed: JsonShape,
  job: ReadJob,
  report: Report,
): AsyncIterable<RowBatch> {
  const shape = job.keyed === undefined ? guessed : 'document';
  if (shape !== 'document') refuseOptions(job, 'JSON Lines', ['sheetColumn'], report);
  const items = shape === 'lines' ? lineItems(texts, report) : scannedItems(texts, shape, job, report);
  if (job.sheetColumn === undefined) return itemTable(items, shape === 'lines', job, report);
  async function* tables(): AsyncGenerator<SheetTable> {
    for await (const [name, rows] of arraysOf(items)) {
      if (name === '') refuseOptions(job, 'one array with no name', ['sheetColumn'], report);
      yield { name, read: (sheetReport) => itemTable(rows, false, job, sheetReport) };
    }
  }
  return joinedSheets(tables(), job.sheetColumn, report);
}
