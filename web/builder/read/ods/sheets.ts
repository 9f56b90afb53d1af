import { Report } from '../faults.js';
import type { Sheet } from '../sheets.js';
import { Unpacking } from '../unpack.js';
import { readPart } from '../workbook/part.js';
import { parseXml, type XmlListener } from '../workbook/xml.js';
import type { Zip } from '../workbook/zip.js';
import { type Attributes, localAttributes } from './attributes.js';
import { ContentListener, opensSheet, type WrittenRow } from './content.js';
import { sheetGrids } from './grids.js';
import { Styles } from './styles.js';

const contentPart = 'content.xml';

async function refusePassword(zip: Zip, report: Report): Promise<void> {
  const open = (name: string) => {
    if (name === 'encryption-data') throw report.invalid('the workbook has a password; save it with none');
  };
  await readPart(zip, 'META-INF/manifest.xml', { open }, report);
}

/** The attributes of each sheet. The styles that stand before the sheets go to `styles`. */
async function listSheets(zip: Zip, styles: Styles, report: Report): Promise<Attributes[]> {
  const sheets: Attributes[] = [];
  const path: string[] = [];
  const inStyles = () => path[1] === 'automatic-styles';
  const listener: XmlListener = {
    open(name, attributes) {
      if (opensSheet(name, path)) sheets.push(localAttributes(attributes()));
      else if (inStyles()) styles.open(name, attributes);
      path.push(name);
    },
    text: (text) => inStyles() && styles.text(text),
    close(name) {
      path.pop();
      if (inStyles()) styles.close(name);
    },
  };
  for await (const _ of parseXml(zip.read(contentPart), listener, report));
  return sheets;
}

/** A pass through the content, which stays where it was left. */
class Pass {
  /** The last sheet that was asked for. */
  sheet = -1;
  #ahead: WrittenRow[] = [];
  readonly #listener: ContentListener;
  readonly #parser: AsyncIterator<void>;

  constructor(zip: Zip, report: Report) {
    this.#listener = new ContentListener(report);
    this.#parser = parseXml(zip.read(contentPart), this.#listener, report);
  }

  /** The rows of a sheet that lies after all those asked for before. */
  async *rowsOf(sheet: number): AsyncGenerator<WrittenRow[]> {
    this.sheet = sheet;
    for (;;) {
      yield this.#ahead.filter((row) => row.sheet === sheet);
      if (this.#listener.sheet > sheet || (await this.#parser.next()).done) return;
      this.#ahead = this.#listener.take();
    }
  }
}

/** The sheets of an OpenDocument workbook; undefined for another kind of archive. */
export async function odsSheets(zip: Zip, report: Report): Promise<Sheet[] | undefined> {
  await refusePassword(zip, report);
  if (zip.sizeOf(contentPart) === undefined) return undefined;
  const styles = new Styles();
  await readPart(zip, 'styles.xml', styles, report);
  const sheets = await listSheets(zip, styles, report);
  if (sheets.length === 0)
    throw report.invalid('this document is no spreadsheet; save its table as .ods or CSV');

  // Sheets that are read in their order share one pass, or a hundred of them would take a hundred passes.
  let idle: Pass | undefined;
  async function* rowsOf(sheet: number) {
    const pass = idle && idle.sheet < sheet ? idle : new Pass(zip, report);
    idle = undefined;
    let isSound = true;
    try {
      yield* pass.rowsOf(sheet);
    } catch (error) {
      isSound = false;
      throw error;
    } finally {
      if (isSound) idle = pass;
    }
  }
  const [glanced, read] = [new Unpacking(zip.size, report), new Unpacking(zip.size, report)];
  return sheets.map(({ name, 'style-name': style }, at) => ({
    name: name ?? `Sheet${at + 1}`,
    hidden: styles.hides(style),
    glance: () => sheetGrids(rowsOf(at), styles, glanced, new Report(report.file), false),
    grids: (report, percentages) => sheetGrids(rowsOf(at), styles, read, report, percentages),
  }));
}
