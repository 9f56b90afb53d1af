import { Parser } from 'saxen';
import { inBlocks } from '../blocks.js';
import { decodeText } from '../decode.js';
import type { Report } from '../faults.js';
import { readLimits } from '../limits.js';

/** Hears an XML part. Names come without their namespace prefix. */
export interface XmlListener {
  open?(name: string, attributes: () => Record<string, string>): void;
  close?(name: string): void;
  text?(text: string): void;
}

const namedEntities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Resolves entities. Saxen's own decoder breaks characters above U+FFFF. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (entity, name, digits) => {
    if (name) return namedEntities[name] as string;
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}

/** A name without its namespace prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The text of an XML part, piece by piece. */
export function xmlText(bytes: AsyncIterable<Uint8Array>, report: Report): AsyncIterable<string> {
  return decodeText(inBlocks(bytes), 'utf-8', report);
}

export function rowTooLong(report: Report, line?: number): Error {
  return report.tooLarge(`a row is longer than the limit of ${readLimits.rowLength} characters`, { line });
}

/** Parses XML, and pauses after each piece so that the caller can pass on what the listener gathered. */
export async function* parseXml(
  bytes: AsyncIterable<Uint8Array>,
  listener: XmlListener,
  report: Report,
): AsyncGenerator<void> {
  let sinceLastTag = 0;
  const parser = new Parser();
  parser.on('openTag', (name, attributes) => {
    sinceLastTag = 0;
    listener.open?.(localName(name), attributes);
  });
  parser.on('closeTag', (name) => listener.close?.(localName(name)));
  parser.on('text', (text) => listener.text?.(unescapeXml(text)));
  parser.on('cdata', (text) => listener.text?.(text));
  parser.on('error', () => {
    throw report.invalid('the workbook holds broken XML; open it in a spreadsheet program and save it again');
  });
  for await (const text of xmlText(bytes, report)) {
    sinceLastTag += text.length;
    if (sinceLastTag > readLimits.rowLength) throw rowTooLong(report);
    parser.write(text);
    yield;
  }
  parser.end();
  yield;
}
