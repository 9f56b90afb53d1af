import { countLineFeeds, type Report } from './faults.js';
import { textCell } from './grid.js';
import type { JsonItem } from './json-scanner.js';
import { ExactNumber } from './table-source.js';

const mayLoseDigits = /[:,[]\s*-?(?:[\d.]{16}|[\d.]+[eE][-+]?\d{3})/;
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/g;
/** Marks a number that is passed through `JSON.parse` as a string. Half a character is never in real text. */
const exactMark = '\udc00#';

function losesDigits(text: string): boolean {
  const value = Number(text);
  if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return true;
  return value === 0 ? /^[^eE]*[1-9]/.test(text) : text.length > 15 && String(value) !== text;
}

function parseExactly(text: string): unknown {
  const plain: unknown = JSON.parse(text);
  if (!mayLoseDigits.test(text)) return plain;
  const marked = text.replace(stringOrNumber, (token) =>
    token[0] !== '"' && losesDigits(token) ? `"${exactMark}${token}"` : token,
  );
  const nested: [holder: Record<string, unknown>, key: string, text: string][] = [];
  const root: unknown = JSON.parse(marked, function (this: Record<string, unknown>, key, value) {
    if (typeof value === 'string' && value.startsWith(exactMark)) nested.push([this, key, value.slice(2)]);
    return value;
  });
  // Inside a rule such as { "in": [...] }, digits as text mean the same as the number.
  for (const [holder, key, digits] of nested)
    holder[key] = holder === root ? new ExactNumber(digits) : digits;
  return root;
}

/** The row's value, or undefined after reporting that it is not valid JSON. */
export function parseRow({ text, line }: Pick<JsonItem, 'text' | 'line'>, report: Report): unknown {
  try {
    return parseExactly(text);
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? 0);
    const reason = message.replace(/ in JSON at position.*|, (?:\.\.\.)?".*/s, '').replace(/\p{Cc}/gu, ' ');
    report.fault(`the row is not valid JSON (${reason})`, line + countLineFeeds(text.slice(0, position)));
    return undefined;
  }
}

/** A JSON value as a cell: text is trimmed as in any other file. */
export function jsonCell(value: unknown, line: number, report: Report): unknown {
  return typeof value === 'string' ? textCell(value, line, report) : value;
}
