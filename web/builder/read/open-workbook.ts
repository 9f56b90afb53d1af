import { allBytes } from './blocks.js';
import type { Report } from './faults.js';
import { readLimits } from './limits.js';
import { odsSheets } from './ods/sheets.js';
import type { Sheet } from './sheets.js';
import { workbookTooLarge } from './workbook/part.js';
import { Zip } from './workbook/zip.js';
import { xlsxSheets } from './xlsx/sheet.js';

/** The sheets in a zip archive; at least one. */
export async function openSheets(blocks: AsyncIterable<Uint8Array>, report: Report): Promise<Sheet[]> {
  const bytes = await allBytes(blocks, readLimits.workbookBytes);
  if (!bytes) throw workbookTooLarge(report);
  const zip = new Zip(bytes, report);
  return (await odsSheets(zip, report)) ?? xlsxSheets(zip, report);
}
