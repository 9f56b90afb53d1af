import type { Report } from '../faults.js';
import { readLimits } from '../limits.js';
import { parseXml, type XmlListener } from './xml.js';
import type { Zip } from './zip.js';

/** Parses a part whose content is then held in memory, if there is such a part. */
export async function readPart(zip: Zip, part: string | undefined, listener: XmlListener, report: Report) {
  const size = part === undefined ? undefined : zip.sizeOf(part);
  if (part === undefined || size === undefined) return;
  if (size > readLimits.workbookBytes) throw workbookTooLarge(report);
  for await (const _ of parseXml(zip.read(part), listener, report));
}

export function workbookTooLarge(report: Report): Error {
  const limit = `${readLimits.workbookBytes / 2 ** 20} MiB`;
  return report.tooLarge(`the workbook or its text is larger than the limit of ${limit}; save it as CSV`);
}
