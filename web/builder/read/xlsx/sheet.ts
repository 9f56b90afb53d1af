import { Report } from '../faults.js';
import { checkWidth, type Grid, textCell } from '../grid.js';
import type { Sheet } from '../sheets.js';
import { Uncalculated } from '../uncalculated.js';
import { Merges } from '../workbook/merges.js';
import { isoCell } from '../workbook/number-format.js';
import { recalculate, SheetCells } from '../workbook/sheet-cells.js';
import { parseXml, type XmlListener, xmlText } from '../workbook/xml.js';
import type { Zip } from '../workbook/zip.js';
import { type CalculatedColumns, FormulaSurvey, isStandIn } from './formulas.js';
import { columnOf, readMerges } from './merges.js';
import { openWorkbook, RichText, type SheetPart, unescapeControls, type Workbook } from './workbook.js';

/** Gathers a sheet's rows from its XML. */
class SheetListener implements XmlListener {
  #grid: Required<Grid> = { rows: [], lines: [], broken: [] };
  #row: unknown[] = [];
  #line = 0;
  #fault: { position: number; message: string } | undefined;
  #column = -1;
  #cell: Record<string, string> = {};
  #value = '';
  #inValue = false;
  #hasFormula = false;
  #hasValue = false;
  readonly #inline = new RichText();
  readonly #cells: SheetCells;

  constructor(
    private readonly workbook: Workbook,
    private readonly merges: Merges,
    private readonly calculated: CalculatedColumns,
    private readonly report: Report,
    percentages: boolean,
  ) {
    this.#cells = new SheetCells(report, percentages);
  }

  open(name: string, attributes: () => Record<string, string>): void {
    if (name === 'v' || name === 'is') this.#hasValue = true;
    if (name === 'c') {
      this.#cell = attributes();
      this.#column = this.#cell.r ? columnOf(this.#cell.r) : this.#column + 1;
      this.#value = '';
      this.#hasFormula = false;
      this.#hasValue = false;
    } else if (name === 'v') this.#inValue = true;
    else if (name === 'f') this.#hasFormula = true;
    else if (name === 'row') {
      this.#line = Number(attributes().r) || this.#line + 1;
      this.#column = -1;
    } else this.#inline.open(name);
  }

  text(text: string): void {
    if (this.#inValue) this.#value += text;
    else this.#inline.add(text);
  }

  close(name: string): void {
    if (name === 'v') this.#inValue = false;
    else if (name === 'c') this.#endCell();
    else if (name === 'row') this.#endRow();
    else this.#inline.close(name);
  }

  /** The rows since the last call. */
  take(): Grid {
    const grid = this.#grid;
    this.#grid = { rows: [], lines: [], broken: [] };
    return grid;
  }

  #endCell(): void {
    this.#cells.moveTo(this.#line, this.#column);
    const read = this.#read();
    const value = typeof read === 'string' ? textCell(read, this.#line, this.report) : read;
    if (value === null || this.#column < 0) return;
    checkWidth(this.#column + 1, this.#line, this.report);
    while (this.#row.length < this.#column) this.#row.push(null);
    this.#row[this.#column] = value;
  }

  #read(): unknown {
    const type = this.#cell.t;
    const isText = type === 'inlineStr' || type === 'str';
    const value = (type === 'inlineStr' && this.#inline.take()) || this.#value;
    if (this.#hasFormula) {
      // Only text can really be empty.
      if (isText ? !this.#hasValue : value.trim() === '') {
        this.#refuse(`${this.#cells.name} holds a formula that was never calculated; ${recalculate}`);
        return null;
      }
      if (this.calculated && !this.calculated.has(this.#column) && isStandIn(value, type)) {
        const problem = `holds a formula that was saved as ${value.trim() || 'empty'}, to be calculated on load`;
        if (this.calculated.size === 0)
          return new Uncalculated(`${this.#cells.name} ${problem}; ${recalculate}`);
        if (value !== '')
          this.#cells.warnOnce(
            'formula',
            `${problem}, like all in its column; to be sure of them, ${recalculate}`,
          );
      }
    }
    if (isText) return type === 'str' ? unescapeControls(value) : value;
    if (value.trim() === '') return null;
    if (type === 's') {
      const text = this.workbook.strings[Number(value)];
      if (text === undefined)
        this.#refuse(`the text of ${this.#cells.name} is lost; save the workbook again`);
      return text ?? null;
    }
    if (type === 'b') return value === '1' || value === 'true';
    if (type === 'e') return this.#cells.error(value);
    const format = this.workbook.formats[Number(this.#cell.s ?? 0)];
    if (type === 'd') return isoCell(value, format);
    return this.#cells.number(value.trim(), format, this.workbook.from1904);
  }

  #endRow(): void {
    this.merges.fill(this.#row, this.#line);
    if (this.#fault) this.#grid.broken.push({ line: this.#line, ...this.#fault });
    else if (this.#row.length > 0) {
      this.#grid.rows.push(this.#row);
      this.#grid.lines.push(this.#line);
    }
    this.#row = [];
    this.#fault = undefined;
  }

  #refuse(message: string): void {
    this.#fault ??= { position: this.#column, message };
  }
}

/** The rows of a sheet, as its XML streams by. */
async function* sheetGrids(
  workbook: Workbook,
  sheet: SheetPart,
  report: Report,
  merges = new Merges(),
  calculated: CalculatedColumns = undefined,
  percentages = false,
): AsyncGenerator<Grid> {
  const listener = new SheetListener(workbook, merges, calculated, report, percentages);
  for await (const _ of parseXml(workbook.zip.read(sheet.part), listener, report)) yield listener.take();
}

/** The sheets of an xlsx workbook. */
export async function xlsxSheets(zip: Zip, report: Report): Promise<Sheet[]> {
  const workbook = await openWorkbook(zip, report);
  return workbook.sheets.map((sheet) => ({
    name: sheet.name,
    hidden: sheet.hidden,
    glance: () => sheetGrids(workbook, sheet, new Report(report.file)),
    async *grids(report, percentages) {
      const formulas = new FormulaSurvey(workbook, sheet);
      const merges = await readMerges(formulas.watch(xmlText(zip.read(sheet.part), report)));
      const calculated = await formulas.calculatedColumns(report);
      yield* sheetGrids(workbook, sheet, report, merges, calculated, percentages);
    },
  }));
}
