import { show, ValueFault } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { isObject } from '../../runtime/values/record.js';
import { peek } from './blocks.js';
import { Report } from './faults.js';
import { checkWidth, type Grid } from './grid.js';
import { gridTable } from './grid-table.js';
import { jsonCell, parseRow } from './json-row.js';
import { type JsonItem, JsonScanner } from './json-scanner.js';
import { KeyColumns } from './key-columns.js';
import { readLimits } from './limits.js';
import type { ReadOptions } from './options.js';
import type { RowBatch } from './table-source.js';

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

async function* scannedItems(
  texts: AsyncIterable<string>,
  shape: JsonShape,
  sheet: string | undefined,
  report: Report,
): AsyncGenerator<JsonItem[]> {
  const scanner = new JsonScanner(shape === 'sequence', report);
  const listsOfValues = new Set<string>();
  let chosen = sheet;
  const isRow = ({ text, path, line }: JsonItem) => {
    if (path === chosen) return true;
    if (sheet !== undefined || listsOfValues.has(path)) return false;
    if (path !== '' && !/^[[{]/.test(text)) return !listsOfValues.add(path);
    if (chosen !== undefined) {
      const message = `both ${show(chosen)} and ${show(path)} hold rows; set the option sheet to one of them`;
      throw report.invalid(message, { line });
    }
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
  const { outline } = scanner;
  if (sheet !== undefined) {
    const paths = outline.arrays.map(({ path }) => path);
    if (paths.includes(sheet)) return;
    const hint = didYouMean(sheet, paths.filter(Boolean));
    throw report.invalid(`the option sheet is ${show(sheet)}, which is no array here. ${hint}`);
  }
  if (chosen === undefined) outline.checkEmpty(listsOfValues, report);
  else if (chosen !== '') outline.checkRows(chosen, report);
}

async function* withRows(batches: AsyncIterable<JsonItem[]>): AsyncGenerator<JsonItem[]> {
  for await (const items of batches) if (items.length > 0) yield items;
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

async function* objectBatches(batches: AsyncIterable<JsonItem[]>, report: Report): AsyncGenerator<RowBatch> {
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
      const value = parseRow(item, report);
      if (!isObject(value)) {
        if (value !== undefined) report.fault(`the row is ${show(value)}, not an object`, item.line);
        continue;
      }
      const row = rowOf(value, item.line);
      if (row.every((cell) => cell === null)) continue;
      rows.push(row);
      lines.push(item.line);
    }
    yield { columns, rows, lines };
  }
  yield { columns, rows: [], lines: [] };
}

/** The rows of JSON text: objects, or arrays below a row of names. */
export async function* jsonTable(
  texts: AsyncIterable<string>,
  shape: JsonShape,
  options: ReadOptions,
  report: Report,
): AsyncGenerator<RowBatch> {
  const sheet = shape === 'document' ? options.sheet?.toString() : undefined;
  const found = shape === 'lines' ? lineItems(texts, report) : scannedItems(texts, shape, sheet, report);
  const [first, batches] = await peek(withRows(found));
  const opening = first?.[0];
  if (!opening?.text.trimStart().startsWith('[')) return yield* objectBatches(batches, report);
  if (!options.columns && /^\s*\[\s*\{/.test(opening.text)) {
    // Text that is no JSON at all is the likelier fault, and has its own error.
    for await (const _ of arrayGrids(batches, report));
    const problem = 'the JSON has an array of objects where a row should be, as pages of rows do';
    throw report.invalid(`${problem}; join them into one array`, { line: opening.line });
  }
  // Many rows may share a line here, so the header is not looked for by line.
  yield* gridTable(arrayGrids(batches, report), 'json', { ...options, headerRow: undefined }, report);
}
