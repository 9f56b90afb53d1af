// All sheets of an .ods file lie in one XML part. Equal cells and rows are written once, with a count, and a
// spreadsheet pads each sheet that way to 16,384 columns and a million rows. So counts stay counts here.

import { limits } from '../../../runtime/limits.js';
import type { Report } from '../faults.js';
import { readLimits } from '../limits.js';
import { rowTooLong, type XmlListener } from '../workbook/xml.js';
import { type Attributes, localAttributes } from './attributes.js';

/** A cell that holds something, and the equal ones to its right. */
export interface WrittenCell {
  column: number;
  repeats: number;
  /** How many columns and rows each covers. */
  width: number;
  height: number;
  attributes: Attributes;
  /** The text that it shows; undefined where its writer saved none. */
  shown: string | undefined;
}

/** A row that holds something, and the equal ones below it. */
export interface WrittenRow {
  /** The sheet's position, from 0. */
  sheet: number;
  line: number;
  repeats: number;
  cells: WrittenCell[];
  /** For cells with no style of their own: the row's, or else that of each column. */
  style: string | undefined;
  columnStyles: readonly (string | undefined)[];
}

const rowGroups = ['table-row-group', 'table-header-rows', 'table-rows'];
const columnGroups = ['table-column-group', 'table-header-columns', 'table-columns'];
const inTable = new Set(['table-row', 'table-column', ...rowGroups, ...columnGroups]);
const sheetPath = ['document-content', 'body', 'spreadsheet'];
/** About what the XML of a cell takes. */
const shortestCell = 64;
const paragraphs = new Set(['p', 'h']);
/** What may lie in a paragraph, but is not its text. */
const asides = new Set(['annotation', 'note', 'frame', 'ruby-text', 'table-row', 'table-cell']);

/** Tells a sheet from the tables that lie in a drawing or a link's cache. */
export function opensSheet(name: string, path: readonly string[]): boolean {
  return (
    name === 'table' && path.length === sheetPath.length && sheetPath.every((step, at) => step === path[at])
  );
}

/** Gathers the rows of all sheets from the XML. */
export class ContentListener implements XmlListener {
  /** The position of the last sheet that has begun. */
  sheet = -1;
  #rows: WrittenRow[] = [];
  /** The elements that are open, but for those that are skipped. */
  readonly #path: string[] = [];
  #skipped = 0;
  #columnStyles: (string | undefined)[] = [];
  #line = 1;
  #column = 0;
  #rowLength = 0;
  #row: WrittenRow | undefined;
  #cell: WrittenCell | undefined;

  constructor(private readonly report: Report) {}

  open(name: string, written: () => Record<string, string>): void {
    if (this.#skipped > 0 || !this.#enter(name, written)) this.#skipped++;
    else this.#path.push(name);
  }

  text(text: string): void {
    if (this.#skipped === 0 && this.#path.at(-1) !== 'table-cell') this.#show(text);
  }

  close(): void {
    if (this.#skipped > 0) {
      this.#skipped--;
      return;
    }
    const name = this.#path.pop();
    if (name === 'table-cell') this.#endCell();
    else if (name === 'table-row') this.#endRow();
  }

  /** The rows since the last call. */
  take(): WrittenRow[] {
    return this.#rows.splice(0);
  }

  /** Takes note of an element, and says whether what lies in it matters. */
  #enter(name: string, written: () => Record<string, string>): boolean {
    const parent = this.#path.at(-1);
    if (this.#cell)
      return parent === 'table-cell' ? this.#enterParagraph(name) : this.#enterText(name, written);
    if (this.#row) return this.#enterCell(name, localAttributes(written()));
    if (opensSheet(name, this.#path)) {
      this.sheet++;
      this.#line = 1;
      this.#columnStyles = [];
      return true;
    }
    if (this.#path.length <= sheetPath.length) return name === sheetPath[this.#path.length];
    if (name === 'table-row') this.#startRow(localAttributes(written()));
    if (name === 'table-column') this.#addColumns(localAttributes(written()));
    return inTable.has(name);
  }

  #addColumns(attributes: Attributes): void {
    const styles = this.#columnStyles;
    const end = Math.min(styles.length + this.#count(attributes['number-columns-repeated']), limits.fields);
    while (styles.length < end) styles.push(attributes['default-cell-style-name']);
  }

  #startRow(attributes: Attributes): void {
    this.#column = 0;
    this.#rowLength = 0;
    this.#row = {
      sheet: this.sheet,
      line: this.#line,
      repeats: this.#count(attributes['number-rows-repeated']),
      cells: [],
      style: attributes['default-cell-style-name'],
      columnStyles: this.#columnStyles,
    };
  }

  #endRow(): void {
    const row = this.#row as WrittenRow;
    if (row.cells.length > 0) this.#rows.push(row);
    this.#line += row.repeats;
    this.#row = undefined;
  }

  /** A covered cell may keep what it held before the merge, which nobody sees. */
  #enterCell(name: string, attributes: Attributes): boolean {
    if (name !== 'table-cell' && name !== 'covered-table-cell') return false;
    const [column, repeats] = [this.#column, this.#count(attributes['number-columns-repeated'])];
    this.#column += repeats;
    if (name !== 'table-cell') return false;
    const width = this.#count(attributes['number-columns-spanned']);
    const height = this.#count(attributes['number-rows-spanned']);
    this.#cell = { column, repeats, width, height, attributes, shown: undefined };
    return true;
  }

  #endCell(): void {
    const cell = this.#cell as WrittenCell;
    const { 'value-type': type, 'string-value': text = '', formula } = cell.attributes;
    this.#cell = undefined;
    if (type === undefined && formula === undefined && !cell.shown) return;
    this.#lengthen(text.length + shortestCell);
    this.#row?.cells.push(cell);
  }

  #enterParagraph(name: string): boolean {
    const cell = this.#cell as WrittenCell;
    if (!paragraphs.has(name)) return false;
    if (cell.shown === undefined) cell.shown = '';
    else this.#show('\n');
    return true;
  }

  #enterText(name: string, written: () => Record<string, string>): boolean {
    if (name === 's') this.#show(' ', this.#count(localAttributes(written()).c));
    else if (name === 'tab') this.#show('\t');
    else if (name === 'line-break') this.#show('\n');
    return !asides.has(name);
  }

  #show(text: string, times = 1): void {
    if (!this.#cell) return;
    this.#lengthen(text.length * times);
    this.#cell.shown += text.repeat(times);
  }

  #lengthen(length: number): void {
    this.#rowLength += length;
    if (this.#rowLength > readLimits.rowLength) throw rowTooLong(this.report, this.#line);
  }

  #count(attribute: string | undefined): number {
    if (attribute === undefined) return 1;
    if (/^\d{1,15}$/.test(attribute)) return Math.max(Number(attribute), 1);
    throw this.report.invalid('the workbook is damaged; download or save it again', { line: this.#line });
  }
}
