import { localName, unescapeXml } from '../workbook/xml.js';

export type Attributes = Record<string, string | undefined>;

/** An element's attributes by their names without a prefix, since a writer may choose any prefix. */
export function localAttributes(written: Record<string, string>): Attributes {
  const attributes: Attributes = {};
  for (const key in written) {
    const name = localName(key);
    // LibreOffice gives a cell two types, and only its own can say "error".
    if (attributes[name] !== 'error') attributes[name] = unescapeXml(written[key] as string);
  }
  return attributes;
}
