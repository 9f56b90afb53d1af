// A program that writes a workbook cannot calculate. Many save 0 as the value of every formula, and ask the
// spreadsheet to calculate on load. Others make that request but save true values, so the cells must decide.

import type { Report } from '../faults.js';
import { parseXml, type XmlListener } from '../workbook/xml.js';
import { columnOf } from './merges.js';
import type { SheetPart, Workbook } from './workbook.js';

const formulaTag = /<(?:\w+:)?f[\s/>]/;
const sheetRequest = /<(?:\w+:)?sheetCalcPr\s[^>]*fullCalcOnLoad=["'](?:1|true)/;

/** The columns in which some formula has a true value; undefined where no saved value is in doubt. */
export type CalculatedColumns = ReadonlySet<number> | undefined;

/** Whether a formula's saved value is what a writer saves for want of the true one. */
export function isStandIn(value: string, type: string | undefined): boolean {
  return type !== 'b' && type !== 's' && /^(?:0(?:\.0+)?)?$/.test(value.trim());
}

/** Finds out whether the saved values of a sheet's formulas can be trusted. */
export class FormulaSurvey {
  #hasFormulas = false;
  #calculatesOnLoad: boolean;

  constructor(
    private readonly workbook: Workbook,
    private readonly sheet: SheetPart,
  ) {
    this.#calculatesOnLoad = workbook.calculatesOnLoad;
  }

  /** Looks at the sheet's XML as it passes by, so that most sheets need no pass for this. */
  async *watch(texts: AsyncIterable<string>): AsyncGenerator<string> {
    let tail = '';
    for await (const piece of texts) {
      const text = tail + piece;
      this.#hasFormulas ||= formulaTag.test(text);
      this.#calculatesOnLoad ||= text.includes('sheetCalcPr') && sheetRequest.test(text);
      tail = text.slice(-100);
      yield piece;
    }
  }

  /** Call it once the whole sheet has been watched. */
  async calculatedColumns(report: Report): Promise<CalculatedColumns> {
    if (!this.#hasFormulas || !this.#calculatesOnLoad) return undefined;
    const columns = new Set<number>();
    let [column, isFormula, inValue] = [-1, false, false];
    let type: string | undefined;
    const listener: XmlListener = {
      open(name, attributes) {
        inValue = name === 'v' || name === 't';
        if (name === 'row') column = -1;
        if (name === 'f') isFormula = true;
        if (name !== 'c') return;
        const { r, t } = attributes();
        [column, type] = [r ? columnOf(r) : column + 1, t];
      },
      text(text) {
        if (isFormula && inValue && !isStandIn(text, type)) columns.add(column);
      },
      close(name) {
        inValue = false;
        if (name === 'c') isFormula = false;
      },
    };
    for await (const _ of parseXml(this.workbook.zip.read(this.sheet.part), listener, report));
    return columns;
  }
}
