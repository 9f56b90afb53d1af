import { allBytes } from './blocks.js';
import type { Report } from './faults.js';
import { readLimits } from './limits.js';
import type { Sheet } from './sheets.js';
import { xlsxSheets } from './xlsx/sheet.js';
import { workbookTooLarge } from './xlsx/workbook.js';
import { Zip } from './xlsx/zip.js';

/** The sheets in a zip archive; at least one. */
export async function openSheets(blocks: AsyncIterable<Uint8Array>, report: Report): Promise<Sheet[]> {
  const bytes = await allBytes(blocks, readLimits.workbookBytes);
  if (!bytes) throw workbookTooLarge(report);
  return xlsxSheets(new Zip(bytes, report), report);
}
