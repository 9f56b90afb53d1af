import type { Report } from '../faults.js';
import { type NumberFormat, numberFormat } from '../workbook/number-format.js';
import { readPart } from '../workbook/part.js';
import { unescapeXml, type XmlListener } from '../workbook/xml.js';
import type { Zip } from '../workbook/zip.js';

export interface SheetPart {
  name: string;
  part: string;
  hidden: boolean;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  zip: Zip;
  sheets: SheetPart[];
  strings: string[];
  /** By a cell's style number. */
  formats: NumberFormat[];
  from1904: boolean;
  /** Whether its writer left the formulas to the spreadsheet that opens it. */
  calculatesOnLoad: boolean;
}

const isTrue = (attribute: string | undefined) => attribute === '1' || attribute === 'true';

/** Gathers the text of a string item: its runs, but not the reading aids that Japanese text carries. */
export class RichText {
  #text = '';
  #inText = false;
  #inReadingAid = false;

  open(name: string): void {
    if (name === 'rPh') this.#inReadingAid = true;
    this.#inText = name === 't' && !this.#inReadingAid;
  }

  close(name: string): void {
    if (name === 'rPh') this.#inReadingAid = false;
    this.#inText = false;
  }

  add(text: string): void {
    if (this.#inText) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescapeControls(text);
  }
}

/** Excel writes a character that XML cannot hold as `_x000D_`. */
export function unescapeControls(text: string): string {
  if (!text.includes('_x')) return text;
  const decode = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
  return text.replace(/_x([\da-fA-F]{4})_/g, decode).replace(/\r\n?/g, '\n');
}

/** The parts that a part links to. The empty name stands for the package itself. */
async function readLinks(zip: Zip, part: string, report: Report) {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const links: { id: string | undefined; type: string; part: string }[] = [];
  const open: XmlListener['open'] = (name, attributes) => {
    if (name !== 'Relationship') return;
    const { Id, Type = '', Target = '' } = attributes();
    const target = unescapeXml(Target).replace(/^\.\//, '');
    const path = target.startsWith('/') ? target.slice(1) : (folder + target).replace(/[^/]+\/\.\.\//, '');
    links.push({ id: Id, type: Type.slice(Type.lastIndexOf('/') + 1), part: path });
  };
  await readPart(zip, `${folder}_rels/${part.slice(folder.length)}.rels`, { open }, report);
  return links;
}

async function readStrings(zip: Zip, part: string | undefined, report: Report): Promise<string[]> {
  const strings: string[] = [];
  const item = new RichText();
  const close = (name: string) => (name === 'si' ? strings.push(item.take()) : item.close(name));
  await readPart(
    zip,
    part,
    { open: (name) => item.open(name), text: (text) => item.add(text), close },
    report,
  );
  return strings;
}

async function readFormats(zip: Zip, part: string | undefined, report: Report): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  const open: XmlListener['open'] = (name, attributes) => {
    if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
    if (name === 'xf' && section === 'cellXfs') ids.push(Number(attributes().numFmtId ?? 0));
    if (name === 'numFmt' && section === 'numFmts') {
      codes.set(Number(attributes().numFmtId), unescapeXml(attributes().formatCode ?? '').slice(0, 255));
    }
  };
  await readPart(zip, part, { open }, report);
  return ids.map((id) => numberFormat(id, codes.get(id)));
}

/** Reads everything of a workbook but its sheets' cells. */
export async function openWorkbook(zip: Zip, report: Report): Promise<Workbook> {
  const main = (await readLinks(zip, '', report)).find(({ type }) => type === 'officeDocument')?.part;
  const part = main ?? 'xl/workbook.xml';
  const links = await readLinks(zip, part, report);
  const worksheets = new Map(
    links.filter(({ type }) => type === 'worksheet').map((link) => [link.id, link.part]),
  );
  const sheets: SheetPart[] = [];
  let [from1904, calculatesOnLoad] = [false, false];
  const open: XmlListener['open'] = (name, attributes) => {
    if (name === 'workbookPr') from1904 ||= isTrue(attributes().date1904);
    if (name === 'calcPr') {
      const { fullCalcOnLoad, calcCompleted = '1' } = attributes();
      calculatesOnLoad = isTrue(fullCalcOnLoad) || !isTrue(calcCompleted);
    }
    if (name !== 'sheet') return;
    const { name: title = '', state = 'visible', ...others } = attributes();
    const sheetPart = worksheets.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1]);
    if (sheetPart) sheets.push({ name: unescapeXml(title), part: sheetPart, hidden: state !== 'visible' });
  };
  if (!part.endsWith('.bin')) await readPart(zip, part, { open }, report);
  if (sheets.length === 0) {
    throw report.invalid(
      'this is a zip archive, but no .xlsx or .ods workbook; unpack it, or save it as .xlsx or CSV',
    );
  }
  const linked = (type: string) => links.find((link) => link.type === type)?.part;
  const strings = await readStrings(zip, linked('sharedStrings') ?? 'xl/sharedStrings.xml', report);
  const formats = await readFormats(zip, linked('styles') ?? 'xl/styles.xml', report);
  return { zip, sheets, strings, formats, from1904, calculatesOnLoad };
}
